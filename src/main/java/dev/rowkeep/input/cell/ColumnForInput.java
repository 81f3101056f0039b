package dev.rowkeep.input.cell;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A column that cells are read for, with what is remembered about it across all files of an input.
 *
 * @param notNull whether an empty cell should be empty text or an empty blob. For a parent's name it means no parent
 * @param isKey whether its cells are used to find a stored row
 */
record ColumnForInput(
        String name,
        Affinity affinity,
        DeclaredType type,
        StrictType strictType,
        boolean notNull,
        boolean isKey,
        @Nullable StorageForm form,
        StoredValues stored,
        Set<String> remarks,
        AtomicReference<String> firstCurrency) {
    static ColumnForInput of(
            TableForInput target, Column own, boolean isKey, @Nullable StorageForm form, StoredValues stored) {
        TableForInput.TableColumn readAs = target.readAs(own);
        boolean lookedUp = target.lookups().containsKey(own);
        return new ColumnForInput(
                own.name(),
                readAs.column().affinity(),
                DeclaredType.of(readAs.column()),
                StrictType.of(readAs.table(), readAs.column()),
                own.notNull() && !lookedUp,
                isKey || lookedUp,
                form,
                stored,
                new HashSet<>(),
                new AtomicReference<>(""));
    }

    /** The option that stores the column in a form, quoted for a shell if it must be. */
    String asOption(String formName) {
        return ShellCommand.option("--as", name + "=" + formName);
    }

    /** True only the first time that it is asked about a remark. */
    boolean isNewRemark(String remark) {
        return remarks.add(remark);
    }

    /** The column's one currency, which is the first that it is asked about. */
    String currency(String seen) {
        return firstCurrency.updateAndGet(first -> first.isEmpty() ? seen : first);
    }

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
}
