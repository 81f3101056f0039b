package dev.rowkeep.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row as a file gives it, before its fields are tied to columns.
 *
 * @param line the physical line on which it starts
 * @param parseError why it could not be read; it then has no fields
 * @param original its text as written; empty unless originals were asked for
 */
public record InputRecord(
        long line, List<Field> fields, @Nullable String parseError, String original) {
    public static InputRecord malformed(long line, String parseError, String original) {
        return new InputRecord(line, List.of(), parseError, original);
    }

    public InputRecord withoutFields(String reason) {
        return malformed(line, reason, original);
    }
}
