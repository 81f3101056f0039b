package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.DateSpellings;

/** A cell that found its row in another spelling is no change, so the stored spelling stays. */
final class StoredSpelling {
    private final RowPolicy policy;
    private final Notices notices;
    private boolean warnedOfZone;

    StoredSpelling(RowPolicy policy, Notices notices) {
        this.policy = policy;
        this.notices = notices;
    }

    /** The row with the stored values in place of such cells: a date, or under {@code --whole-row} also a blank. */
    Row adopt(Row row, KeyMatch match) {
        if (!policy.wholeRow()
                && (match.finder() == null || !match.finder().dates().hasDateColumn())) {
            return row;
        }
        Row result = row;
        Tuple key = match.key();
        for (int i = 0; i < key.columns().size(); i++) {
            Cell cell = requireNonNull(row.cell(key.columns().get(i)));
            Value stored = key.values().get(i);
            if (!cell.equalsStored(stored) && (policy.wholeRow() || DateSpellings.isSameMoment(cell.value(), stored))) {
                result = Cells.with(result, key.columns().get(i), stored);
                warnOfZone(row, cell.value(), stored);
            }
        }
        return result;
    }

    private void warnOfZone(Row row, Value given, Value stored) {
        if (!warnedOfZone
                && given instanceof Value.Text first
                && stored instanceof Value.Text second
                && DateSpellings.restsOnUtc(first.value(), second.value())) {
            warnedOfZone = true;
            notices.warn(
                    Warning.TIME_ZONE_GUESSED,
                    row.describePlace() + ": " + given.literal() + " matches the stored " + stored.literal()
                            + ". A time without a zone is taken for UTC, here and in later rows");
        }
    }
}
