package dev.rowkeep.sqlite;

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

    private Transaction(Database database, Lock lock) {
        this.database = database;
        this.lock = lock;
    }

    public static Transaction begin(Database database, Lock lock) {
        Transaction transaction = new Transaction(database, lock);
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

    public void commit() {
        database.statement("COMMIT").execute();
    }

    /** Starts the next step after a commit. */
    public void beginAgain() {
        database.statement("BEGIN " + lock).execute();
    }

    /**
     * Makes a deferred transaction that has not written yet an immediate one. SQLite never waits for the write lock on
     * behalf of a reader, which could deadlock. See https://sqlite.org/c3ref/busy_handler.html.
     *
     * @return false if there was nothing to do, because the transaction began with the lock
     */
    public boolean waitForWriteLock() {
        if (lock != Lock.DEFERRED) {
            return false;
        }
        commit();
        database.execute("BEGIN " + Lock.IMMEDIATE);
        return true;
    }

    /** False after a commit, and after SQLite rolled back by itself, as it does for a trigger's RAISE(ROLLBACK). */
    public boolean isOpen() {
        // The driver lacks sqlite3_get_autocommit, but BEGIN fails exactly when a transaction is open.
        try {
            database.execute("BEGIN");
        } catch (SqliteFailure failure) {
            if (failure.code() == SqliteFailure.Code.SQL) {
                return true;
            }
            throw failure;
        }
        database.execute("ROLLBACK");
        return false;
    }

    @Override
    public void close() {
        if (isOpen()) {
            database.execute("ROLLBACK");
        }
    }
}
