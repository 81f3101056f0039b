package dev.rowkeep.write.statement;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.RowAddress;
import org.jspecify.annotations.Nullable;

/** One INSERT, UPDATE or DELETE of one row, ready to run under its savepoint. */
public final class Write {
    /** Runs the statement and returns the row's address. */
    interface Action {
        RowAddress run() throws RowConflict;
    }

    private final WriteChecks checks;
    private final Tuple values;
    private final @Nullable RowAddress address;
    private final Action action;

    /** The address is null for an insert. */
    Write(WriteChecks checks, Tuple values, @Nullable RowAddress address, Action action) {
        this.checks = checks;
        this.values = values;
        this.address = address;
        this.action = action;
    }

    /** Besides constraints, SQL that compiled can still fail on one row's values, as json() does in a CHECK. */
    public static boolean isCausedByRow(SqliteFailure failure) {
        return failure.kind() == Failure.Kind.CONFLICT || failure.code() == SqliteFailure.Code.SQL;
    }

    public RowSavepoint savepoint() {
        return checks.savepoint();
    }

    public RowAddress run() throws RowConflict {
        checks.before(values, address);
        RowAddress written = action.run();
        checks.after();
        return written;
    }

    /** Finds the constraint behind a failure. Call this once the write has been undone. */
    public RowConflict explain(SqliteFailure failure) {
        return checks.explain(failure, values, address);
    }
}
