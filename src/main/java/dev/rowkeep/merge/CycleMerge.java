package dev.rowkeep.merge;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.statement.DeferredKeyTracker;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.statement.RowWriter;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Merges a table that refers to itself, or tables that refer to each other. No order of tables puts their parents
 * first, so it orders rows: it finds out which are new, numbers those, and then writes each row after its new parents.
 */
final class CycleMerge {
    private final SourceMerge run;
    private final Database database;
    private final Schema schema;
    private final Database source;
    private final List<SourceTable> tables;
    private final List<String> names;

    CycleMerge(SourceMerge run, Database database, Schema schema, Database source, List<SourceTable> tables) {
        this.run = run;
        this.database = database;
        this.schema = schema;
        this.source = source;
        this.tables = tables;
        names = tables.stream().map(table -> table.plan().name()).toList();
    }

    void merge() {
        List<NewIds> ids =
                tables.stream().map(table -> new NewIds(database, table.plan())).toList();
        matchAll(start(ids, RowWriter.ForeignKeys.CHECK_EACH_ROW));
        IntStream.range(0, tables.size()).forEach(i -> ids.get(i).numberInAdvance(map(i)));
        writeAll(ids);
    }

    private void matchAll(List<TableMerge> merges) {
        WaitingSourceRows waiting = new WaitingSourceRows(source);
        visit(table -> true, waiting, (table, row) -> {
            if (!merges.get(table).canMatch(row)) {
                await(waiting, table, row, MergeState.PENDING);
                return;
            }
            TablePlan plan = tables.get(table).plan();
            IdMap.Entry entry = merges.get(table).match(row, plan.written() ? MergeState.NEW : MergeState.NOT_STORED);
            if (!plan.written()) {
                run.noteMatch(plan, row, entry);
            }
            finish(waiting, table, entry);
        });
        IntStream.range(0, tables.size())
                .forEach(i -> run.warnOfTwins(tables.get(i).plan(), merges.get(i)));
        if (!waiting.isEmpty()) {
            List<String> stuck = waiting.tables().stream().map(names::get).toList();
            throw Failure.usage(
                    "rows of " + String.join(" and ", stuck) + " in " + source.name()
                            + " refer to each other in a ring, and no key tells which stored rows they are",
                    "Nothing was written. Name columns that identify a row without such a reference: "
                            + stuck.stream().map(MergeConflicts::keyOption).collect(joining(" or ")));
        }
    }

    private void writeAll(List<NewIds> ids) {
        WaitingSourceRows waiting = new WaitingSourceRows(source);
        List<TableMerge> merges = start(ids, RowWriter.ForeignKeys.CHECK_EACH_ROW);
        BiConsumer<Integer, SourceRow> step = (table, row) -> {
            if (row.findParent(MergeState::isLost).isEmpty()
                    && row.findParent(state -> state == MergeState.NEW).isPresent()) {
                await(waiting, table, row, MergeState.NEW);
            } else {
                report(waiting, table, row, write(merges, table, row));
            }
        };
        visit(table -> table.plan().written(), waiting, step);
        if (!waiting.isEmpty()) {
            writeRings(ids, waiting, step);
        }
    }

    /** The rows that still wait do so for each other. They can only go in together, with foreign keys deferred. */
    private void writeRings(List<NewIds> ids, WaitingSourceRows waiting, BiConsumer<Integer, SourceRow> retry) {
        ForeignKeyIndexes indexes = new ForeignKeyIndexes(database, schema);
        names.forEach(name -> indexes.countScans(schema.table(name), waiting.size()));
        try {
            while (!waiting.isEmpty() && !tryRings(ids, waiting)) {
                waiting.retryAwake(key -> pass(key, retry));
            }
        } catch (MergeCounts.Stop stop) {
            indexes.drop();
            throw stop;
        }
        List<TableMerge> merges = start(ids, RowWriter.ForeignKeys.LEFT_TO_CALLER);
        long conflictsBefore = run.conflicts();
        database.execute("PRAGMA defer_foreign_keys = ON");
        waiting.forEach(key -> pass(key, (table, row) -> report(waiting, table, row, write(merges, table, row))));
        // Ending the deferral makes SQLite forget its violations, which COMMIT must see if the trial missed one.
        database.execute("PRAGMA defer_foreign_keys = " + (run.conflicts() > conflictsBefore));
        indexes.drop();
    }

    /** Writes the waiting rows and undoes that. Reports those that fail, and returns whether none did. */
    private boolean tryRings(List<NewIds> ids, WaitingSourceRows waiting) {
        long conflictsBefore = run.conflicts();
        Savepoint trial = new Savepoint(database, "ring");
        trial.set();
        try {
            DeferredKeyTracker tracker = DeferredKeyTracker.deferAll(database, schema);
            List<TableMerge> merges = start(ids, RowWriter.ForeignKeys.LEFT_TO_CALLER);
            waiting.forEach(key -> pass(key, (table, row) -> {
                TableMerge.Result result = write(merges, table, row);
                tracker.blame(waiting.numberOf(key));
                if (result.outcome() instanceof Outcome.Conflict) {
                    report(waiting, table, row, result);
                }
            }));
            // The rows that refer to one that failed are found when they are tried again.
            if (run.conflicts() == conflictsBefore) {
                tracker.forEachViolation(violation -> pass(
                        waiting.rowNumbered(violation.tag()),
                        (table, row) ->
                                report(waiting, table, row, merges.get(table).refuse(row, violation.problem()))));
            }
        } finally {
            trial.rollBack();
            database.execute("PRAGMA defer_foreign_keys = OFF");
        }
        return run.conflicts() == conflictsBefore;
    }

    /** Offers each row in the source's order, and again whenever a row that it waits for is finished. */
    private void visit(Predicate<SourceTable> wanted, WaitingSourceRows waiting, BiConsumer<Integer, SourceRow> step) {
        IntStream.range(0, tables.size())
                .filter(table -> wanted.test(tables.get(table)))
                .forEach(table -> tables.get(table).forEach(row -> {
                    step.accept(table, row);
                    waiting.retryAwake(key -> pass(key, step));
                }));
    }

    private void pass(WaitingSourceRows.RowKey key, BiConsumer<Integer, SourceRow> step) {
        step.accept(key.table(), tables.get(key.table()).read(key.position()));
    }

    private void await(WaitingSourceRows waiting, int table, SourceRow row, MergeState state) {
        row.parents().stream()
                .filter(parent -> parent.state() == state && !parent.isSelf())
                .forEach(parent -> waiting.add(
                        new WaitingSourceRows.RowKey(table, row.position()),
                        new WaitingSourceRows.RowKey(
                                names.indexOf(parent.reference().parent()), parent.position())));
    }

    private TableMerge.Result write(List<TableMerge> merges, int table, SourceRow row) {
        return run.write(merges.get(table), tables.get(table).plan(), row);
    }

    private void report(WaitingSourceRows waiting, int table, SourceRow row, TableMerge.Result result) {
        run.report(tables.get(table).plan(), row, result);
        finish(waiting, table, result.entry());
    }

    private void finish(WaitingSourceRows waiting, int table, IdMap.Entry entry) {
        map(table).put(List.of(entry));
        waiting.finish(new WaitingSourceRows.RowKey(table, entry.position()));
    }

    private List<TableMerge> start(List<NewIds> ids, RowWriter.ForeignKeys foreignKeys) {
        return IntStream.range(0, tables.size())
                .mapToObj(i -> run.start(tables.get(i), ids.get(i), foreignKeys))
                .toList();
    }

    private IdMap map(int table) {
        return tables.get(table).findMap().orElseThrow();
    }
}
