package dev.rowkeep.input;

import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.sqlite.Value;
import java.util.Base64;
import java.util.Optional;

/**
 * A named value as a file gives it, before it is read for a column.
 *
 * @param name empty for an item of a JSON array
 */
public record Field(String name, Kind kind, String text) {
    /** What the file's format says about the text. */
    public enum Kind {
        /** Nothing, as in CSV. The column decides what it means. */
        UNTYPED,
        STRING,
        /** Spelled as in SQL. */
        NUMBER,
        /** A workbook's text. Having no other form for them, a workbook writes blobs and long integers so too. */
        SHEET_TEXT,
        /** A workbook's number, spelled as in SQL. A spreadsheet keeps 15 digits of it. */
        SHEET_NUMBER,
        /** A float's NaN, which SQLite cannot hold. */
        NAN,
        /** A number that a workbook displays as a percentage. The text is the fraction, such as 0.125. */
        PERCENT,
        /** A whole number that a workbook displays with a format of zeros. The text is as displayed, such as 02035. */
        CODE,
        /** A date, a time of day or both, in ISO spelling. */
        DATE,
        TRUE,
        FALSE,
        NULL,
        /** In Base64. */
        BLOB,
        /** The bytes of text that need not be valid UTF-8, in Base64. */
        TEXT_BYTES,
        /** JSON text. */
        OBJECT,
        /** JSON text. */
        ARRAY,
        /** No value. The text is a workbook's error, such as #DIV/0!, or a formula that has no stored result. */
        ERROR
    }

    /** The exact value, with objects and arrays as JSON text. Empty for an error or a number that SQLite cannot hold. */
    public Optional<Value> findValue() {
        return switch (kind) {
            case UNTYPED, STRING, SHEET_TEXT, CODE, DATE, OBJECT, ARRAY -> Optional.of(Value.of(text));
            case NUMBER, SHEET_NUMBER, PERCENT -> Numerals.findValue(text);
            case TRUE -> Optional.of(Value.of(1));
            case FALSE -> Optional.of(Value.of(0));
            case NULL -> Optional.of(Value.NULL);
            case BLOB -> Optional.of(Value.of(Base64.getDecoder().decode(text)));
            case TEXT_BYTES -> Optional.of(Value.ofUtf8(Base64.getDecoder().decode(text)));
            case NAN, ERROR -> Optional.empty();
        };
    }
}
