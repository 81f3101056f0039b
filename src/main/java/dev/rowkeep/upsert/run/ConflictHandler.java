package dev.rowkeep.upsert.run;

import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.upsert.parents.RowQueue;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes each row's final outcome, and applies {@code --on-conflict} to it. */
public final class ConflictHandler {
    /** Ends the run at its first conflict. */
    static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Stop() {
            super(null, null, false, false);
        }
    }

    private final WrittenTable target;
    private final RowUpserter rows;
    private final RunPolicy.OnConflict onConflict;
    private final RunCounts counts;
    private final LookAlikeWarning lookAlikes;
    private final Listener listener;

    /** {@code stop} commits a prefix of the input, so it may have to roll back to before the first row that waits. */
    private RunCounts.@Nullable Checkpoint beforeWaiting;

    public ConflictHandler(
            WrittenTable target,
            RowUpserter rows,
            RunPolicy.OnConflict onConflict,
            RunCounts counts,
            LookAlikeWarning lookAlikes,
            Listener listener) {
        this.lookAlikes = lookAlikes;
        this.target = target;
        this.rows = rows;
        this.onConflict = onConflict;
        this.counts = counts;
        this.listener = listener;
    }

    public void accept(RowQueue.Entry entry, Outcome outcome) {
        counts.add(entry.position(), entry.row().file(), outcome);
        lookAlikes.check(entry.row(), outcome);
        if (outcome instanceof Outcome.Conflict) {
            listener.rejected(entry.row());
            if (onConflict == RunPolicy.OnConflict.STOP) {
                throw new Stop();
            }
            rows.noteConflict(entry.row());
        }
    }

    public void beforeWaiting() {
        if (onConflict == RunPolicy.OnConflict.STOP) {
            beforeWaiting = counts.checkpoint(0);
            savepoint().set();
        }
    }

    void afterRow(Row row, long waiting) {
        counts.noteLastRow(row);
        if (beforeWaiting != null && waiting == 0) {
            beforeWaiting = null;
            savepoint().release();
        }
    }

    boolean mayCommit() {
        return beforeWaiting == null && (counts.conflicts() == 0 || onConflict == RunPolicy.OnConflict.SKIP);
    }

    /** Returns the point that the database is then at. */
    RunCounts.Checkpoint undoSinceFirstWaitingRow() {
        RunCounts.Checkpoint point = beforeWaiting;
        if (point == null) {
            return counts.checkpoint(0);
        }
        savepoint().rollBack();
        counts.revertTo(point);
        return point;
    }

    /** Reports a trigger's RAISE(ROLLBACK). There is no row if a deletion fired the trigger. */
    void acceptRollback(Optional<RowQueue.Entry> interrupted, Problem problem) {
        interrupted.ifPresentOrElse(
                entry -> {
                    counts.add(entry.position(), entry.row().file(), target.conflict(entry.row(), problem));
                    listener.rejected(entry.row());
                },
                () -> counts.add(
                        Long.MAX_VALUE,
                        null,
                        new Outcome.Conflict(
                                Outcome.NO_LINE,
                                Tuple.EMPTY,
                                problem.withAdvice(
                                        "Add the row to the input, or leave the trigger out with --skip-trigger."))));
    }

    private Savepoint savepoint() {
        return new Savepoint(target.database(), "waiting");
    }
}
