package dev.rowkeep.write.table;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import org.jspecify.annotations.Nullable;

/** Some columns of a row in the database. */
public final class StoredRow {
    private final RowAddress address;
    private final @Nullable Value[] values;

    /** The values are by {@link Column#position()}, with null for each column that was not read. */
    public StoredRow(RowAddress address, @Nullable Value[] values) {
        this.address = address;
        this.values = values;
    }

    /** The values of {@link WrittenTable#address()}. */
    public RowAddress address() {
        return address;
    }

    /** The value of a column that was read. */
    public Value value(Column column) {
        return requireNonNull(values[column.position()]);
    }

    /** Supplies a value that need not be read, because the row was found by it. */
    public void assume(Column column, Value value) {
        values[column.position()] = value;
    }
}
