package dev.rowkeep.input.cell;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Place;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The storage class that SQLite insists on for a column. See https://sqlite.org/stricttables.html. */
enum StrictType {
    ANY("any value"),
    INTEGER("whole numbers"),
    REAL("numbers"),
    TEXT("text"),
    BLOB("blobs");

    private final String takes;

    StrictType(String takes) {
        this.takes = takes;
    }

    static StrictType of(Table table, Column column) {
        if (table.isRowidAlias(column)) {
            return INTEGER;
        }
        if (!table.strict()) {
            return ANY;
        }
        return switch (column.declaredType().toUpperCase(Locale.ROOT)) {
            case "INT", "INTEGER" -> INTEGER;
            case "REAL" -> REAL;
            case "TEXT" -> TEXT;
            case "BLOB" -> BLOB;
            default -> ANY;
        };
    }

    /** Why SQLite would refuse the value; null if it would not. */
    Cell.@Nullable TypeError check(Value value) {
        return accepts(value) || value.isNull()
                ? null
                : new Cell.TypeError(
                        describe(value) + " does not fit: the column takes only " + takes,
                        "Correct the value.",
                        Cell.TypeError.Kind.INVALID);
    }

    private boolean accepts(Value value) {
        return switch (this) {
            case ANY -> true;
            case INTEGER -> value instanceof Value.Int;
            case REAL -> value instanceof Value.Real;
            case TEXT -> value instanceof Value.Text;
            case BLOB -> value instanceof Value.Blob;
        };
    }

    private static String describe(Value value) {
        if (value instanceof Value.Text text) {
            return "the text " + Place.excerpt(text.value());
        }
        return value instanceof Value.Blob ? "a blob" : value.literal();
    }
}
