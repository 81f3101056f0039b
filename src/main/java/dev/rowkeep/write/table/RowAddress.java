package dev.rowkeep.write.table;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Packing;
import dev.rowkeep.sqlite.Value;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * What tells one stored row from all others: its rowid, or else its primary key, or in a view the key that was chosen.
 *
 * @param values one for each term of {@link WrittenTable#address()}
 */
public record RowAddress(List<Value> values) {
    public static RowAddress ofRowid(long rowid) {
        return new RowAddress(List.of(Value.of(rowid)));
    }

    /** Reads the first so many columns of the cursor's row. */
    public static RowAddress read(Cursor row, int width) {
        return new RowAddress(List.of(row.values(0, width)));
    }

    /** Reads so many values that {@link Packing} wrote. */
    public static RowAddress unpack(ByteBuffer packed, int width) {
        Value[] values = new Value[width];
        for (int i = 0; i < width; i++) {
            values[i] = Packing.read(packed);
        }
        return new RowAddress(List.of(values));
    }

    /** Only for a table that has rowids. */
    public long rowid() {
        return ((Value.Int) values.get(0)).value();
    }

    public Value[] toArray() {
        return values.toArray(new Value[0]);
    }
}
