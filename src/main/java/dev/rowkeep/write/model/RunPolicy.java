package dev.rowkeep.write.model;

import org.jspecify.annotations.Nullable;

/**
 * What to do with the input as a whole.
 *
 * @param missingRows null to leave alone the stored rows that the input does not name
 * @param maxUpdate null if any number of rows may be updated
 * @param commitEvery rows to a transaction; 0 for a single one
 */
public record RunPolicy(
        OnConflict onConflict,
        @Nullable MissingRowPolicy missingRows,
        @Nullable RowLimit maxUpdate,
        boolean defersUnique,
        long commitEvery,
        boolean dryRun) {
    public enum OnConflict {
        ROLLBACK,
        SKIP,
        STOP
    }
}
