package dev.rowkeep.write.table;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Questions about the cells of an input row. */
public final class Cells {
    private Cells() {}

    /** Whether the row gives a value that is not blank in each of the columns, as a key must. */
    public static boolean givesAll(Row row, List<Column> columns) {
        for (Column column : columns) {
            if (isBlank(row.cell(column))) {
                return false;
            }
        }
        return true;
    }

    public static boolean isBlank(@Nullable Cell cell) {
        return cell == null
                || cell.value().isNull()
                || (cell.value() instanceof Value.Text text && text.value().isEmpty());
    }

    /** The row's values in columns that it gives. */
    public static Tuple values(Row row, List<Column> columns) {
        return Tuple.of(columns, column -> requireNonNull(row.cell(column)).value());
    }

    /** Whether the row gives each of the columns, and with the value that is stored. */
    public static boolean equalStored(Row row, List<Column> columns, StoredRow stored) {
        for (Column column : columns) {
            Cell cell = row.cell(column);
            if (cell == null || !cell.equalsStored(stored.value(column))) {
                return false;
            }
        }
        return true;
    }

    /** A row whose cells can be replaced without changing the given one. */
    public static Row copy(Row row) {
        return new Row(row.file(), row.line(), row.cells().clone(), row.parseError(), row.original());
    }

    /** A copy of the row with another value in one column. */
    public static Row with(Row row, Column column, Value value) {
        Row copy = copy(row);
        copy.cells()[column.position()] = Cell.of(value);
        return copy;
    }

    /** Refuses a cell that cannot be written to its column. */
    public static void requireType(Column column, Cell cell) throws RowConflict {
        Cell.TypeError error = cell.error();
        if (error != null && error.ambiguous()) {
            throw error.toFailure();
        }
        if (error != null) {
            throw new RowConflict(Reason.TYPE, column.name() + ": " + error.message(), error.advice());
        }
    }
}
