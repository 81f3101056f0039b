package dev.rowkeep.device.content;

import dev.rowkeep.failure.Failure;
import java.util.List;

/**
 * What {@code content delete} did. The command prints no count, so the rows are counted before and after.
 *
 * @param rows how many were deleted, or in a dry run would be
 */
public record Deletion(ContentUri uri, long rows, boolean committed) {
    /** The condition is SQL; empty means all that the URI names. */
    public static Deletion run(ProviderClient content, String where, boolean dryRun) {
        long before = count(content, where);
        if (dryRun || before == 0) {
            return new Deletion(content.uri(), before, !dryRun);
        }
        if (!where.isEmpty() && ignoresConditions(content)) {
            throw Failure.device(
                    content.uri() + ": the provider ignores conditions, and would delete every row",
                    "Name one item by adding its id to the URI, or use --all.");
        }
        content.delete(where);
        long left = count(content, where);
        if (left > 0) {
            throw new Failure(
                    left < before ? Failure.Kind.PARTIAL : Failure.Kind.DEVICE,
                    content.uri() + ": the provider kept " + left + " of the " + before + " matching rows",
                    "It may not support deletion here, or may only mark rows as deleted. `rowkeep content query` shows them.");
        }
        return new Deletion(content.uri(), before, true);
    }

    /** A provider that refuses a condition has at least read it. */
    private static boolean ignoresConditions(ProviderClient content) {
        try {
            return count(content, "0=1") > 0;
        } catch (ProviderError refused) {
            return false;
        }
    }

    /** Asks for the id alone where there is one, since text can look like further rows. */
    private static long count(ProviderClient content, String where) {
        try (QueryOutput ids = content.query(new Selection(List.of("_id"), where, ""))) {
            return ids.count();
        } catch (ProviderError noId) {
            try (QueryOutput rows = content.query(new Selection(List.of(), where, ""))) {
                return rows.count();
            }
        }
    }
}
