package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;

/** Applies {@code --duplicates}, {@code --if-missing}, {@code --if-exists} and {@code --if-newer} to a matched row. */
final class SkipRules {
    private final RowPolicy policy;

    private final SeenRows seen;
    private final List<IfNewerRule> ifNewer;

    SkipRules(WrittenTable target, RowPolicy policy, SeenRows seen) {
        this.policy = policy;

        this.seen = seen;
        ifNewer = policy.updates().ifNewer().stream()
                .map(name -> new IfNewerRule(target, target.table().column(name)))
                .toList();
    }

    /** Empty if the row is to be written. The choice {@code fail} of any option is a conflict. */
    Optional<String> findReasonToSkip(Row row, KeyMatch match) throws RowConflict {
        if (match.key().columns().isEmpty() && match.stored() == null) {
            return Optional.empty();
        }

        if (policy.refusesDuplicates() && seen.contains(match)) {
            return whenDuplicate(match);
        }
        return match.stored() == null ? whenAbsent(row, match) : whenStored(row, match, match.stored());
    }

    /** For {@code --lookup}: whether this column would be written, asked before its value is known. */
    boolean wouldWrite(Row row, Column column, RowUpsert.Matching matching, ChangePlanner changes) {
        try {
            KeyMatch match = matching.find(row);
            // A whole row that matches without the column may still be new with it.
            return ((policy.wholeRow() && match.stored() != null)
                            || findReasonToSkip(row, match).isEmpty())
                    && (match.stored() == null || changes.wouldUpdate(row, match.stored(), column));
        } catch (RowConflict conflict) {
            return conflict.problem().reason() != Reason.MISSING_KEY || policy.ifMissing() != RowPolicy.IfMissing.SKIP;
        }
    }

    private Optional<String> whenDuplicate(KeyMatch match) throws RowConflict {
        if (policy.duplicates() == RowPolicy.Duplicates.FIRST) {
            return Optional.of("a repeated key, and --duplicates is first");
        }
        throw new RowConflict(
                Reason.DUPLICATE,
                "an earlier row of the input also has " + match.key().describe(),
                "Remove one of them, or choose --duplicates first or last.");
    }

    private Optional<String> whenAbsent(Row row, KeyMatch match) throws RowConflict {
        for (Column column : match.key().columns()) {
            Cell cell = requireNonNull(row.cell(column));
            // A key that may be stored in another form, as a UUID may, is not known to be missing.
            if (cell.error() != null && cell.error().mayHideMatch()) {
                Cells.requireType(column, cell);
            }
        }
        return switch (policy.ifMissing()) {
            case INSERT -> Optional.empty();
            case SKIP -> Optional.of("not stored, and --if-missing is skip");
            case FAIL ->
                throw new RowConflict(
                        Reason.ABSENT,
                        "no stored row has " + match.key().describe(),
                        "Correct the key, or let new rows in with --if-missing insert.");
        };
    }

    /** Whether {@link #whenStored} lets every row through to an update of the columns that it gives. */
    boolean updatesEveryStoredRow() {
        return policy.ifExists() == RowPolicy.IfExists.UPDATE && ifNewer.isEmpty();
    }

    private Optional<String> findNotNewer(Row row, StoredRow stored) throws RowConflict {
        for (IfNewerRule rule : ifNewer) {
            if (!rule.isNewer(row, stored)) {
                return Optional.of(rule.column().name() + " is not newer");
            }
        }
        return Optional.empty();
    }

    private Optional<String> whenStored(Row row, KeyMatch match, StoredRow stored) throws RowConflict {
        return switch (policy.ifExists()) {
            case UPDATE, REPLACE -> findNotNewer(row, stored);
            case SKIP -> Optional.of("already stored, and --if-exists is skip");
            case FAIL ->
                throw new RowConflict(
                        Reason.EXISTS,
                        "a stored row already has " + match.key().describe(),
                        "Correct the key, or choose --if-exists update or skip.");
        };
    }
}
