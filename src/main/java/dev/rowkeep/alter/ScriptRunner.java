package dev.rowkeep.alter;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.inspect.VacuumCheck;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs scripts inside the command's transaction, and keeps their own statements from ending it. */
final class ScriptRunner {
    /** The savepoint that stands in for a script's own transaction. */
    private static final String OWN_TRANSACTION = Sql.quote("rowkeep script transaction");

    private final Database database;
    private final Notices notices;
    private final Consumer<ScriptStatement> executor;
    private final Savepoint wholeScript;
    private final RebuildCheck rebuilds;
    private final boolean wasEmpty;
    private final List<ScriptStatement> postponed = new ArrayList<>();
    private @Nullable ScriptStatement openBegin;

    /** @param executor runs a statement that is safe inside the transaction */
    ScriptRunner(Database database, Notices notices, Consumer<ScriptStatement> executor) {
        this.database = database;
        this.notices = notices;
        this.executor = executor;
        this.wholeScript = new Savepoint(database, "rowkeep script");
        this.rebuilds = new RebuildCheck(database);
        this.wasEmpty = database.integer("SELECT 1 FROM main.sqlite_master") == 0;
    }

    /** Whether the database had no table before the first script. */
    boolean wasEmpty() {
        return wasEmpty;
    }

    /**
     * Runs a script, and returns how many statements it has.
     *
     * @param onOpenBegin gets a BEGIN that has no COMMIT
     */
    long run(StatementSplitter script, Consumer<ScriptStatement> onOpenBegin) {
        long statements = 0;
        wholeScript.set();
        for (Optional<ScriptStatement> next = script.findNext(); next.isPresent(); next = script.findNext()) {
            ScriptStatement statement = next.get();
            explainingFailure(statement, () -> run(statement));
            statements++;
        }
        if (openBegin != null) {
            onOpenBegin.accept(openBegin);
            openBegin = null;
        }
        wholeScript.release(); // This also releases any savepoints that the script left open.
        rebuilds.afterScript();
        return statements;
    }

    /** Call this after the last script. */
    void checkDroppedTables(boolean checksForeignKeys) {
        if (checksForeignKeys) {
            rebuilds.requireParents();
        }
        rebuilds.warnOfLosses(notices);
    }

    /** Runs the statements that had to wait for the commit. A dry run only names them. */
    void runPostponed(boolean dryRun) {
        if (dryRun) {
            postponed.forEach(statement -> notices.note(
                    statement.place() + ": " + statement.excerpt() + " was not tried, since it runs after the commit"));
            return;
        }
        // An empty file would have taken these pragmas at once. Now that it has pages, only VACUUM applies them.
        List<ScriptStatement> layout = postponed.stream()
                .filter(statement -> wasEmpty && (statement.isPragma("page_size") || statement.isPragma("auto_vacuum")))
                .toList();
        postponed.removeAll(layout);
        layout.forEach(statement -> attempt(statement, statement.sql()));
        layout.stream().findFirst().ifPresent(statement -> attempt(statement, "VACUUM"));
        postponed.forEach(statement -> attempt(statement, statement.sql()));
    }

    /** The script is already committed, so a failure here is only a warning. */
    private void attempt(ScriptStatement statement, String sql) {
        try {
            if (statement.has(0, "VACUUM")) {
                VacuumCheck.warn(database, notices);
            }
            database.execute(sql);
        } catch (SqliteFailure failure) {
            notices.warn(
                    Warning.FAILED_AFTER_COMMIT,
                    statement.place() + ": the script is committed, but " + statement.excerpt() + " then failed: "
                            + failure.detail());
        }
    }

    /** Runs a statement, and puts its place into any error. */
    static void explainingFailure(ScriptStatement statement, Runnable execution) {
        try {
            execution.run();
        } catch (SqliteFailure failure) {
            if (statement.has(0, ".")) {
                throw failed(statement, "this is a command of the sqlite3 shell, and no SQL")
                        .causedBy(failure);
            }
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
            case OTHER_FILE ->
                throw failed(statement, "a script cannot use other files, as a rollback could not undo that");
            case ORDINARY -> {
                rebuilds.before(statement);
                executor.accept(statement);
            }
        }
    }

    private void begin(ScriptStatement statement) {
        checkSyntax(statement);
        if (openBegin != null) {
            throw failed(statement, "the transaction from line " + openBegin.line() + " is still open");
        }
        runInstead(statement, "SAVEPOINT");
        openBegin = statement;
    }

    private void commit(ScriptStatement statement) {
        checkSyntax(statement);
        if (openBegin != null) {
            runInstead(statement, "RELEASE");
            openBegin = null;
        }
    }

    private void rollBack(ScriptStatement statement) {
        checkSyntax(statement);
        if (openBegin == null) {
            throw failed(statement, "ROLLBACK without a BEGIN in this script");
        }
        runInstead(statement, "ROLLBACK TO");
        runInstead(statement, "RELEASE");
        notices.warn(
                Warning.SCRIPT_TRANSACTION,
                statement.place() + ": ROLLBACK undid the statements since line " + openBegin.line());
        openBegin = null;
    }

    private void runInstead(ScriptStatement statement, String savepointVerb) {
        String sql = savepointVerb + " " + OWN_TRANSACTION;
        executor.accept(new ScriptStatement(statement.script(), statement.line(), sql, Token.split(sql)));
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
