package dev.rowkeep.write.statement;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import org.jspecify.annotations.Nullable;

/** The savepoint around the write of one row. It is left out where the statement is atomic by itself. */
public final class RowSavepoint {
    private final @Nullable Savepoint savepoint;

    RowSavepoint(Database database, boolean isNeeded) {
        savepoint = isNeeded ? new Savepoint(database, "row") : null;
    }

    public void set() {
        if (savepoint != null) {
            savepoint.set();
        }
    }

    public void release() {
        if (savepoint != null) {
            savepoint.release();
        }
    }

    /** The cause is for the message, in case a trigger has already rolled back the whole transaction. */
    public void rollBack(String cause) {
        if (savepoint != null && !savepoint.rollBack()) {
            throw new TransactionEnded(cause);
        }
    }
}
