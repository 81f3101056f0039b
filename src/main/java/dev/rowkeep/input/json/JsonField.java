package dev.rowkeep.input.json;

import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.sqlite.Value;
import java.util.Base64;
import java.util.Optional;

/**
 * A member of a JSON object, or an item of an array.
 *
 * @param name empty for an item
 * @param text a string's content, a number's digits, a blob's Base64, or the JSON text of anything else
 */
public record JsonField(String name, Kind kind, String text) {
    public enum Kind {
        STRING,
        NUMBER,
        TRUE,
        FALSE,
        NULL,
        /** An object of the form <code>{"$base64": "..."}</code>. */
        BLOB,
        OBJECT,
        ARRAY
    }

    /** The exact value, with objects and arrays as JSON text. Empty for a number that SQLite cannot hold. */
    public Optional<Value> findValue() {
        return switch (kind) {
            case STRING, OBJECT, ARRAY -> Optional.of(Value.of(text));
            case NUMBER -> Numerals.findValue(text);
            case TRUE -> Optional.of(Value.of(1));
            case FALSE -> Optional.of(Value.of(0));
            case NULL -> Optional.of(Value.NULL);
            case BLOB -> Optional.of(Value.of(Base64.getDecoder().decode(text)));
        };
    }

    /** The members of an OBJECT or the items of an ARRAY, as a record on the given line. */
    public JsonRecord open(long line) {
        return FieldParser.parseNested(text, line);
    }
}
