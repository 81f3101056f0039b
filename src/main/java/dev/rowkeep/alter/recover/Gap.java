package dev.rowkeep.alter.recover;

import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.OptionalLong;

/**
 * A stretch of a table that cannot be read, between the keys of two rows that can. It need not have held any row.
 *
 * @param after empty at the start of the table
 * @param before empty at its end
 */
public record Gap(List<Value> after, List<Value> before) {
    /** The lowest rowid that may be lost; empty at the start of the table. */
    public OptionalLong firstRowid() {
        return beside(after, 1);
    }

    /** The highest rowid that may be lost; empty at the end of the table. */
    public OptionalLong lastRowid() {
        return beside(before, -1);
    }

    /** False for a rowid that is known to lie outside. Other keys have an order that only SQLite knows. */
    boolean mayHoldRowid(long rowid) {
        return rowid >= firstRowid().orElse(Long.MIN_VALUE)
                && rowid <= lastRowid().orElse(Long.MAX_VALUE);
    }

    private static OptionalLong beside(List<Value> key, int step) {
        return !key.isEmpty() && key.get(0) instanceof Value.Int rowid
                ? OptionalLong.of(rowid.value() + step)
                : OptionalLong.empty();
    }
}
