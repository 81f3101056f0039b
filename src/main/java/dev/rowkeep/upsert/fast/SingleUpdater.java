package dev.rowkeep.upsert.fast;

import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.statement.Write;
import dev.rowkeep.write.table.RowAddress;
import java.util.List;

/**
 * Writes an update at once. Where only AFTER triggers follow it, and SQLite undoes a failed statement by itself, the
 * row needs no savepoint. After a failure, the row's old values are the proof that SQLite has done so.
 */
final class SingleUpdater {
    private final RowWriter writer;
    private final boolean mayOmitSavepoint;
    private long withoutSavepoint;

    SingleUpdater(RowWriter writer) {
        this.writer = writer;
        mayOmitSavepoint = !writer.updateIsSelfContained()
                && writer.target().table().triggers().stream()
                        .noneMatch(trigger ->
                                trigger.event() == Trigger.Event.UPDATE && trigger.timing() != Trigger.Timing.AFTER);
    }

    /** Returns false, and leaves no trace, if the update is refused. The plain path then finds the reason. */
    boolean update(RowAddress address, List<Change> changes) {
        Tuple values = Change.newValues(changes);
        try {
            Write write = writer.update(address, values);
            if (mayOmitSavepoint && writer.updateIsAllOrNothing(values.columns())) {
                return runWithoutSavepoint(write, address, changes);
            }
            RowUpsert.underSavepoint(write);
            return true;
        } catch (RowConflict refused) {
            return false;
        }
    }

    long countWithoutSavepoint() {
        return withoutSavepoint;
    }

    private boolean runWithoutSavepoint(Write write, RowAddress address, List<Change> changes) {
        withoutSavepoint++;
        try {
            write.run();
            return true;
        } catch (RowConflict | SqliteFailure refused) {
            if (refused instanceof SqliteFailure failure && !Write.isCausedByRow(failure)) {
                throw failure;
            }
            if (!isAsBefore(address, changes)) {
                throw RowCountCheck.failure("SQLite did not undo an UPDATE of "
                        + writer.target().table().name() + " that failed");
            }
            return false;
        }
    }

    private boolean isAsBefore(RowAddress address, List<Change> changes) {
        return writer.target().read(address, Change.newValues(changes).columns()).stream()
                .anyMatch(stored -> changes.stream()
                        .allMatch(change -> stored.value(change.column()).equals(change.from())));
    }
}
