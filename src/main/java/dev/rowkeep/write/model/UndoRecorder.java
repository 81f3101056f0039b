package dev.rowkeep.write.model;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;

/** What a run needs of the undo file, which is written in a layer above it. */
public interface UndoRecorder extends AutoCloseable {
    void beforeWriting(Schema schema, Table table);

    void beforeReplacing();

    void beforeIgnoringChecks(Table table);

    /** Called right before each COMMIT, after the checks. A dry run has none. */
    void beforeCommit();

    void afterCommit();

    @Override
    void close();
}
