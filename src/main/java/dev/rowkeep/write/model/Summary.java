package dev.rowkeep.write.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended. A dry run has the summary that the real run would have.
 *
 * @param table empty for a run over several tables
 * @param keptOutcomes how many outcomes were committed, counted in the order in which they were reported; the rest were undone
 * @param lastFile the file of that last line, where the input has several
 * @param lastLine where only the input's beginning was kept, the line of its last row; else {@link Outcome#NO_LINE}
 * @param remarks sentences on what else was done, such as creating the table
 */
public record Summary(
        String table,
        Tally tally,
        Fate fate,
        boolean dryRun,
        long keptOutcomes,
        @Nullable String lastFile,
        long lastLine,
        List<String> remarks) {
    public Summary(
            String table,
            Tally tally,
            Fate fate,
            boolean dryRun,
            long keptOutcomes,
            long lastLine,
            List<String> remarks) {
        this(table, tally, fate, dryRun, keptOutcomes, null, lastLine, remarks);
    }
    /** What became of the rows. */
    public enum Fate {
        ALL_KEPT,
        PARTLY_KEPT,
        /** Conflicts, and nothing was written. */
        REFUSED,
        /** No conflict, but no reason to commit either. */
        NOTHING_TO_KEEP
    }

    /** The summary of a run that any conflict rolls back. */
    public static Summary allOrNothing(String table, Tally tally, boolean dryRun) {
        return tally.conflicts() == 0
                ? new Summary(table, tally, Fate.ALL_KEPT, dryRun, tally.total(), Outcome.NO_LINE, List.of())
                : new Summary(table, tally, Fate.REFUSED, dryRun, 0, Outcome.NO_LINE, List.of());
    }

    public boolean committed() {
        return !dryRun && (fate == Fate.ALL_KEPT || fate == Fate.PARTLY_KEPT);
    }
}
