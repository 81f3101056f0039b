package dev.rowkeep.write.model;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;

/** What a run needs of the undo file, which is written in a layer above it. */
public interface UndoRecorder extends AutoCloseable {
    /** For a run without an undo file. */
    UndoRecorder NONE = new UndoRecorder() {};

    /** Call this for each table that the run writes directly, before its first write and outside any savepoint. */
    default void beforeWriting(Schema schema, Table table) {}

    /** Like {@link #beforeWriting}, for a step that only inserts and updates. */
    default void beforeUpserting(Schema schema, Table table) {}

    /** Call this, outside any savepoint, before a user's SQL that may delete rows by REPLACE. */
    default void beforeReplacing() {}

    /** Call this before a table gets a temporary value that breaks a CHECK, since an undo passes back through it. */
    default void beforeIgnoringChecks(Table table) {}

    /** Called right before each COMMIT, after the checks. A dry run has none. */
    default void beforeCommit() {}

    default void afterCommit() {}

    @Override
    default void close() {}
}
