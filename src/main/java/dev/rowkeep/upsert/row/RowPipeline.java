package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Row;
import org.jspecify.annotations.Nullable;

/** The rows of a run, and their upsert. This is all that a run sees of the fast paths. */
public interface RowPipeline extends RowUpserter, AutoCloseable {
    /** The next row of the input, or null at its end. */
    @Nullable
    Row next();

    /** Finishes the writes of all rows whose outcome has been given. Call this before a commit, or to read the table. */
    default void flush() {}

    /** Drops whatever was read ahead from the table. Call this after another program's write, and after the last row. */
    default void stopWorkingAhead() {}

    @Override
    default void close() {}
}
