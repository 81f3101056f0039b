package dev.rowkeep.merge;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Tally;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts the outcomes of a merge, passes them on, and ends it at the first conflict if the user asked for that. */
final class MergeCounts {
    /** Thrown under {@code --on-conflict stop}. */
    static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Stop() {
            super(null, null, false, false);
        }
    }

    private static final int PROGRESS_ROWS = 256;

    private final MergeListener listener;
    private boolean stopsAtConflict;
    private final Map<String, TableSummary> tables = new LinkedHashMap<>();
    private final Tally total = new Tally();
    private long reported;
    private long expected;

    MergeCounts(MergeListener listener, RunPolicy.OnConflict onConflict) {
        this.listener = listener;
        stopsAtConflict = onConflict == RunPolicy.OnConflict.STOP;
    }

    /** Announces a table that is about to be written. */
    void expect(TablePlan table, Schema schema, long rows) {
        tables.putIfAbsent(table.name(), new TableSummary(table));
        expected += rows;
        listener.beforeWriting(schema, schema.table(table.name()));
    }

    void add(TablePlan table, Outcome outcome, MergedRow row) {
        summaryOf(table).add(outcome, row);
        total.add(outcome);
        listener.outcome(reported++, outcome, row);
        if (reported % PROGRESS_ROWS == 0) {
            listener.progress(reported, expected);
        }
        if (stopsAtConflict && outcome instanceof Outcome.Conflict) {
            throw new Stop();
        }
    }

    void noteWholeRows(TablePlan table) {
        summaryOf(table).noteWholeRows();
    }

    /** For a conflict that ends the merge in its own way. */
    void goOnAfterConflicts() {
        stopsAtConflict = false;
    }

    long inserted(TablePlan table) {
        return summaryOf(table).tally().count(Outcome.Kind.INSERTED);
    }

    Tally total() {
        return total;
    }

    List<TableSummary> tables() {
        return List.copyOf(tables.values());
    }

    private TableSummary summaryOf(TablePlan table) {
        return requireNonNull(tables.get(table.name()));
    }
}
