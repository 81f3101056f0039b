package dev.rowkeep.merge;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The source rows that wait for other rows. They are kept in temporary tables of the source's connection, whose columns
 * t and p hold a {@link RowKey}, and pt and pp that of its parent.
 */
public final class WaitingSourceRows {
    /** A row, by its table's number in the group and its position. */
    public record RowKey(int table, long position) {
        private Value[] values() {
            return new Value[] {Value.of(table), Value.of(position)};
        }

        private static RowKey read(Cursor row) {
            return new RowKey((int) row.integer(0), row.integer(1));
        }
    }

    private final Database source;
    private final String rows;
    private final String parents;
    private final String awake;
    private long size;

    public WaitingSourceRows(Database source) {
        this.source = source;
        rows = source.createTemporaryTable("waiting", "(t, p, UNIQUE (t, p))");
        awake = source.createTemporaryTable("awake", "(t, p, PRIMARY KEY (t, p)) WITHOUT ROWID");
        parents = source.createTemporaryTable("parents", "(pt, pp, t, p, PRIMARY KEY (pt, pp, t, p)) WITHOUT ROWID");
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public long size() {
        return size;
    }

    /** A single number for a waiting row, which {@link #rowNumbered} turns back into it. */
    public long numberOf(RowKey row) {
        return source.statement("SELECT rowid FROM " + rows + " WHERE t = ? AND p = ?")
                .findFirst(found -> found.integer(0), row.values())
                .orElseThrow();
    }

    public RowKey rowNumbered(long number) {
        return source.statement("SELECT t, p FROM " + rows + " WHERE rowid = ?")
                .findFirst(RowKey::read, Value.of(number))
                .orElseThrow();
    }

    public void add(RowKey row, RowKey parent) {
        size += source.statement("INSERT OR IGNORE INTO " + rows + " VALUES (?, ?)")
                .update(row.values());
        source.statement("INSERT OR IGNORE INTO " + parents + " VALUES (?, ?, ?, ?)")
                .execute(
                        Value.of(parent.table()),
                        Value.of(parent.position()),
                        Value.of(row.table()),
                        Value.of(row.position()));
    }

    /** Takes out a row that is done with, if it was waiting, and wakes the rows that wait for it. */
    public void finish(RowKey row) {
        if (size > 0) {
            size -= source.statement("DELETE FROM " + rows + " WHERE t = ? AND p = ?")
                    .update(row.values());
            source.statement("INSERT OR IGNORE INTO " + awake + " SELECT t, p FROM " + parents
                            + " WHERE pt = ? AND pp = ?")
                    .execute(row.values());
        }
    }

    /** Passes on each waiting row that was woken, in the source's order, until none is awake. */
    public void retryAwake(Consumer<RowKey> retry) {
        while (size > 0) {
            Optional<RowKey> next = source.statement("SELECT t, p FROM " + awake + " ORDER BY t, p LIMIT 1")
                    .findFirst(RowKey::read);
            if (next.isEmpty()) {
                return;
            }
            source.statement("DELETE FROM " + awake + " WHERE t = ? AND p = ?")
                    .execute(next.get().values());
            if (source.statement("SELECT 1 FROM " + rows + " WHERE t = ? AND p = ?")
                    .hasRow(next.get().values())) {
                retry.accept(next.get());
            }
        }
    }

    /** The numbers of the tables that have waiting rows. */
    public List<Integer> tables() {
        return source.list("SELECT DISTINCT t FROM " + rows, row -> (int) row.integer(0));
    }

    /** The reader may finish the row that it is given. */
    public void forEach(Consumer<RowKey> reader) {
        Statement after = source.statement("SELECT t, p FROM " + rows + " WHERE (t, p) > (?, ?) ORDER BY t, p LIMIT 1");
        for (Optional<RowKey> row = after.findFirst(RowKey::read, new RowKey(-1, 0).values());
                row.isPresent();
                row = after.findFirst(RowKey::read, row.get().values())) {
            reader.accept(row.get());
        }
    }
}
