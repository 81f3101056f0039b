package dev.rowkeep.input;

import dev.rowkeep.failure.Failure;

/** How large the parts of an input may be. They keep memory bounded whatever the input holds. */
public final class Limits {
    /** Characters in one row, and so in one value. */
    public static final int ROW_LENGTH = 32_000_000;

    /** What SQLite allows unless it was built otherwise. See https://sqlite.org/limits.html#max_column. */
    public static final int COLUMNS = 2000;

    /** As in SQLite's own JSON functions. See https://sqlite.org/json1.html#compatibility. */
    public static final int JSON_DEPTH = 1000;

    private Limits() {}

    public static Failure rowTooLong(Place place) {
        return Failure.input(
                place + ": the row is longer than the limit of " + ROW_LENGTH / 1_000_000 + " million characters",
                "Look for a quote that is never closed, or for missing line ends.");
    }

    public static Failure tooManyColumns(Place place) {
        return Failure.input(
                place + ": there are more columns than SQLite's limit of " + COLUMNS,
                "Split the data over several tables, or look for missing line ends.");
    }
}
