package dev.rowkeep.upsert.parents;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.write.RowWait;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.table.WrittenTable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Writes rows that are each other's parents. They can only go in together, with the foreign keys checked afterwards.
 * Both upserts therefore leave those to the caller.
 *
 * @param trialUpsert is called inside a savepoint that is rolled back
 */
public record Cycles(WrittenTable target, Supplier<RowUpserter> trialUpsert, Supplier<RowUpserter> realUpsert) {
    /** Tries the rows under a savepoint. If all pass, writes them; otherwise reports those that failed. */
    void resolve(
            WaitingRows waiting,
            BiFunction<RowUpserter, RowQueue.Entry, Outcome> attempt,
            BiConsumer<RowQueue.Entry, Outcome> report) {
        Database database = target.database();
        ForeignKeyIndexes indexes = new ForeignKeyIndexes(database, target.schema());
        indexes.countScans(target.table(), waiting.size());
        Map<RowWait.Key, Problem> problems = new LinkedHashMap<>();
        Supplier<Predicate<RowWait.Key>> trial = () -> {
            RowUpserter upsert = trialUpsert.get();
            return row -> {
                if (attempt.apply(upsert, waiting.read(row)) instanceof Outcome.Conflict conflict) {
                    problems.put(row, conflict.problem());
                }
                return !problems.containsKey(row);
            };
        };
        if (waiting.rows().tryTogether(database, target.schema(), trial, problems::put)) {
            database.execute("PRAGMA defer_foreign_keys = ON");
            RowUpserter upsert = realUpsert.get();
            waiting.rows().forEach(row -> report.accept(waiting.read(row), attempt.apply(upsert, waiting.read(row))));
            database.execute("PRAGMA defer_foreign_keys = OFF");
        }
        problems.forEach((row, problem) -> report.accept(
                waiting.read(row), target.conflict(waiting.read(row).row(), problem)));
        indexes.drop();
    }
}
