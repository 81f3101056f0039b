package dev.rowkeep.sqlite;

import dev.rowkeep.failure.Failure;
import java.util.List;
import java.util.function.Supplier;

/**
 * A transaction for try-with-resources: closing it rolls back whatever was not committed, and a rollback that fails
 * is attached to the failure that caused it.
 */
public final class Transaction implements AutoCloseable {
    /** When the write lock is taken. See https://sqlite.org/lang_transaction.html. */
    public enum Lock {
        IMMEDIATE,
        EXCLUSIVE,
        DEFERRED
    }

    private final Database database;
    private final Lock lock;
    private final SkippedTriggers skipped;

    private Transaction(Database database, Lock lock, SkippedTriggers skipped) {
        this.database = database;
        this.lock = lock;
        this.skipped = skipped;
    }

    public static Transaction begin(Database database, Lock lock) {
        return begin(database, lock, List.of());
    }

    /** Begins a transaction in which the named triggers do not exist. Read the schema only afterwards. */
    public static Transaction begin(Database database, Lock lock, List<String> skippedTriggers) {
        // Leaving a trigger out is itself a write.
        Lock needed = lock == Lock.DEFERRED && !skippedTriggers.isEmpty() ? Lock.IMMEDIATE : lock;
        Transaction transaction = new Transaction(database, needed, new SkippedTriggers(database, skippedTriggers));
        transaction.beginAgain();
        return transaction;
    }

    /** Reads from one state of the database, whatever others commit meanwhile. */
    public static <T> T snapshot(Database database, Supplier<T> reading) {
        Transaction transaction = begin(database, Lock.DEFERRED);
        try (transaction) {
            return reading.get();
        }
    }

    /** Does some work as if these triggers did not exist. No cursor may be open before or after it. */
    public void withoutTriggers(List<String> names, Runnable work) {
        SkippedTriggers more = new SkippedTriggers(database, names);
        more.remove();
        work.run();
        if (!more.isEmpty()) {
            more.restore();
            more.reloadSchema();
        }
    }

    public boolean skipsTriggers() {
        return !skipped.isEmpty();
    }

    public void commit() {
        if (database.hasMoved()) {
            throw SqliteFailure.moved(database.name());
        }
        if (!skipped.isEmpty() && isOpen()) {
            skipped.restore();
        }
        try {
            database.statement("COMMIT").execute();
        } catch (SqliteFailure failure) {
            if (!skipped.isEmpty() && isOpen()) {
                skipped.remove(); // After a deferred foreign key has failed, the caller may go on.
            }
            throw failure;
        }
    }

    /** Starts the next step after a commit. */
    public void beginAgain() {
        database.statement("BEGIN " + lock).execute();
        database.setReadsWithoutWriteLock(lock == Lock.DEFERRED);
        try {
            skipped.remove();
        } catch (Failure failure) {
            close();
            throw failure;
        }
    }

    /**
     * Gets the write lock for a deferred transaction. SQLite never waits for it on behalf of a reader, which could
     * deadlock (https://sqlite.org/c3ref/busy_handler.html), so the transaction gives up its read lock and begins
     * again. That is as good as one transaction only if nobody commits in between.
     *
     * @param reliesOnReads whether anything has been decided from the rows that were read; if so, another program's
     *     commit is a failure
     * @return false if there was nothing to do, because the transaction has the lock
     */
    public boolean waitForWriteLock(boolean reliesOnReads) {
        if (!database.readsWithoutWriteLock()) {
            return false;
        }
        if (!tryWriteLock()) {
            long version = database.integer("PRAGMA main.data_version");
            database.execute("COMMIT"); // Without the write lock, it can have written only temporary tables.
            database.execute("BEGIN IMMEDIATE");
            if (reliesOnReads && database.integer("PRAGMA main.data_version") != version) {
                throw new SqliteFailure(
                        database.name(),
                        SqliteFailure.Code.LOCKED,
                        "another program wrote to the database after this run had begun to read it",
                        "Run the command again. Without --lock deferred, other writers wait from the start.");
            }
        }
        database.setReadsWithoutWriteLock(false);
        return true;
    }

    /** SQLite has no statement that only takes the write lock, so this writes a value over itself. */
    private boolean tryWriteLock() {
        try {
            database.execute("PRAGMA main.user_version = " + database.integer("PRAGMA main.user_version"));
            return true;
        } catch (SqliteFailure failure) {
            failure.require(SqliteFailure.Code.LOCKED);
            return false;
        }
    }

    /** False after a commit, and after SQLite rolled back by itself, as it does for a trigger's RAISE(ROLLBACK). */
    boolean isOpen() {
        // The driver lacks sqlite3_get_autocommit, but BEGIN fails exactly when a transaction is open.
        if (!database.tryExecute("BEGIN")) {
            return true;
        }
        database.execute("ROLLBACK");
        return false;
    }

    @Override
    public void close() {
        database.setReadsWithoutWriteLock(false);
        if (isOpen()) {
            database.execute("ROLLBACK");
        }
        skipped.reloadSchema();
    }
}
