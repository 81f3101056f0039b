package dev.rowkeep.write;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.statement.DeferredKeyTracker;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The rows that wait for their parents, in a temporary table. A row is awake when it is due for another try. Only the
 * rows' numbers are kept here, and the caller knows how to fetch a row.
 */
public final class RowWait {
    /** A row, by its table's number and its position there. Rows are visited in this order. */
    public record Key(int table, long position) {
        public Value[] values() {
            return new Value[] {Value.of(table), Value.of(position)};
        }

        public static Key read(Cursor row) {
            return new Key((int) row.integer(0), row.integer(1));
        }
    }

    private static final String AT_KEY = " WHERE t = ? AND p = ?";

    private final Database database;
    private final String rows;
    private long size;

    public RowWait(Database database) {
        this.database = database;
        rows = database.createTemporaryTable("waiting", "(t, p, awake, UNIQUE (t, p))");
        database.execute("CREATE INDEX temp." + database.temporaryName("awake") + " ON " + rows + "(t, p) WHERE awake");
    }

    public long size() {
        return size;
    }

    public void add(Key row) {
        size += update("INSERT OR IGNORE INTO " + rows + " VALUES (?, ?, 0)", row);
    }

    public void remove(Key row) {
        size -= update("DELETE FROM " + rows + AT_KEY, row);
    }

    public void wake(Key row) {
        update("UPDATE " + rows + " SET awake = 1" + AT_KEY, row);
    }

    /** Passes on the first row that is awake, which goes back to sleep, until none is awake. */
    public void retryAwake(Consumer<Key> retry) {
        while (size > 0) {
            Optional<Key> row = findFirst("awake");
            if (row.isEmpty()) {
                return;
            }
            update("UPDATE " + rows + " SET awake = 0" + AT_KEY, row.get());
            retry.accept(row.get());
        }
    }

    /** The visitor may remove the row that it is given. */
    public void forEach(Consumer<Key> visitor) {
        for (Optional<Key> row = findFirst("1");
                row.isPresent();
                row = findFirst("(t, p) > (?, ?)", row.get().values())) {
            visitor.accept(row.get());
        }
    }

    /**
     * Rows that are each other's parents can only go in together. This writes all the rows with the foreign keys
     * deferred, undoes that, and returns whether all passed.
     *
     * @param writer is called inside the savepoint. What it returns writes a row, and says whether that succeeded
     * @param onOrphan gets the rows that break a foreign key, if no row failed otherwise. The children of a row that
     *     failed are found when they are tried again
     */
    public boolean tryTogether(
            Database target, Schema schema, Supplier<Predicate<Key>> writer, BiConsumer<Key, Problem> onOrphan) {
        boolean[] passed = {true};
        Savepoint trial = new Savepoint(target, "trial");
        trial.set();
        try {
            DeferredKeyTracker tracker = DeferredKeyTracker.deferAll(target, schema);
            Predicate<Key> write = writer.get();
            forEach(row -> {
                long number = database.integer("SELECT rowid FROM " + rows + AT_KEY, row.values());
                passed[0] &= write.test(row);
                tracker.blame(number);
            });
            if (passed[0]) {
                tracker.forEachViolation(violation -> {
                    passed[0] = false;
                    findFirst("rowid = ?", Value.of(violation.tag()))
                            .ifPresent(row -> onOrphan.accept(row, violation.problem()));
                });
            }
        } finally {
            trial.rollBack();
            target.execute("PRAGMA defer_foreign_keys = OFF");
        }
        return passed[0];
    }

    private Optional<Key> findFirst(String condition, Value... values) {
        return database.statement("SELECT t, p FROM " + rows + " WHERE " + condition + " ORDER BY t, p LIMIT 1")
                .findFirst(Key::read, values);
    }

    private long update(String sql, Key row) {
        return database.statement(sql).update(row.values());
    }
}
