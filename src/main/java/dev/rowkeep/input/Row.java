package dev.rowkeep.input;

import dev.rowkeep.schema.Column;
import org.jspecify.annotations.Nullable;

/**
 * One row of the input.
 *
 * @param line the physical line on which it starts
 * @param cells by {@link Column#position()}, with null for each column that the row does not give
 * @param damage why the row could not be read; it then has no cells
 * @param original what {@link RowSource#rejects} needs to write the row again; empty unless rejects were asked for
 */
@SuppressWarnings("ArrayRecordComponent") // Rows are made by the million, and never compared.
public record Row(
        long line, @Nullable Cell[] cells, @Nullable String damage, String original) {
    public static Row damaged(long line, String damage, String original) {
        return new Row(line, new Cell[0], damage, original);
    }

    public @Nullable Cell cell(Column column) {
        return cells[column.position()];
    }
}
