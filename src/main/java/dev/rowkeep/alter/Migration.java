package dev.rowkeep.alter;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.room.RoomWarning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.WriteRun;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Runs all the scripts between two versions in one transaction, as Android's SQLiteOpenHelper runs an upgrade. */
public record Migration(Database database, ScriptFolder folder, Notices notices) {
    /** A script that ran, and how many statements it has. */
    public record Step(Script script, long statements) {}

    public record Report(int from, int to, boolean committed, List<Step> steps) {}

    static final String ORPHAN_ADVICE = """
            Nothing was changed. Foreign keys are off while scripts run, so no ON DELETE or ON UPDATE action fires.
            Correct those rows in the script, or skip this check with --pragma foreign_keys=off.""";

    /** Moves to the target, or else to the highest version. */
    public Report run(OptionalInt target, boolean dryRun) {
        boolean checksForeignKeys = database.enforcesForeignKeys();
        // With foreign keys on, rebuilding a parent table would delete its children. The setting cannot change inside a
        // transaction.
        database.execute("PRAGMA foreign_keys = OFF");
        try (WriteRun run = WriteRun.begin(database, dryRun, notices)) {
            int from = (int) database.integer("PRAGMA main.user_version");
            int to = target.orElseGet(() -> folder.defaultTarget(from));
            if (from == to) {
                notices.refuseIfStrict();
                return new Report(from, to, !dryRun, List.of());
            }
            ScriptRunner runner = new ScriptRunner(database, notices, statement -> database.execute(statement.sql()));
            List<Step> steps = runAll(runner, folder.scriptsToRun(from, to), checksForeignKeys);
            run.commit();
            runner.runPostponed(dryRun);
            return new Report(from, to, !dryRun, steps);
        }
    }

    private List<Step> runAll(ScriptRunner runner, List<Script> scripts, boolean checksForeignKeys) {
        OrphanCheck orphans = new OrphanCheck(database, key -> checksForeignKeys);
        List<Step> steps = new ArrayList<>();
        RoomWarning room = new RoomWarning(database);
        for (Script script : scripts) {
            long before = database.integer("PRAGMA main.user_version");
            StatementSplitter statements = new StatementSplitter(script.name(), new StringReader(script.read()));
            steps.add(new Step(script, runner.run(statements, this::warnOfOpenBegin)));
            long after = database.integer("PRAGMA main.user_version");
            if (after != before && after != script.resultingVersion()) {
                notices.warn(
                        Warning.SCRIPT_VERSION,
                        script.name() + " sets user_version to " + after + ", but its name makes that "
                                + script.resultingVersion());
            }
            database.execute("PRAGMA main.user_version = " + script.resultingVersion());
        }
        runner.checkDroppedTables(checksForeignKeys);
        orphans.verify(scripts.size() == 1 ? scripts.get(0).name() : "the migration", ORPHAN_ADVICE, notices);
        room.warnIfChanged("the migration", notices);
        return steps;
    }

    private void warnOfOpenBegin(ScriptStatement begin) {
        notices.warn(
                Warning.SCRIPT_TRANSACTION,
                begin.place() + ": this BEGIN has no COMMIT; the statements after it are committed anyway");
    }
}
