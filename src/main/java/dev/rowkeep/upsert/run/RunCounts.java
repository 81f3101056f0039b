package dev.rowkeep.upsert.run;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Row;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.PartialFailure;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.model.Tally;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts a run's rows and outcomes, passes them on to the listener, and builds the summary. */
public final class RunCounts {
    private static final int PROGRESS_ROWS = 256;

    /**
     * A point at which the database can be committed, or to which it can be rolled back.
     *
     * @param file the file of the last row that had been read, where there are several
     * @param line that row's line
     * @param waiting how many of those rows were still waiting for a parent
     */
    record Checkpoint(Tally tally, @Nullable String file, long line, long waiting) {
        long count(Outcome.Kind kind) {
            return tally.count(kind);
        }
    }

    private final PreparedTable table;
    private final boolean dryRun;
    private final Listener listener;
    private final List<String> remarks;
    private Tally tally = new Tally();
    private Checkpoint committed = new Checkpoint(new Tally(), null, Outcome.NO_LINE, 0);
    private long rowsRead;
    private @Nullable String lastFile;
    private long lastLine = Outcome.NO_LINE;

    public RunCounts(PreparedTable table, boolean dryRun, Listener listener) {
        this.table = table;
        this.dryRun = dryRun;
        this.listener = listener;
        remarks = new ArrayList<>(table.remarks());
    }

    String table() {
        return table.table().name();
    }

    /** Returns the row's position in the input, from 0. */
    long countRow() {
        if (++rowsRead % PROGRESS_ROWS == 0) {
            listener.progress(rowsRead);
        }
        return rowsRead - 1;
    }

    long rowsRead() {
        return rowsRead;
    }

    void noteLastRow(Row row) {
        lastFile = row.file();
        lastLine = row.line();
    }

    void add(long position, @Nullable String file, Outcome outcome) {
        tally.add(outcome);
        listener.outcome(position, file, outcome);
    }

    public void addCreatedParents(long count) {
        tally.addCreatedParents(count);
    }

    void remark(String sentence) {
        remarks.add(sentence);
    }

    long conflicts() {
        return tally.conflicts();
    }

    Checkpoint checkpoint(long waiting) {
        return new Checkpoint(tally.copy(), lastFile, lastLine, waiting);
    }

    /** Forgets the rows that were accepted since the point, once the database has undone them. */
    void revertTo(Checkpoint point) {
        tally = point.tally().withConflictsOf(tally);
    }

    void noteCommitted(Checkpoint point) {
        committed = point;
    }

    boolean isEmptyNewTable(Checkpoint point) {
        return table.isNew() && point.tally().count(Outcome.Kind.INSERTED) == 0;
    }

    boolean hasUncommittedWrites() {
        return writes(tally) > writes(committed.tally()) || (!table.remarks().isEmpty() && !hasCommittedRows());
    }

    boolean hasCommittedRows() {
        return committed.tally().accepted() > 0;
    }

    PartialFailure partialFailure(Failure cause) {
        return new PartialFailure(cause, summaryAsOfLastCommit(), table.policy().append());
    }

    /** The summary of a run that got through its input and committed at the end. */
    Summary summary() {
        Summary.Fate fate = tally.conflicts() == 0 ? Summary.Fate.ALL_KEPT : Summary.Fate.PARTLY_KEPT;
        return new Summary(table(), tally, fate, dryRun, committed.tally().total(), Outcome.NO_LINE, remarks);
    }

    /** The summary of a run that kept only what came before its last commit, if anything. */
    Summary summaryAsOfLastCommit() {
        if (!hasCommittedRows()) {
            Summary.Fate fate = tally.conflicts() == 0 ? Summary.Fate.NOTHING_TO_KEEP : Summary.Fate.REFUSED;
            return new Summary(table(), tally.paddedTo(rowsRead), fate, dryRun, 0, Outcome.NO_LINE, List.of());
        }
        if (committed.waiting() > 0) {
            remark("Left out of those are " + committed.waiting() + " that were still waiting for a parent row.");
        }
        Tally kept = committed.tally().withConflictsOf(tally).paddedTo(rowsRead);
        return new Summary(
                table(),
                kept,
                Summary.Fate.PARTLY_KEPT,
                dryRun,
                committed.tally().total(),
                committed.file(),
                committed.line(),
                remarks);
    }

    private static long writes(Tally counts) {
        return counts.count(Outcome.Kind.INSERTED) + counts.count(Outcome.Kind.UPDATED);
    }
}
