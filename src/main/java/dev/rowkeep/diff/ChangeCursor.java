package dev.rowkeep.diff;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Value;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;

/**
 * One side's rows of a table's changes, in the order of their numbers. A row is reached, and a value fetched, only when
 * it is asked for.
 */
final class ChangeCursor implements AutoCloseable {
    private static final int FIRST_FIELD = 2;

    private final Cursor cursor;
    private final int fields;
    private long number;

    /** The cursor selects a change's number, its mask and then the fields. */
    ChangeCursor(Cursor cursor, int fields) {
        this.cursor = cursor;
        this.fields = fields;
    }

    boolean next() {
        boolean found = cursor.next();
        number = found ? cursor.integer(0) : Long.MAX_VALUE;
        return found;
    }

    long number() {
        return number;
    }

    long mask() {
        return cursor.integer(1);
    }

    /** The row of this change or of a later one. */
    List<Value> row(long wanted) {
        return new AbstractList<>() {
            @Override
            public Value get(int index) {
                while (number < wanted) {
                    next();
                }
                return cursor.value(FIRST_FIELD + Objects.checkIndex(index, fields));
            }

            @Override
            public int size() {
                return fields;
            }
        };
    }

    @Override
    public void close() {
        cursor.close();
    }
}
