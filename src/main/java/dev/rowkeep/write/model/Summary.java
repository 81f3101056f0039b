package dev.rowkeep.write.model;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a step of a run ended. A dry run has the summary that the real run would have.
 *
 * @param table empty for a step that writes several tables
 * @param keptOutcomes how many outcomes were committed, counted in the order in which they were reported; the rest were undone
 * @param lastRow where only the input's beginning was kept, its last row
 * @param remarks sentences on what else was done, such as creating the table
 * @param failure what ended the run, to be thrown once the report is printed
 */
public record Summary(
        String table,
        Tally tally,
        Fate fate,
        boolean dryRun,
        long keptOutcomes,
        @Nullable Row lastRow,
        List<String> remarks,
        ExtraColumns columns,
        @Nullable Failure failure) {

    /** What {@code --extra-columns} did with the columns that the table lacked. */
    public record ExtraColumns(List<String> added, List<String> ignored) {}

    /** What became of the rows. */
    public enum Fate {
        ALL_KEPT,
        PARTLY_KEPT,
        /** Conflicts or a warning under {@code --strict}, and nothing was written. */
        REFUSED,
        /** No conflict, but no reason to commit either. */
        NOTHING_TO_KEEP
    }

    public Summary endedBy(Failure cause) {
        return new Summary(table, tally, fate, dryRun, keptOutcomes, lastRow, remarks, columns, cause);
    }

    public boolean committed() {
        return !dryRun && (fate == Fate.ALL_KEPT || fate == Fate.PARTLY_KEPT);
    }

    /** "line 7", or "line 7 of b.csv" among several files. */
    public String describeLastRow() {
        return lastRow == null
                ? "the last line"
                : "line " + lastRow.line() + (lastRow.file() == null ? "" : " of " + lastRow.file());
    }
}
