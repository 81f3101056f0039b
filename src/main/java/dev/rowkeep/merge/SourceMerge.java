package dev.rowkeep.merge;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.merge.base.BaseTable;
import dev.rowkeep.merge.base.SourceChanges;
import dev.rowkeep.merge.plan.MergePlan;
import dev.rowkeep.merge.plan.OpenQuestions;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.Upsert;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.statement.TransactionEnded;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Merges the tables of one source, parents first. */
final class SourceMerge {
    private final Database database;
    private final Database source;

    private final MergePlan plan;
    private final WriteRun run;
    private final Step step;
    private final Map<String, TableSummary> summaries;
    private final Notices notices;
    private final ForeignKeyIndexes childIndexes;
    private final String newRows;
    private final @Nullable SourceChanges changes;
    private final Map<String, SourceTable> tables = new LinkedHashMap<>();

    private final Map<String, NewIds> newIds = new HashMap<>();
    private final Set<String> finished = new HashSet<>();

    /** The tables in which some id of the source does not lead to the same row in the database. */
    private final Set<String> renumbered = new HashSet<>();

    private long rows;
    private long rowsDone;

    /**
     * @param summaries what all sources so far did to each table, to which this one adds
     * @param changes null without a base
     */
    SourceMerge(
            WriteRun run,
            Step step,
            Database source,
            MergePlan plan,
            Map<String, TableSummary> summaries,
            Notices notices,
            @Nullable SourceChanges changes) {
        this.changes = changes;
        this.run = run;
        this.step = step;
        this.database = run.database();
        this.source = source;

        this.plan = plan;
        this.summaries = summaries;
        childIndexes = new ForeignKeyIndexes(database, plan.schema());
        newRows = NewIds.createTableOfNewRows(database);
        this.notices = notices;
    }

    void run() {
        List<List<TablePlan>> groups = plan.groups();
        List<TablePlan> all = groups.stream().flatMap(List::stream).toList();
        all.forEach(table -> tables.put(table.name(), new SourceTable(source, table, referencedKeys(table, all))));
        for (SourceTable table : tables.values()) {
            if (table.plan().written()) {
                summaries.putIfAbsent(table.plan().name(), new TableSummary(table.plan(), changes != null));

                run.undo()
                        .beforeWriting(
                                plan.schema(), plan.schema().table(table.plan().name()));
            }
            if (changes != null) {
                restrictToChanges(table, changes);
            }
            rows += table.plan().written() ? table.countRows() : 0;
        }
        try {
            deleteFreeRows();
            groups.forEach(this::merge);
            deleteFreeRows();
            if (changes != null) {
                changes.deletions().reportRest(this::reportDeletion);
            }
        } catch (Step.Stop stop) {
            finish();
            throw stop;
        }
        finish();
    }

    /** The rows that the source has not changed are counted, but not read. */
    private void restrictToChanges(SourceTable table, SourceChanges found) {
        BaseTable base = found.table(table.plan().name());
        long all = table.countRows();
        table.restrictTo(base.key(), found.selectVisited(base));
        if (table.plan().written()) {
            long unchanged = all - table.countRows();
            step.tally().addUnchanged(unchanged);
            summaryOf(table.plan()).tally().addUnchanged(unchanged);
        }
    }

    private void deleteFreeRows() {
        if (changes != null) {
            long lastTemporary = database.integer("SELECT max(rowid) FROM temp.sqlite_master");
            changes.deletions().deleteFreeRows(this::reportDeletion);
            dropTemporaryObjectsAfter(lastTemporary);
        }
    }

    private void reportDeletion(TablePlan table, Outcome outcome, Value id) {
        MergedRow row = new MergedRow(table.name(), source.name(), Value.NULL, id, id);
        summaryOf(table).add(outcome, row);
        step.accept(step.tally().total(), outcome, row);
    }

    NewIds newIds(SourceTable table) {
        return newIds.computeIfAbsent(
                table.plan().name(),
                name -> new NewIds(database, table, changes == null ? null : changes.table(name), newRows));
    }

    TableMerge start(SourceTable table, NewIds ids, RowWriter.ForeignKeys foreignKeys) {
        TablePlan each = table.plan();
        WrittenTable target = target(each);
        RowWriter writer = RowWriter.of(target, foreignKeys);
        Upsert engine = Upsert.rowsInto(writer, each.policy(), notices);
        return changes == null
                ? new TableMerge(target, table, engine, ids, new OverwriteWarnings(each, /* hasBase= */ false, notices))
                : new ThreeWayTableMerge(writer, table, engine, ids, notices, changes);
    }

    /** Writes a row. If a trigger ends the whole transaction, that is reported and ends the merge. */
    TableMerge.Result write(TableMerge merge, TablePlan table, SourceRow row) {
        try {
            return merge.write(row);
        } catch (TransactionEnded ended) {
            TableMerge.Result refused = merge.refuse(row, ended.problem());
            step.add(step.tally().total(), refused.outcome(), count(table, row, refused));
            throw ended;
        }
    }

    void report(TablePlan table, SourceRow row, TableMerge.Result result) {
        if (result.outcome() instanceof Outcome.Updated updated) {
            childIndexes.countUpdate(table.stored(), updated.changes());
        }
        step.accept(step.tally().total(), result.outcome(), count(table, row, result));
    }

    private MergedRow count(TablePlan table, SourceRow row, TableMerge.Result result) {
        noteMatch(table, row, result.entry());
        if (changes == null && !row.hasKey(table)) {
            summaryOf(table).noteWholeRows();
        }
        Column id = table.localId();
        boolean hasRowid = table.table().source().rowid() != Table.Rowid.NONE;
        MergedRow merged = new MergedRow(
                table.name(),
                source.name(),
                hasRowid ? Value.of(row.position()) : Value.NULL,
                id == null ? Value.NULL : row.value(id),
                result.id());
        summaryOf(table).add(result.outcome(), merged);
        rowsDone++;
        step.countProgress(() -> (double) rowsDone / rows);
        return merged;
    }

    private TableSummary summaryOf(TablePlan table) {
        return requireNonNull(summaries.get(table.name()));
    }

    void noteMatch(TablePlan table, SourceRow row, IdMap.Entry entry) {
        Column id = table.localId();
        if (id != null
                && entry.state() != MergeState.DELETED
                && !(entry.state().isStored() && entry.values().get(0).equals(row.value(id)))) {
            renumbered.add(table.name());
        }
    }

    void warnOfTwins(TablePlan table, TableMerge merge) {
        if (merge.sawTwins()) {
            notices.warn(
                    Warning.TWINS_PAIRED,
                    table.name()
                            + " has rows that differ only in their id, and they were paired in the order of their ids."
                            + " If that order is not the same in both files, their children land on the wrong twin and may be"
                            + " doubled. Name what identifies a row with "
                            + MergeConflicts.keyOption(table.name()));
        }
    }

    long conflicts() {
        return step.tally().conflicts();
    }

    private void merge(List<TablePlan> group) {
        TablePlan first = group.get(0);
        boolean isCycle =
                group.size() > 1 || first.references().stream().anyMatch(reference -> reference.leadsTo(first.name()));
        List<SourceTable> members =
                group.stream().map(table -> table(table.name())).toList();
        members.forEach(table -> table.connect(this::table, isCycle));
        long lastTemporary = database.integer("SELECT max(rowid) FROM temp.sqlite_master");
        List<Runnable> checks = group.stream()
                .filter(TablePlan::written)
                .map(table -> prepareCountCheck(table, group))
                .toList();
        try {
            if (isCycle) {
                new CycleMerge(this, database, plan.schema(), source, members).merge();
            } else {
                mergeAlone(members.get(0));
            }
        } catch (Step.Stop stop) {
            checks.forEach(Runnable::run);
            throw stop;
        }
        checks.forEach(Runnable::run);
        group.forEach(table -> finished.add(table.name()));
        dropTemporaryObjectsAfter(lastTemporary);
    }

    /** The engine's temporary triggers would otherwise pile up, and each later source would fire them all. */
    private void dropTemporaryObjectsAfter(long rowid) {
        database.list(
                        "SELECT type, name FROM temp.sqlite_master WHERE rowid > ? AND type <> 'index' ORDER BY rowid DESC",
                        row -> "DROP " + row.text(0) + " temp." + Sql.quote(row.text(1)),
                        Value.of(rowid))
                .forEach(database::execute);
    }

    /** Counts a table's rows now, and returns the check that the outcomes from here on explain its new count. */
    private Runnable prepareCountCheck(TablePlan table, List<TablePlan> group) {
        boolean othersInsert = group.size() > 1
                && group.stream().anyMatch(member -> !member.stored().triggers().isEmpty());
        RowCountCheck check = new RowCountCheck(target(table), othersInsert, notices);
        long before = summaryOf(table).tally().count(Outcome.Kind.INSERTED);
        return () -> {
            check.verify(summaryOf(table).tally().count(Outcome.Kind.INSERTED) - before, 0);
            check.noteRowsLostToTriggers();
        };
    }

    private WrittenTable target(TablePlan table) {
        WrittenTable target = new WrittenTable(database, plan.schema(), table.stored(), List.of());
        if (target.address().isEmpty()) {
            throw Failure.usage(
                    "the columns of " + table.name() + " hide every name of the rowid",
                    "Name the other tables with --table.");
        }
        return target;
    }

    private void mergeAlone(SourceTable table) {
        TablePlan each = table.plan();
        TableMerge merge = start(table, newIds(table), RowWriter.ForeignKeys.CHECK_EACH_ROW);
        Function<SourceRow, IdMap.Entry> mergeRow = row -> {
            if (!each.written()) {
                IdMap.Entry entry = merge.match(row, MergeState.NOT_STORED);
                noteMatch(each, row, entry);
                return entry;
            }
            TableMerge.Result result = write(merge, each, row);
            report(each, row, result);
            return result.entry();
        };
        if (changes == null) {
            SourceReadAhead.forEach(table, mergeRow);
        } else {
            // A three-way merge looks rows up in the source, whose connection serves one thread at a time.
            table.forEach(row -> {
                IdMap.Entry entry = mergeRow.apply(row);
                table.findMap().ifPresent(map -> map.put(List.of(entry)));
            });
        }
        warnOfTwins(each, merge);
    }

    private void finish() {
        childIndexes.drop();
        OpenQuestions questions = new OpenQuestions(plan, name -> idsChanged(name, new HashSet<>()));
        tables.forEach((name, table) -> {
            NewIds ids = newIds.get(name);
            if (ids != null && table.plan().written()) {
                TableSummary summary = summaryOf(table.plan());
                Optional<String> isOld =
                        summary.tally().count(Outcome.Kind.INSERTED) > 0 ? ids.isOld() : Optional.empty();
                questions.examine(
                        table.plan(), new OpenQuestions.Ids(isOld, ids.collisions(), summary.matchedWholeRows()));
            }
        });
        database.execute("DROP TABLE " + newRows);
        questions.raise(notices);
        plan.copyCounters();
    }

    /**
     * A primary key that is a reference changes with its parent's ids. A table that was not reached counts as changed.
     */
    private boolean idsChanged(String name, Set<String> seen) {
        TablePlan table = table(name).plan();
        return table.localId() != null
                ? renumbered.contains(name) || !finished.contains(name)
                : seen.add(name)
                        && table.references().stream()
                                .anyMatch(reference -> reference.hasParentTable()
                                        && reference.overlaps(table.table().primaryKey())
                                        && idsChanged(reference.parent(), seen));
    }

    private SourceTable table(String name) {
        return requireNonNull(tables.get(name));
    }

    private static List<List<Column>> referencedKeys(TablePlan parent, List<TablePlan> all) {
        return all.stream()
                .flatMap(child -> child.references().stream())
                .filter(reference -> reference.leadsTo(parent.name()))
                .map(Reference::parentColumns)
                .distinct()
                .toList();
    }
}
