package dev.rowkeep.sqlite;

import dev.rowkeep.sqlite.syntax.Sql;

/** A named savepoint that can be set many times. Its statements are prepared once. */
public final class Savepoint {
    private final Statement set;
    private final Statement release;
    private final Statement rollBackTo;

    public Savepoint(Database database, String name) {
        set = database.statement("SAVEPOINT " + Sql.quote(name));
        release = database.statement("RELEASE " + Sql.quote(name));
        rollBackTo = database.statement("ROLLBACK TO " + Sql.quote(name));
    }

    public void set() {
        set.execute();
    }

    public void release() {
        release.execute();
    }

    /** Undoes everything since {@link #set()}. Returns false if SQLite has already ended the whole transaction. */
    public boolean rollBack() {
        try {
            rollBackTo.execute();
        } catch (SqliteFailure failure) {
            failure.require(SqliteFailure.Code.SQL);
            return false;
        }
        release.execute(); // ROLLBACK TO leaves the savepoint on the stack.
        return true;
    }
}
