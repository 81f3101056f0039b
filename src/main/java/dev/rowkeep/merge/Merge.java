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
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.model.Tally;
import dev.rowkeep.write.statement.TransactionEnded;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Merges databases into another in one transaction, and decides what is committed. */
public final class Merge {
    /** The maps and a source's own cache need this much beside the database's page cache. */
    private static final long OTHER_CACHES_BYTES = 55_000_000;

    private final Database database;
    private final MergeOptions options;
    private final MergeListener listener;
    private final Notices notices;
    private final MergeCounts counts;
    private final FullTextRebuilds fullText = new FullTextRebuilds();
    private final List<String> remarks = new ArrayList<>();
    private boolean hasVersionColumn;

    public Merge(Database database, MergeOptions options, MergeListener listener, Notices notices) {
        this.database = database;
        this.options = options;
        this.listener = listener;
        this.notices = new UniqueNotices(notices);
        counts = new MergeCounts(listener, options.onConflict());
    }

    /** Whatever this leaves uncommitted, the caller rolls back by closing the transaction. */
    public MergeSummary run(List<Database> sources, Transaction transaction) {
        options.checkNames(
                Schema.read(database), sources.stream().map(Schema::read).toList());
        PageCache.enlarge(database).makeRoomFor(OTHER_CACHES_BYTES);
        try {
            sources.forEach(this::merge);
            requireVersionColumn();
        } catch (MergeCounts.Stop stop) {
            remarks.add("The rows after that conflict were not read, and are not counted.");
        } catch (TransactionEnded ended) {
            return summary(Summary.Fate.REFUSED, 0, List.of());
        }
        noteWholeRowMatches();
        warnOfRenumbering();
        Tally tally = counts.total();
        if (tally.conflicts() > 0 && (options.onConflict() == RunPolicy.OnConflict.ROLLBACK || tally.accepted() == 0)) {
            return summary(Summary.Fate.REFUSED, 0, List.of());
        }
        List<String> rebuilt = fullText.rebuild(database);
        rebuilt.forEach(index -> remarks.add("Rebuilt the full-text index " + index + "."));
        // A commit with nothing in it would leave a new, empty file behind.
        if (!options.dryRun() && !(counts.tables().isEmpty() && remarks.isEmpty())) {
            listener.beforeCommit(rebuilt);
            transaction.commit();
            listener.afterCommit();
        }
        return summary(
                tally.conflicts() == 0 ? Summary.Fate.ALL_KEPT : Summary.Fate.PARTLY_KEPT, tally.total(), remarks);
    }

    private void merge(Database source) {
        Transaction snapshot = Transaction.begin(source, Transaction.Lock.DEFERRED);
        try (snapshot) {
            MergePlan plan = new MergePlan(database, source, options, notices);
            remarks.addAll(plan.remarks());
            hasVersionColumn |= plan.hasVersionColumn();
            if (plan.groups().isEmpty()) {
                notices.warn(
                        Warning.NOTHING_TO_MERGE, source.name() + " has no table to merge into " + database.name());
            }
            try {
                new SourceMerge(database, source, options, plan, counts, notices).run();
            } finally {
                fullText.note(plan, counts.tables());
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
        List<String> keyless = counts.tables().stream()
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
        for (TableSummary table : counts.tables()) {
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

    private MergeSummary summary(Summary.Fate fate, long committedOutcomes, List<String> sentences) {
        return new MergeSummary(
                new Summary("", counts.total(), fate, options.dryRun(), committedOutcomes, Outcome.NO_LINE, sentences),
                counts.tables());
    }

    /** Says each thing once, though every source may give the same cause. */
    private static final class UniqueNotices implements Notices {
        private final Notices notices;
        private final Set<String> said = new HashSet<>();

        UniqueNotices(Notices notices) {
            this.notices = notices;
        }

        @Override
        public void note(String message) {
            if (said.add(message)) {
                notices.note(message);
            }
        }

        @Override
        public void warn(Warning kind, String message) {
            if (said.add(message)) {
                notices.warn(kind, message);
            }
        }
    }
}
