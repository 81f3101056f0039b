package dev.rowkeep.output.inspect;

import dev.rowkeep.sqlite.Value;
import java.util.HexFormat;

/** Converts values for formats that have only text. */
public final class CellText {
    private CellText() {}

    /**
     * Text as it is, a number so that it reads back exactly, a blob in hex, and nothing for NULL. Text that is not valid
     * UTF-8 becomes {@code CAST(X'E9' AS TEXT)}, which import reads back.
     */
    public static String plain(Value value) {
        if (value instanceof Value.Text text) {
            return text.isValid() ? text.value() : text.literal();
        }
        if (value instanceof Value.Blob blob) {
            return HexFormat.of().withUpperCase().formatHex(blob.value());
        }
        return value.isNull() ? "" : value.literal();
    }
}
