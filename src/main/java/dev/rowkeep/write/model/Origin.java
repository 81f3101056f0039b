package dev.rowkeep.write.model;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.sqlite.Value;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a report says of a row besides its outcome: the table that it went to, and where it came from.
 *
 * @param table empty in a run over one table, which the summary names
 * @param file the row's file, if the run has several
 * @param label what text shows in place of a line number, for a row of another database
 * @param fields more fields for JSON
 */
public record Origin(
        String table, @Nullable String file, @Nullable String label, Map<String, Value> fields) {

    /** A row that starts on the line which its outcome gives. */
    public static Origin ofLine(String table, @Nullable String file) {
        return new Origin(table, file, null, Map.of());
    }

    /** A row of another database, which has no line. */
    public static Origin ofStoredRow(String table, String label, Map<String, Value> fields) {
        return new Origin(table, null, label, fields);
    }

    public boolean hasLine(Outcome outcome) {
        return label == null && outcome.line() != Outcome.NO_LINE;
    }

    /** "b.csv, line 7". Empty for a stored row that the input did not name. */
    public String describe(Outcome outcome) {
        if (!hasLine(outcome)) {
            return requireNonNullElse(label, "");
        }
        return (file == null ? "" : file + ", ") + "line " + outcome.line();
    }
}
