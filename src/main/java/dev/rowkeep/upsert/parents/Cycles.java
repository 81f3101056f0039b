package dev.rowkeep.upsert.parents;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.statement.DeferredKeyTracker;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Writes rows that are each other's parents. They can only go in together, with the foreign keys checked afterwards. */
public final class Cycles {
    private final WrittenTable target;
    private final Database database;
    private final Supplier<RowUpserter> trialUpsert;
    private final Supplier<RowUpserter> realUpsert;

    /** Both upserts leave the foreign keys to the caller. The trial's is made inside a savepoint that is rolled back. */
    public Cycles(WrittenTable target, Supplier<RowUpserter> trialUpsert, Supplier<RowUpserter> realUpsert) {
        this.target = target;
        this.database = target.database();
        this.trialUpsert = trialUpsert;
        this.realUpsert = realUpsert;
    }

    /** Tries the rows under a savepoint. If all pass, writes them; otherwise reports those that failed. */
    void resolve(
            RowQueue rows,
            long count,
            BiFunction<RowUpserter, RowQueue.Entry, Outcome> attempt,
            BiConsumer<RowQueue.Entry, Outcome> report) {
        ForeignKeyIndexes indexes = new ForeignKeyIndexes(database, target.schema());
        indexes.countScans(target.table(), count);
        Map<Long, Problem> problems = findProblems(rows, attempt);
        if (problems.isEmpty()) {
            RowUpserter upsert = realUpsert.get();
            rows.forEach(entry -> report.accept(entry, attempt.apply(upsert, entry)));
        } else {
            rows.forEach(entry -> {
                Problem problem = problems.get(entry.position());
                if (problem != null) {
                    report.accept(entry, target.conflict(entry.row(), problem));
                }
            });
        }
        database.execute("PRAGMA defer_foreign_keys = OFF");
        indexes.drop();
    }

    private Map<Long, Problem> findProblems(RowQueue rows, BiFunction<RowUpserter, RowQueue.Entry, Outcome> attempt) {
        Map<Long, Problem> problems = new HashMap<>();
        Savepoint trial = new Savepoint(database, "trial");
        trial.set();
        DeferredKeyTracker tracker = DeferredKeyTracker.deferAll(database, target.schema());
        RowUpserter upsert = trialUpsert.get();
        rows.forEach(entry -> {
            if (attempt.apply(upsert, entry) instanceof Outcome.Conflict conflict) {
                problems.put(entry.position(), conflict.problem());
            }
            tracker.blame(entry.position());
        });
        // The children of a row that failed are found when they are tried again one by one.
        if (problems.isEmpty()) {
            tracker.forEachViolation(violation -> problems.put(violation.tag(), violation.problem()));
        }
        trial.rollBack();
        return problems;
    }
}
