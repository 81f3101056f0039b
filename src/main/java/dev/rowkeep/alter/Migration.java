package dev.rowkeep.alter;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.inspect.VacuumCheck;
import dev.rowkeep.room.RoomWarning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.write.WriteRun;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Runs all the scripts between two versions in one transaction, as Android's SQLiteOpenHelper runs an upgrade. */
public final class Migration {
    /** A script that ran, and how many statements it has. */
    public record Step(Script script, long statements) {}

    public record Report(int from, int to, boolean committed, List<Step> steps) {}

    private static final String ORPHAN_ADVICE = """
            Nothing was changed. Foreign keys are off while scripts run, so no ON DELETE or ON UPDATE action fires.
            Correct those rows in the script, or skip this check with --pragma foreign_keys=off.""";

    private final Database database;
    private final ScriptFolder folder;
    private final Notices notices;
    private final ScriptRunner runner;

    public Migration(Database database, ScriptFolder folder, Notices notices) {
        this.database = database;
        this.folder = folder;
        this.notices = notices;
        this.runner = new ScriptRunner(database, notices);
    }

    /** Moves to the target, or else to the highest version. */
    public Report run(OptionalInt target, boolean dryRun) {
        boolean wasEmpty = database.integer("PRAGMA page_count") == 0;
        boolean checksForeignKeys = database.enforcesForeignKeys();
        // With foreign keys on, rebuilding a parent table would delete its children. The setting cannot change inside a
        // transaction.
        database.execute("PRAGMA foreign_keys = OFF");
        Report report;
        try (WriteRun run = WriteRun.begin(database, dryRun, notices)) {
            int from = (int) database.integer("PRAGMA main.user_version");
            int to = target.orElseGet(() -> folder.defaultTarget(from));
            if (from == to) {
                notices.refuseIfStrict();
                return new Report(from, to, !dryRun, List.of());
            }
            report = new Report(from, to, !dryRun, runAll(folder.scriptsToRun(from, to), checksForeignKeys));
            run.commit();
        }
        if (dryRun) {
            runner.postponed()
                    .forEach(statement -> notices.note(statement.place() + ": " + statement.excerpt()
                            + " was not tried, since it runs after the commit"));
        } else {
            runPostponed(wasEmpty);
        }
        return report;
    }

    private List<Step> runAll(List<Script> scripts, boolean checksForeignKeys) {
        OrphanCheck orphans = new OrphanCheck(database, key -> checksForeignKeys);
        List<Step> steps = new ArrayList<>();
        RoomWarning room = new RoomWarning(database);
        for (Script script : scripts) {
            long before = database.integer("PRAGMA main.user_version");
            steps.add(new Step(script, runner.run(script)));
            long after = database.integer("PRAGMA main.user_version");
            if (after != before && after != script.resultingVersion()) {
                notices.warn(
                        Warning.SCRIPT_VERSION,
                        script.name() + " sets user_version to " + after + ", but its name makes that "
                                + script.resultingVersion());
            }
            database.execute("PRAGMA main.user_version = " + script.resultingVersion());
        }
        orphans.verify(scripts.size() == 1 ? scripts.get(0).name() : "the migration", ORPHAN_ADVICE, notices);
        room.warnIfChanged("the migration", notices);
        return steps;
    }

    private void runPostponed(boolean wasEmpty) {
        List<ScriptStatement> statements = new ArrayList<>(runner.postponed());
        // An empty file would have taken these pragmas at once. Now that it has pages, only VACUUM applies them.
        List<ScriptStatement> layout = statements.stream()
                .filter(statement -> wasEmpty && (statement.isPragma("page_size") || statement.isPragma("auto_vacuum")))
                .toList();
        statements.removeAll(layout);
        layout.forEach(statement -> attempt(statement, statement.sql()));
        layout.stream().findFirst().ifPresent(statement -> attempt(statement, "VACUUM"));
        statements.forEach(statement -> attempt(statement, statement.sql()));
    }

    /** The migration is already committed, so a failure here is only a warning. */
    private void attempt(ScriptStatement statement, String sql) {
        try {
            if (statement.head().get(0).is("VACUUM")) {
                VacuumCheck.warn(database, notices);
            }
            database.execute(sql);
        } catch (SqliteFailure failure) {
            notices.warn(
                    Warning.FAILED_AFTER_COMMIT,
                    statement.place() + ": the migration is committed, but " + statement.excerpt() + " then failed: "
                            + failure.detail());
        }
    }
}
