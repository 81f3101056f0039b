package dev.rowkeep.schema;

import dev.rowkeep.sqlite.Value;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The storage class that a column prefers. See https://sqlite.org/datatype3.html#type_affinity. */
public enum Affinity {
    INTEGER,
    TEXT,
    /** No affinity: values are stored as they come. SQLite also calls this BLOB. */
    NONE,
    REAL,
    NUMERIC;

    private static final String SPACE = "[ \\t\\n\\x0B\\f\\r]*+";
    private static final Pattern NUMBER =
            Pattern.compile(SPACE + "([+-]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)" + SPACE);
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[+-]?0*\\d{1,19}");

    /** The affinity of a declared type, by SQLite's five rules in their order. */
    public static Affinity of(String declaredType) {
        String type = declaredType.toUpperCase(Locale.ROOT);
        if (type.contains("INT")) {
            return INTEGER;
        }
        if (type.contains("CHAR") || type.contains("CLOB") || type.contains("TEXT")) {
            return TEXT;
        }
        if (type.isEmpty() || type.contains("BLOB")) {
            return NONE;
        }
        return type.contains("REAL") || type.contains("FLOA") || type.contains("DOUB") ? REAL : NUMERIC;
    }

    /** The number that SQLite would read in this text. */
    public static Optional<Value> findNumber(String text) {
        Matcher number = NUMBER.matcher(text);
        if (!number.matches()) {
            return Optional.empty();
        }
        String digits = number.group(1);
        if (WHOLE_NUMBER.matcher(digits).matches()) {
            BigInteger whole = new BigInteger(digits);
            if (whole.bitLength() < Long.SIZE) {
                return Optional.of(Value.of(whole.longValue()));
            }
        }
        return Optional.of(Value.of(Double.parseDouble(digits)));
    }

    /** What a column of this affinity stores for the value. SQLite stores the result unchanged. */
    public Value apply(Value value) {
        return switch (this) {
            case NONE -> value;
            case TEXT -> value.isNumber() ? Value.of(value.literal()) : value;
            case REAL -> asReal(asNumber(value));
            case INTEGER, NUMERIC -> asIntegerIfExact(asNumber(value));
        };
    }

    public boolean isNumeric() {
        return this != TEXT && this != NONE;
    }

    /** A declared type that has this affinity. */
    public String declaration() {
        return this == NONE ? "BLOB" : name();
    }

    private static Value asNumber(Value value) {
        return value instanceof Value.Text text ? findNumber(text.value()).orElse(value) : value;
    }

    private static Value asReal(Value value) {
        if (value instanceof Value.Int integer) {
            return Value.of((double) integer.value());
        }
        return value instanceof Value.Real real && real.value() == 0 ? Value.of(0.0) : value; // -0.0 is stored as 0.
    }

    private static Value asIntegerIfExact(Value value) {
        if (value instanceof Value.Real real && Math.abs(real.value()) < 0x1p63 && real.value() % 1 == 0) {
            return Value.of((long) real.value());
        }
        return value;
    }
}
