package dev.rowkeep.diff;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Value;
import java.util.AbstractList;
import java.util.Objects;

/** Columns of the row that a cursor stands on, each fetched when it is asked for. */
final class CursorRow extends AbstractList<Value> {
    private final Cursor cursor;
    private final int first;
    private final int size;

    CursorRow(Cursor cursor, int first, int size) {
        this.cursor = cursor;
        this.first = first;
        this.size = size;
    }

    @Override
    public Value get(int index) {
        return cursor.value(first + Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
        return size;
    }
}
