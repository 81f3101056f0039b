package dev.rowkeep.write;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Row;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.model.Tally;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of a run that has one report. It counts the outcomes, passes them on to the listener, and applies
 * {@code --on-conflict} to them.
 */
public final class Step {
    private static final int PROGRESS_ROWS = 256;

    /** Ends the work at its first conflict. The rows before it may still be committed. */
    public static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Stop() {
            super(null, null, false, false);
        }
    }

    /**
     * A point at which the database can be committed, or to which it can be rolled back.
     *
     * @param lastRow the last row that had been read; null if that is not known, or was the last of all
     * @param waiting how many of the rows up to it were still waiting for a parent
     */
    public record Checkpoint(Tally tally, @Nullable Row lastRow, long waiting) {}

    private final String table;
    private final RunPolicy.OnConflict onConflict;
    private final Listener listener;
    private final List<String> remarks = new ArrayList<>();
    private final Set<String> addedColumns = new LinkedHashSet<>();
    private final Set<String> ignoredColumns = new LinkedHashSet<>();
    private Tally tally = new Tally();
    private Checkpoint committed = new Checkpoint(new Tally(), null, 0);
    private @Nullable Checkpoint revertedTo;
    private @Nullable Row lastRow;
    private long waiting;
    private long rowsRead;
    private long rowsDone;
    private boolean createdTable;
    private boolean appends;

    public Step(String table, RunPolicy.OnConflict onConflict, Listener listener) {
        this.table = table;
        this.onConflict = onConflict;
        this.listener = listener;
    }

    public Tally tally() {
        return tally;
    }

    /** Counts a row of the input, and returns its position from 0. One that gets no outcome counts as skipped. */
    public long countRow() {
        return rowsRead++;
    }

    public long rowsRead() {
        return rowsRead;
    }

    public void countProgress(DoubleSupplier fractionDone) {
        if (++rowsDone % PROGRESS_ROWS == 0) {
            listener.progress(rowsDone, fractionDone.getAsDouble());
        }
    }

    /** Reports an outcome, and throws {@link Stop} if {@code --on-conflict} ends the work there. */
    public void accept(long position, Outcome outcome, Origin origin) {
        add(position, outcome, origin);
        if (onConflict == RunPolicy.OnConflict.STOP && outcome instanceof Outcome.Conflict) {
            throw new Stop();
        }
    }

    /** Reports an outcome, and never stops. */
    public void add(long position, Outcome outcome, Origin origin) {
        tally.add(outcome);
        listener.outcome(position, outcome, origin);
    }

    /** Adds a sentence on what else was done. The report has it only if it was committed. */
    public void remark(String sentence) {
        remarks.add(sentence);
    }

    public void noteAddedColumns(Collection<String> names) {
        addedColumns.addAll(names);
    }

    public void noteIgnoredColumns(Collection<String> names) {
        ignoredColumns.addAll(names);
    }

    /** Notes how far the input has got, for a report on its beginning. The row is null once all rows are done. */
    public void noteLastRow(@Nullable Row row, long stillWaiting) {
        lastRow = row;
        waiting = stillWaiting;
    }

    /** The step has created its table, which is kept only if it gets a row. */
    public void noteCreatedTable() {
        createdTable = true;
    }

    /** Another step has given the new table rows. */
    public void keepCreatedTable() {
        createdTable = false;
    }

    /** Running the step twice would add its rows twice. */
    public void noteAppends() {
        appends = true;
    }

    public Checkpoint checkpoint() {
        return revertedTo == null ? new Checkpoint(tally.copy(), lastRow, waiting) : revertedTo;
    }

    /** Forgets the rows that were accepted since the point, once the database has undone them. None may follow. */
    public void revertTo(Checkpoint point) {
        revertedTo = point;
        tally = point.tally().withConflictsOf(tally);
    }

    /** Notes that the outcomes so far can no longer be undone. */
    public void noteCommitted() {
        committed = checkpoint();
    }

    public boolean hasConflicts() {
        return tally.conflicts() > 0;
    }

    /** Whether any conflict would forbid the commit. */
    public boolean isAllOrNothing() {
        return onConflict == RunPolicy.OnConflict.ROLLBACK;
    }

    public boolean forbidsCommit() {
        return hasConflicts() && isAllOrNothing();
    }

    public boolean hasCommittedRows() {
        return committed.tally().accepted() > 0;
    }

    public boolean isEmptyNewTable() {
        return createdTable && tally.count(Outcome.Kind.INSERTED) == 0;
    }

    /** Whether the open transaction has written anything. A remark before the first commit is about the schema. */
    public boolean hasUncommittedWrites() {
        return writes(tally) > writes(committed.tally()) || (!remarks.isEmpty() && !hasCommittedRows());
    }

    /** @param end what became of the run's last transaction */
    public Summary summarize(Summary.Fate end, boolean dryRun) {
        Summary.ExtraColumns columns = new Summary.ExtraColumns(List.copyOf(addedColumns), List.copyOf(ignoredColumns));
        if (end == Summary.Fate.ALL_KEPT && isEmptyNewTable()) { // Other steps were committed.
            return summarize(hasConflicts() ? Summary.Fate.REFUSED : Summary.Fate.NOTHING_TO_KEEP, dryRun);
        }
        if (end != Summary.Fate.ALL_KEPT && !hasCommittedRows()) {
            return new Summary(table, tally.paddedTo(rowsRead), end, dryRun, 0, null, List.of(), columns, null);
        }
        List<String> sentences = new ArrayList<>(remarks);
        if (committed.waiting() > 0) {
            sentences.add(
                    "Left out of those are " + committed.waiting() + " that were still waiting for a parent row.");
        }
        return new Summary(
                table,
                committed.tally().withConflictsOf(tally).paddedTo(rowsRead),
                end == Summary.Fate.ALL_KEPT && !hasConflicts() ? end : Summary.Fate.PARTLY_KEPT,
                dryRun,
                committed.tally().total(),
                committed.lastRow(),
                sentences,
                columns,
                null);
    }

    /** Adds to a failure which rows were committed before it, and how to finish the job. */
    Failure explain(Failure cause, Summary summary, boolean hasUndoFile) {
        if (!hasCommittedRows()) {
            return cause;
        }
        String again = appends
                ? " Take those out of the input before you run it again, or --append will add them twice."
                : " Once the cause is gone, running the command again finishes the job.";
        String advice = cause.advice() + "\nThe rows up to " + summary.describeLastRow()
                + (summary.dryRun() ? " would have been committed." : " are committed.") + again
                + (hasUndoFile && !summary.dryRun()
                        ? " Give that run another --undo file, and keep this one, which takes back the committed rows."
                        : "");
        return new Failure(Failure.Kind.PARTIAL, cause.getMessage(), advice).causedBy(cause);
    }

    boolean hasAcceptedRows() {
        return tally.accepted() > 0;
    }

    void publishRejects() {
        listener.publishRejects();
    }

    private static long writes(Tally counts) {
        return counts.count(Outcome.Kind.INSERTED) + counts.count(Outcome.Kind.UPDATED);
    }
}
