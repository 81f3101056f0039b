package dev.rowkeep.alter;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.sqlite.SqliteFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs scripts inside the migration's transaction, and keeps their own statements from ending it. */
final class ScriptRunner {
    private final Database database;
    private final Notices notices;
    private final Savepoint wholeScript;

    /** Stands in for a script's own transaction. */
    private final Savepoint ownTransaction;

    private final List<ScriptStatement> postponed = new ArrayList<>();
    private @Nullable ScriptStatement openBegin;

    ScriptRunner(Database database, Notices notices) {
        this.database = database;
        this.notices = notices;
        this.wholeScript = new Savepoint(database, "rowkeep script");
        this.ownTransaction = new Savepoint(database, "rowkeep script transaction");
    }

    /** Runs the script, and returns how many statements it has. */
    long run(Script script) {
        StatementSplitter splitter = new StatementSplitter(script);
        long statements = 0;
        wholeScript.set();
        for (Optional<ScriptStatement> next = splitter.findNext(); next.isPresent(); next = splitter.findNext()) {
            runOrExplain(next.get());
            statements++;
        }
        if (openBegin != null) {
            notices.warn(
                    Warning.SCRIPT_TRANSACTION,
                    openBegin.place() + ": this BEGIN has no COMMIT; the statements after it are committed anyway");
            openBegin = null;
        }
        wholeScript.release(); // This also releases any savepoints that the script left open.
        return statements;
    }

    /** The statements that must wait until the transaction has ended. */
    List<ScriptStatement> postponed() {
        return postponed;
    }

    private void runOrExplain(ScriptStatement statement) {
        try {
            run(statement);
        } catch (SqliteFailure failure) {
            if (failure.kind() == Failure.Kind.USAGE || failure.kind() == Failure.Kind.CONFLICT) {
                throw failed(statement, failure.detail()).causedBy(failure);
            }
            if (statement.hasParameter()) {
                throw failed(statement, "a script cannot have parameters").causedBy(failure);
            }
            throw new Failure(failure.kind(), statement.place() + ": " + failure.getMessage(), failure.advice())
                    .causedBy(failure);
        }
    }

    private void run(ScriptStatement statement) {
        switch (statement.kind()) {
            case BEGIN -> begin(statement);
            case COMMIT -> commit(statement);
            case ROLLBACK -> rollBack(statement);
            case AFTER_COMMIT -> postponed.add(statement);
            case OTHER_FILE -> throw failed(statement, "a migration cannot use other files, as it could not undo that");
            case ORDINARY -> database.execute(statement.sql());
        }
    }

    private void begin(ScriptStatement statement) {
        checkSyntax(statement);
        if (openBegin != null) {
            throw failed(statement, "the transaction from line " + openBegin.line() + " is still open");
        }
        ownTransaction.set();
        openBegin = statement;
    }

    private void commit(ScriptStatement statement) {
        checkSyntax(statement);
        if (openBegin != null) {
            ownTransaction.release();
            openBegin = null;
        }
    }

    private void rollBack(ScriptStatement statement) {
        checkSyntax(statement);
        if (openBegin == null) {
            throw failed(statement, "ROLLBACK without a BEGIN in this script");
        }
        ownTransaction.rollBack();
        notices.warn(
                Warning.SCRIPT_TRANSACTION,
                statement.place() + ": ROLLBACK undid the statements since line " + openBegin.line());
        openBegin = null;
    }

    /** Without this, a BEGIN that lacks its semicolon would swallow the next statement. */
    private void checkSyntax(ScriptStatement statement) {
        database.prepare(statement.sql()).close();
    }

    private static Failure failed(ScriptStatement statement, String reason) {
        return Failure.conflict(
                statement.place() + ": " + reason,
                "In: " + statement.excerpt() + "\nNothing was changed. Correct the script and run it again.");
    }
}
