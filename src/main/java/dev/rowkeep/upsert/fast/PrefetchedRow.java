package dev.rowkeep.upsert.fast;

import dev.rowkeep.input.Row;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.RowAddress;
import org.jspecify.annotations.Nullable;

/** An input row, with what could be found out about it ahead of its turn. */
final class PrefetchedRow {
    final Row row;

    /** What the {@link TableCache} holds under the row's key; null if it cannot tell, or if the outcome tells all. */
    @Nullable
    KeyMatch match;

    /** The stored row's address, if the cache has one. */
    @Nullable
    RowAddress address;

    /** Where the cache has the stored row. Rows that are near each other there are near each other in the table. */
    int place;

    /** Whether an earlier row has found the same stored row in the cache. */
    boolean isRepeat;

    /** Whether the cache lacks the key, and the key holds a date. */
    boolean isNewDate;

    /** Whether the thread that writes has checked that a miss can be trusted. */
    boolean isScreened;

    /** The values of a new row that can share an INSERT with others. */
    @Nullable
    Tuple newValues;

    /** Whether later rows may be inserted ahead of this one. */
    boolean mayBeOvertaken;

    /** For a new row, set once it has been inserted. For a stored one, what comparing it with the cache gives. */
    @Nullable
    Outcome outcome;

    PrefetchedRow(Row row) {
        this.row = row;
    }
}
