package dev.rowkeep.input.json;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One object of a JSON input.
 *
 * @param line the physical line on which it starts
 * @param fields in the input's order, each with a name of its own
 * @param damage why it could not be read; it then has no fields
 * @param original its text on one line; empty unless originals were asked for
 */
public record JsonRecord(
        long line, List<JsonField> fields, @Nullable String damage, String original) {
    static JsonRecord damaged(long line, String damage, String original) {
        return new JsonRecord(line, List.of(), damage, original);
    }
}
