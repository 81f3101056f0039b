package dev.rowkeep.input.cell;

import dev.rowkeep.schema.Column;
import java.util.Locale;

/** What a column's declared type says that it holds. This tells more than its affinity: DATE is merely NUMERIC. */
public enum DeclaredType {
    TEXT,
    /** Nothing but numbers. */
    NUMBER,
    /** Numbers, though other text is let in. */
    DECIMAL,
    DATE,
    BOOLEAN,
    BLOB,
    /** A type that SQLite does not know, such as STRING. It turns whatever looks like a number into one. */
    UNKNOWN,
    /** No type: values are stored as they come. */
    ANY;

    public static DeclaredType of(Column column) {
        String type = column.declaredType().toUpperCase(Locale.ROOT);
        return switch (column.affinity()) {
            case TEXT -> TEXT;
            case INTEGER, REAL -> NUMBER;
            case NONE -> type.contains("BLOB") ? BLOB : ANY;
            case NUMERIC -> ofNumeric(type);
        };
    }

    boolean isNumber() {
        return this == NUMBER || this == DECIMAL;
    }

    /** Whether text has to be converted to become such a value. */
    boolean needsConversion() {
        return this == NUMBER || this == DECIMAL || this == DATE || this == BOOLEAN;
    }

    private static DeclaredType ofNumeric(String type) {
        if (type.contains("DATE") || type.contains("TIMESTAMP")) {
            return DATE;
        }
        if (type.startsWith("BOOL")) {
            return BOOLEAN;
        }
        return type.startsWith("NUM") || type.startsWith("DEC") || type.contains("MONEY") ? DECIMAL : UNKNOWN;
    }
}
