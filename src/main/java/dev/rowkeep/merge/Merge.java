package dev.rowkeep.merge;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.merge.plan.MergeOptions;
import dev.rowkeep.merge.plan.MergePlan;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.merge.plan.UndeclaredReferences;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Listener;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Merges databases into another, as the one step of a run. */
public final class Merge {
    /** The maps and a source's own cache need this much beside the database's page cache. */
    private static final long OTHER_CACHES_BYTES = 55_000_000;

    private final WriteRun run;
    private final Database database;
    private final MergeOptions options;
    private final Notices notices;
    private final Step step;
    private final Map<String, TableSummary> tables = new LinkedHashMap<>();
    private final FullTextRebuilds fullText = new FullTextRebuilds();
    private boolean hasVersionColumn;
    private int sourcesBegun;

    public Merge(WriteRun run, MergeOptions options, Listener listener) {
        this.run = run;
        this.options = options;
        database = run.database();
        notices = run.notices().once();
        step = run.addStep("", options.onConflict(), listener);
    }

    public MergeSummary run(List<Database> sources) {
        options.checkNames(
                Schema.read(database), sources.stream().map(Schema::read).toList());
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
            hasVersionColumn |= sources.stream().skip(sourcesBegun).anyMatch(this::sharesVersionColumn);
        }
        requireVersionColumn();
        noteWholeRowMatches();
        warnOfRenumbering();
    }

    /** For a source that a stop has kept the merge from reaching. */
    private boolean sharesVersionColumn(Database source) {
        String name = options.ifNewer();
        Schema theirs = Schema.read(source);
        return name != null
                && theirs.entries().stream()
                        .filter(entry -> entry.type() == Table.Type.TABLE)
                        .anyMatch(entry ->
                                theirs.table(entry.name()).findColumn(name).isPresent());
    }

    private void rebuildFullText() {
        for (String index : fullText.rebuild(database)) {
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
        sourcesBegun++;
        Transaction snapshot = Transaction.begin(source, Transaction.Lock.DEFERRED);
        try (snapshot) {
            MergePlan plan = new MergePlan(database, source, options, notices);
            plan.remarks().forEach(step::remark);
            hasVersionColumn |= plan.hasVersionColumn();
            if (plan.groups().isEmpty()) {
                notices.warn(
                        Warning.NOTHING_TO_MERGE, source.name() + " has no table to merge into " + database.name());
            }
            try {
                new SourceMerge(run, step, source, options, plan, tables, notices).run();
            } finally {
                fullText.note(plan, List.copyOf(tables.values()));
            }
        }
        source.execute("PRAGMA shrink_memory");
    }

    private void requireVersionColumn() {
        if (options.ifNewer() != null && !hasVersionColumn) {
            throw Failure.usage(
                    "--if-newer names " + options.ifNewer() + ", which no merged table has in both files",
                    "Nothing was written. `rowkeep inspect DB TABLE` lists a table's columns.");
        }
    }

    private void noteWholeRowMatches() {
        List<String> keyless = tables.values().stream()
                .filter(TableSummary::matchedWholeRows)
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
                                + ". If that is the id of a row in another table, add --reference "
                                + Suggestions.shellWord(table.name() + "." + id.name() + "=TABLE"));
            } else if (!UndeclaredReferences.isNamedLikeAnId(id)
                    && !Sql.fold(id.name()).endsWith("id")) {
                notices.warn(
                        Warning.KEY_RENUMBERED,
                        table.name() + "." + id.name()
                                + " is an integer primary key, so it is taken for an id and renumbered. "
                                + "If it means the same in both files, add --key "
                                + Suggestions.shellWord(table.name() + "=" + id.name()));
            }
        }
    }
}
