package dev.rowkeep.merge;

import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.merge.base.SourceChanges;
import dev.rowkeep.merge.plan.MergeOptions;
import dev.rowkeep.merge.plan.MergePlan;
import dev.rowkeep.merge.plan.NameWords;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.ThreeWayRule;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Merges databases into another, as the one step of a run. */
public final class Merge {
    /** The maps and a source's own cache need this much beside the database's page cache. */
    private static final long OTHER_CACHES_BYTES = 55_000_000;

    /** The file of {@code --base}, of which the database and each source are edited copies. */
    public record Base(Database file, ThreeWayRule rule) {}

    private final WriteRun run;
    private final @Nullable Base base;
    private final Database database;
    private final MergeOptions options;
    private final Notices notices;
    private final Step step;
    private final Map<String, TableSummary> tables = new LinkedHashMap<>();

    /** The statement that rebuilds each stale full-text index, by its name. */
    private final Map<String, String> staleIndexes = new LinkedHashMap<>();

    public Merge(WriteRun run, MergeOptions options, @Nullable Base base, Listener listener) {
        this.base = base;
        this.run = run;
        this.options = options;
        database = run.database();
        notices = run.notices().once();
        step = run.addStep("", options.onConflict(), listener);
    }

    public MergeSummary run(List<Database> sources) {
        options.checkNames(Schema.read(database), sources);
        PageCache.enlarge(database).makeRoomFor(OTHER_CACHES_BYTES);
        run.addLastCheck(this::rebuildFullText);
        run.run(() -> mergeAll(sources));
        return new MergeSummary(run.summarize(step), List.copyOf(tables.values()));
    }

    private void mergeAll(List<Database> sources) {
        try {
            sources.forEach(this::merge);
        } catch (Step.Stop stop) {
            step.remark("The rows after that conflict were not read, and are not counted.");
        }
        if (base != null) {
            base.rule().describeSettled().ifPresent(step::remark);
        }
        noteWholeRowMatches();
        warnOfRenumbering();
    }

    private void rebuildFullText() {
        staleIndexes.values().forEach(database::execute);
        for (String index : staleIndexes.keySet()) {
            step.remark("Rebuilt the full-text index " + index + ".");
            if (run.hasUndoFile()) {
                notices.warn(
                        Warning.UNDO_INCOMPLETE,
                        "--undo does not cover the full-text index " + index
                                + ". Rebuild it after taking the merge back");
            }
        }
    }

    private void merge(Database source) {

        // A comparison holds a read transaction of its own.
        DatabaseDiff diff = base == null ? null : DatabaseDiff.open(source, base.file());
        Transaction snapshot = base == null ? Transaction.begin(source, Transaction.Lock.DEFERRED) : null;
        try (diff;
                snapshot) {
            MergePlan plan = new MergePlan(database, source, options, notices);
            plan.remarks().forEach(step::remark);
            if (options.extraColumns() == ColumnRules.Extra.ADD) {
                step.noteAddedColumns(plan.extraColumns());
            } else {
                step.noteIgnoredColumns(plan.extraColumns());
            }
            if (plan.groups().isEmpty()) {
                notices.warn(
                        Warning.NOTHING_TO_MERGE, source.name() + " has no table to merge into " + database.name());
            }
            SourceChanges changes = base == null || diff == null
                    ? null
                    : new SourceChanges(database, plan, diff, base.file(), base.rule());
            if (changes != null) {
                changes.warnOfSchemaChanges(notices);
                run.addLastCheck(changes::checkBeforeCommit);
            }
            try {
                new SourceMerge(run, step, source, plan, tables, notices, changes).run();
            } finally {
                noteStaleIndexes(plan);
            }
        }
        source.execute("PRAGMA shrink_memory");
    }

    private void noteWholeRowMatches() {
        List<String> keyless = tables.values().stream()
                .filter(table -> table.matchedWholeRows() && !table.plan().idsAreData())
                .map(TableSummary::name)
                .toList();
        if (!keyless.isEmpty()) {
            notices.note("rows of " + String.join(", ", keyless)
                    + " that have no key are matched by all their columns, so an edited one "
                    + "arrives as a new row. Name what identifies a row with "
                    + MergeConflicts.keyOption(keyless.size() == 1 ? keyless.get(0) : "TABLE"));
        }
    }

    /** Warns where an id that changed may have been more than an id. */
    private void warnOfRenumbering() {
        for (TableSummary table : tables.values()) {
            TablePlan plan = table.plan();
            Column id = plan.localId();
            if (id == null || table.changedIds() == 0) {
                continue;
            }
            if (plan.stored().type() == Table.Type.VIRTUAL) {
                notices.warn(
                        Warning.UNDECLARED_REFERENCE,
                        "rows of " + table.name() + " get another " + id.name()
                                + ". If that is the id of a row in another table, add "
                                + ShellCommand.option("--reference", table.name() + "." + id.name() + "=TABLE"));
            } else if (!plan.idsAreData()
                    && !NameWords.of(id).isId()
                    && !Sql.fold(id.name()).endsWith("id")) {
                notices.warn(
                        Warning.KEY_RENUMBERED,
                        table.name() + "." + id.name()
                                + " is an integer primary key, so it is taken for an id and renumbered. "
                                + "If it means the same in both files, add "
                                + ShellCommand.option("--key", table.name() + "=" + id.name()));
            }
        }
    }

    /** Notes the full-text indexes that read their text from a merged table, and that no trigger keeps true. */
    private void noteStaleIndexes(MergePlan plan) {
        List<Schema.Entry> entries = plan.schema().entries();
        for (Schema.Entry entry : entries) {
            entry.findContentOption()
                    .flatMap(content -> Names.find(entries, Schema.Entry::name, content))
                    .filter(content -> tables.values().stream()
                            .anyMatch(table -> feeds(table, content) && misses(entry.name(), table, plan)))
                    .flatMap(content -> entry.findVirtual())
                    .ifPresent(index -> staleIndexes.put(index.name(), index.rebuildSql()));
        }
    }

    /** A view may draw on any table. */
    private static boolean feeds(TableSummary table, Schema.Entry content) {
        return content.type() == Table.Type.VIEW || content.name().equals(table.name());
    }

    private static boolean misses(String index, TableSummary table, MergePlan plan) {
        return plan.hasCreated(index)
                || (table.tally().count(Outcome.Kind.DELETED) > 0 && !plan.isKeptByTrigger(index, Trigger.Event.DELETE))
                || (table.tally().count(Outcome.Kind.INSERTED) > 0
                        && !plan.isKeptByTrigger(index, Trigger.Event.INSERT))
                || (table.tally().count(Outcome.Kind.UPDATED) > 0
                        && !plan.isKeptByTrigger(index, Trigger.Event.UPDATE));
    }
}
