package dev.rowkeep.inspect;

import dev.rowkeep.input.notation.Epoch;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;

/** The dates for which a column's numbers stand. */
public record TimeRange(Epoch epoch, Instant earliest, Instant latest) {
    private static final Pattern NAMES_TIME = Pattern.compile(
            "(?i:date|time|stamp|creat|modif|updat|expir|epoch|julian|_at\\b|_on\\b|(\\b|_)(ts|utc)\\b)|[a-z](At|On)\\b");
    private static final Pattern NAMES_OTHER_NUMBER = Pattern.compile(
            "(?i:(\\b|_)(id|ip|no)|uid|size|bytes|count|amount|total|price|cost|revenue|budget|salary|balance|number|phone|hash|population)s?$|[a-z]I[dD]$");

    /** Empty unless the numbers are plainly times. Many ids and sizes have the same range, so the name counts too. */
    static Optional<TimeRange> find(Column column, Value least, Value greatest) {
        if (NAMES_OTHER_NUMBER.matcher(column.name()).find()) {
            return Optional.empty();
        }
        boolean likely =
                NAMES_TIME.matcher(column.name() + " " + column.declaredType()).find()
                        || greatest instanceof Value.Real;
        // Cocoa's and Julian numbers are small enough for ordinary integers to fall among them.
        return Epoch.candidates(least, greatest).stream()
                .filter(epoch -> likely || (epoch != Epoch.COCOA && epoch != Epoch.JULIAN))
                .findFirst()
                .map(epoch -> new TimeRange(epoch, epoch.toInstant(least), epoch.toInstant(greatest)));
    }
}
