package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a run, and their upsert. This is all that a run sees of the fast paths. */
public interface RowPipeline extends RowUpserter, AutoCloseable {
    /** The next row of the input, or null at its end. */
    @Nullable
    Row next();

    /** Whether it is known, without reading the table, that each stored value of the key is its own {@code NormalizedKey}. */
    default boolean knowsKeyIsNormalized(List<Column> key) {
        return false;
    }

    /** Finishes the writes of all rows whose outcome has been given. Call this before a commit, or to read the table. */
    default void flush() {}

    /**
     * Drops whatever was read ahead from the table, and ends any other work on the database in the background. Call this
     * after another program's write, and before the last commit.
     */
    default void stopWorkingAhead() {}

    @Override
    default void close() {}
}
