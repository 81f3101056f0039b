package dev.rowkeep.upsert.run;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.upsert.missing.MissingRowDeleter;
import dev.rowkeep.upsert.parents.ParentOrder;
import dev.rowkeep.upsert.parents.RowQueue;
import dev.rowkeep.upsert.row.RowPipeline;
import dev.rowkeep.upsert.row.SeenRows;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.statement.TransactionEnded;
import org.jspecify.annotations.Nullable;

/** Upserts the rows of one input into one table, and decides what is committed. */
public final class UpsertRun {
    private final RunPolicy policy;
    private final InputKeyCheck keyCheck;
    private final ParentOrder order;
    private final ConflictHandler conflicts;
    private final RunCounts counts;
    private final Committer committer;
    private final RowCountCheck rowCount;
    private final @Nullable MissingRowDeleter deleter;

    public UpsertRun(
            RunPolicy policy,
            InputKeyCheck keyCheck,
            ParentOrder order,
            ConflictHandler conflicts,
            RunCounts counts,
            Committer committer,
            RowCountCheck rowCount,
            @Nullable MissingRowDeleter deleter) {
        this.policy = policy;
        this.keyCheck = keyCheck;
        this.order = order;
        this.conflicts = conflicts;
        this.counts = counts;
        this.committer = committer;
        this.rowCount = rowCount;
        this.deleter = deleter;
        committer.onExternalWrite(() -> rowCount.restart(counts.checkpoint(0).count(Outcome.Kind.INSERTED), 0));
    }

    public Summary run(RowPipeline rows, SeenRows seen, Notices notices) {
        try {
            Summary summary = upsertAndCommit(rows, seen, notices);
            committer.publishRejects();
            return summary;
        } catch (Failure failure) {
            throw counts.hasCommittedRows() ? counts.partialFailure(failure) : failure;
        }
    }

    private Summary upsertAndCommit(RowPipeline rows, SeenRows seen, Notices notices) {
        try {
            upsertAll(rows);
            seen.warnOfDuplicates(notices);
            return finish();
        } catch (ConflictHandler.Stop stop) {
            RunCounts.Checkpoint kept = conflicts.undoSinceFirstWaitingRow();
            seen.warnOfDuplicates(notices);
            countRest(rows, notices);
            if (kept.tally().accepted() > 0) {
                commit(kept, true);
            }
        } catch (TransactionEnded ended) {
            conflicts.acceptRollback(order.findInterruptedRow(), ended.problem());
            countRest(rows, notices);
        }
        return counts.summaryAsOfLastCommit();
    }

    private void upsertAll(RowPipeline rows) {
        try {
            long inStep = 0;
            for (Row row = rows.next(); row != null; row = rows.next()) {
                committer.beginIfCommitted();
                keyCheck.see(row);
                RowQueue.Entry entry = new RowQueue.Entry(counts.countRow(), row);
                if (order.waiting() == 0 && !counts.hasUncommittedWrites()) {
                    committer.firstWrite(inStep > 0, () -> order.upsert(entry));
                } else {
                    order.upsert(entry);
                }
                conflicts.afterRow(row, order.waiting());
                if (++inStep >= policy.commitEvery() && policy.commitEvery() > 0 && conflicts.mayCommit()) {
                    rows.flush();
                    commit(counts.checkpoint(order.waiting()), false);
                    inStep = 0;
                }
            }
            rows.flush();
        } finally {
            rows.stopWorkingAhead();
        }
        keyCheck.finish();
        if (order.waiting() > 0) {
            committer.beginIfCommitted();
            order.finish();
        }
    }

    private Summary finish() {
        RunCounts.Checkpoint end = deleter == null ? counts.checkpoint(0) : deleteMissing(deleter);
        boolean refused = counts.conflicts() > 0
                && (policy.onConflict() == RunPolicy.OnConflict.ROLLBACK
                        || end.tally().accepted() == 0);
        return !refused && commit(end, true) ? counts.summary() : counts.summaryAsOfLastCommit();
    }

    /** Returns the point to commit at: after the deletions, or before them if any was refused. */
    private RunCounts.Checkpoint deleteMissing(MissingRowDeleter missing) {
        long rowsRead = counts.rowsRead();
        missing.requireRows(rowsRead);
        RunCounts.Checkpoint before = counts.checkpoint(0);
        if (counts.conflicts() == 0 && missing.run(outcome -> counts.add(rowsRead, null, outcome))) {
            return counts.checkpoint(0);
        }
        counts.revertTo(before);
        counts.remark(missing.describeRefusal());
        return before;
    }

    /** Counts the rows that the run did not get to, so that the report accounts for them. */
    private void countRest(RowPipeline rows, Notices notices) {
        try {
            while (rows.next() != null) {
                counts.countRow();
            }
        } catch (Failure unreadable) {
            notices.warn(Warning.REST_NOT_COUNTED, "the rest of the input was not counted: " + unreadable.getMessage());
        }
    }

    /** Returns false, and commits nothing, if that would create a table without a row in it. */
    private boolean commit(RunCounts.Checkpoint point, boolean isLast) {
        if (counts.isEmptyNewTable(point)) {
            return false;
        }
        long inserted = point.count(Outcome.Kind.INSERTED);
        committer.commit(
                isLast
                        ? () -> rowCount.verify(inserted, point.count(Outcome.Kind.DELETED))
                        : () -> rowCount.verifyStep(inserted, counts.rowsRead()));
        if (isLast) {
            rowCount.noteRowsLostToTriggers();
        }
        counts.noteCommitted(point);
        return true;
    }
}
