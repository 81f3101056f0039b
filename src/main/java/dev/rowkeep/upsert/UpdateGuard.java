package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Table;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowLimit;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Applies {@code --max-update}. Marking a missing row is left to {@code --max-delete}. */
final class UpdateGuard {
    private static final int MOST_COLUMNS_NAMED = 3;

    private final Table table;
    private final RowLimit limit;
    private final long storedBefore;
    private final long[] changesByColumn;
    private final List<String> examples = new ArrayList<>();

    /** Call this before the run's first write. */
    UpdateGuard(WrittenTable target, RowLimit limit) {
        this.limit = limit;
        table = target.table();
        storedBefore = target.database().integer("SELECT count(*) FROM " + table.quoted());
        changesByColumn = new long[table.columns().size()];
    }

    void note(Row row, Outcome.Updated outcome) {
        outcome.changes().forEach(change -> changesByColumn[change.column().position()]++);
        if (examples.size() < RowLimit.MOST_EXAMPLES) {
            int others = outcome.changes().size() - 1;
            Tuple key = outcome.row().key();
            examples.add(row.describePlace() + (key.columns().isEmpty() ? "" : " (" + key.describe() + ")") + ": "
                    + outcome.changes().get(0).describe() + (others == 0 ? "" : ", and " + others + " more"));
        }
    }

    /** Call this after the last row, with the number of updates that would be committed. */
    void check(long updated) {
        if (updated > limit.rowsOf(storedBefore)) {
            String columns = table.columns().stream()
                    .filter(column -> changesByColumn[column.position()] > 0)
                    .sorted(Comparator.comparingLong(column -> -changesByColumn[column.position()]))
                    .limit(MOST_COLUMNS_NAMED)
                    .map(column ->
                            column.name() + " (" + Counts.plural(changesByColumn[column.position()], "row") + ")")
                    .collect(joining(", "));
            throw limit.refusal(
                    "the input would update " + updated + " of the " + storedBefore + " rows of " + table.name(),
                    storedBefore,
                    "The columns that would change most: " + columns + ".\n" + RowLimit.list(examples, updated)
                            + "Nothing was written. Check the input, leave a column as stored with --keep, or raise --max-update.");
        }
    }
}
