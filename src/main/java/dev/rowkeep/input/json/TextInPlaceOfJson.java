package dev.rowkeep.input.json;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.format.TextFile;
import dev.rowkeep.input.text.TextSource;
import java.util.List;

/**
 * Text that came where JSON was expected. Any text can be read as CSV, and this one is often a server's error message, so
 * it must prove to be a table: it needs a row of data, and a column that is known.
 */
public record TextInPlaceOfJson(TextFile csv) implements TextFile {
    @Override
    public TextSource source() {
        return csv.source();
    }

    @Override
    public Records open(TableHints hints) {
        Records records;
        try {
            records = csv.open(hints);
        } catch (Failure failure) {
            throw JsonShape.notJson(source(), "As CSV: " + failure.getMessage() + ". " + failure.advice())
                    .causedBy(failure);
        }
        List<String> names = records.findHeader().orElseThrow().names();
        boolean knowsNoName = hints.columns().isEmpty() && hints.target().key().isEmpty();
        if (knowsNoName
                ? names.size() < 2
                : names.stream().noneMatch(hints.recognizer(hints.target().key()))) {
            throw JsonShape.notJson(
                    source(),
                    knowsNoName ? "As CSV it has only one column." : "As CSV it has none of the table's columns.");
        }
        if (records.read(Records.Pass.LOOK_AHEAD).next() == null) {
            throw JsonShape.notJson(source(), "As CSV it has no row of data.");
        }
        return records;
    }
}
