package dev.rowkeep.merge;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.RowWait;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.statement.RowWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
    private final List<NewIds> ids;
    private final RowWait waiting;

    /** A temporary table that pairs each parent, as pt and pp, with the rows that wait for it. */
    private final String children;

    CycleMerge(SourceMerge run, Database database, Schema schema, Database source, List<SourceTable> tables) {
        this.run = run;
        this.database = database;
        this.schema = schema;
        this.source = source;
        this.tables = tables;
        names = tables.stream().map(table -> table.plan().name()).toList();
        ids = tables.stream().map(run::newIds).toList();
        waiting = new RowWait(source);
        children = source.createTemporaryTable("children", "(pt, pp, t, p, PRIMARY KEY (pt, pp, t, p)) WITHOUT ROWID");
    }

    void merge() {
        matchAll(start(RowWriter.ForeignKeys.CHECK_EACH_ROW));
        IntStream.range(0, tables.size()).forEach(i -> ids.get(i).numberInAdvance(map(i)));
        source.execute("DELETE FROM " + children);
        writeAll(start(RowWriter.ForeignKeys.CHECK_EACH_ROW));
    }

    private void matchAll(List<TableMerge> merges) {
        visit(table -> true, (table, row) -> {
            if (!merges.get(table).canMatch(row)) {
                await(table, row, MergeState.PENDING);
                return;
            }
            TablePlan plan = tables.get(table).plan();
            IdMap.Entry entry = merges.get(table).match(row, plan.written() ? MergeState.NEW : MergeState.NOT_STORED);
            if (!plan.written()) {
                run.noteMatch(plan, row, entry);
            }
            finish(table, entry);
        });
        IntStream.range(0, tables.size())
                .forEach(i -> run.warnOfTwins(tables.get(i).plan(), merges.get(i)));
        Set<String> stuck = new LinkedHashSet<>();
        waiting.forEach(row -> stuck.add(names.get(row.table())));
        if (!stuck.isEmpty()) {
            throw Failure.usage(
                    "rows of " + String.join(" and ", stuck) + " in " + source.name()
                            + " refer to each other in a ring, and no key tells which stored rows they are",
                    "Nothing was written. Name columns that identify a row without such a reference: "
                            + stuck.stream().map(MergeConflicts::keyOption).collect(joining(" or "))
                            + ". --plan looks for some.");
        }
    }

    private void writeAll(List<TableMerge> merges) {
        BiConsumer<Integer, SourceRow> step = (table, row) -> {
            if (row.findParent(MergeState::isLost).isEmpty()
                    && row.findParent(state -> state == MergeState.NEW).isPresent()) {
                await(table, row, MergeState.NEW);
            } else {
                report(table, row, write(merges, table, row));
            }
        };
        visit(table -> table.plan().written(), step);
        if (waiting.size() > 0) {
            writeRings(merges, step);
        }
    }

    /** The rows that still wait do so for each other. They can only go in together, with foreign keys deferred. */
    private void writeRings(List<TableMerge> checked, BiConsumer<Integer, SourceRow> retry) {
        ForeignKeyIndexes indexes = new ForeignKeyIndexes(database, schema);
        names.forEach(name -> indexes.countScans(schema.table(name), waiting.size()));
        BiConsumer<RowWait.Key, Problem> refuse = (key, problem) ->
                pass(key, (table, row) -> report(table, row, checked.get(table).refuse(row, problem)));
        try {
            while (waiting.size() > 0 && !waiting.tryTogether(database, schema, this::startTrial, refuse)) {
                waiting.retryAwake(key -> pass(key, retry));
            }
        } catch (Step.Stop stop) {
            indexes.drop();
            throw stop;
        }
        List<TableMerge> merges = start(RowWriter.ForeignKeys.LEFT_TO_CALLER);
        long conflictsBefore = run.conflicts();
        database.execute("PRAGMA defer_foreign_keys = ON");
        waiting.forEach(key -> pass(key, (table, row) -> report(table, row, write(merges, table, row))));
        // Ending the deferral makes SQLite forget its violations, which COMMIT must see if the trial missed one.
        database.execute("PRAGMA defer_foreign_keys = " + (run.conflicts() > conflictsBefore));
        indexes.drop();
    }

    /** Returns a writer that reports only the rows that fail. */
    private Predicate<RowWait.Key> startTrial() {
        List<TableMerge> merges = start(RowWriter.ForeignKeys.LEFT_TO_CALLER);
        return key -> {
            SourceRow row = tables.get(key.table()).read(key.position());
            TableMerge.Result result = write(merges, key.table(), row);
            if (result.outcome() instanceof Outcome.Conflict) {
                report(key.table(), row, result);
            }
            return result.outcome() instanceof Outcome.Accepted;
        };
    }

    /** Offers each row in the source's order, and again whenever a row that it waits for is finished. */
    private void visit(Predicate<SourceTable> wanted, BiConsumer<Integer, SourceRow> step) {
        IntStream.range(0, tables.size())
                .filter(table -> wanted.test(tables.get(table)))
                .forEach(table -> tables.get(table).forEach(row -> {
                    step.accept(table, row);
                    waiting.retryAwake(key -> pass(key, step));
                }));
    }

    private void pass(RowWait.Key key, BiConsumer<Integer, SourceRow> step) {
        step.accept(key.table(), tables.get(key.table()).read(key.position()));
    }

    private void await(int table, SourceRow row, MergeState state) {
        waiting.add(new RowWait.Key(table, row.position()));
        row.parents().stream()
                .filter(parent -> parent.state() == state && !parent.isSelf())
                .forEach(parent -> source.statement("INSERT OR IGNORE INTO " + children + " VALUES (?, ?, ?, ?)")
                        .execute(
                                Value.of(names.indexOf(parent.reference().parent())),
                                Value.of(parent.position()),
                                Value.of(table),
                                Value.of(row.position())));
    }

    private TableMerge.Result write(List<TableMerge> merges, int table, SourceRow row) {
        return run.write(merges.get(table), tables.get(table).plan(), row);
    }

    private void report(int table, SourceRow row, TableMerge.Result result) {
        run.report(tables.get(table).plan(), row, result);
        finish(table, result.entry());
    }

    /** Notes what became of a row, and wakes the rows that wait for it. */
    private void finish(int table, IdMap.Entry entry) {
        map(table).put(List.of(entry));
        if (waiting.size() > 0) {
            RowWait.Key key = new RowWait.Key(table, entry.position());
            waiting.remove(key);
            try (Cursor child = source.statement("SELECT t, p FROM " + children + " WHERE pt = ? AND pp = ?")
                    .query(key.values())) {
                while (child.next()) {
                    waiting.wake(RowWait.Key.read(child));
                }
            }
        }
    }

    private List<TableMerge> start(RowWriter.ForeignKeys foreignKeys) {
        return IntStream.range(0, tables.size())
                .mapToObj(i -> run.start(tables.get(i), ids.get(i), foreignKeys))
                .toList();
    }

    private IdMap map(int table) {
        return tables.get(table).findMap().orElseThrow();
    }
}
