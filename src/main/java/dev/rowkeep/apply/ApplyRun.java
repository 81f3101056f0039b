package dev.rowkeep.apply;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.json.JsonReader;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Runs a file of operations in one transaction, and commits only if none has a conflict. */
public final class ApplyRun {
    private ApplyRun() {}

    /** @param begin begins the run without the given triggers, once the source has shown what it needs */
    public static Summary run(
            Database database,
            Function<List<String>, WriteRun> begin,
            TextSource source,
            Listener listener,
            Notices notices) {
        Optional<UndoSteps.Header> undo = UndoSteps.findHeader(source);
        List<String> skipped = undo.stream()
                .flatMap(header -> header.skippedTriggers().stream())
                .filter(name -> Trigger.exists(database, name))
                .toList();
        if (!skipped.isEmpty()) {
            new FullTextIndexes(database).warnOfSkipped(skipped, notices);
        }
        ForeignKeyEnforcement.Mode mode = ForeignKeyEnforcement.chooseMode(database, undo.isPresent());
        try (WriteRun run = begin.apply(skipped)) {
            PageCache.enlarge(database);
            Schema schema = Schema.readForUpsert(database);
            Step step = run.addStep("", RunPolicy.OnConflict.ROLLBACK, listener);
            OperationRunner runner = new OperationRunner(
                    run, step, schema, new ForeignKeyEnforcement(database, schema, mode), source.name());
            run.run(() -> {
                if (undo.isPresent()) {
                    new UndoRun(database, schema, runner, notices).run(source);
                } else {
                    runAll(source, runner, notices);
                }
                runner.finish();
            });
            return run.summarize(step);
        } catch (Failure failure) {
            throw FullTextIndexes.mayHaveCaused(failure)
                    ? new FullTextIndexes(database).explain(database.name(), failure)
                    : failure;
        }
    }

    private static void runAll(TextSource source, OperationRunner runner, Notices notices) {
        if (JsonReader.isEmpty(source)) {
            // No error, since this is the patch between two equal databases.
            notices.note(source.name() + " holds no operations");
            return;
        }
        RecordReader lines = JsonReader.open(source);
        source.announce(List.of());
        for (InputRecord line = lines.next(); line != null && runner.isActive(); line = lines.next()) {
            runner.parse(line).ifPresent(operation -> runner.run(operation, List.of()));
            runner.countProgress(lines::fractionRead);
        }
    }
}
