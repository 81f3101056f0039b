package dev.rowkeep.merge;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.write.model.Outcome;
import java.util.List;

/** Follows a merge. An outcome is provisional until the summary says that it was committed. */
public interface MergeListener {
    void beforeWriting(Schema schema, Table table);

    /** Positions count the outcomes from 0. */
    void outcome(long position, Outcome outcome, MergedRow row);

    /** The total grows as each source is reached. */
    void progress(long rows, long total);

    /** The full-text indexes that the merge has rebuilt are named. */
    void beforeCommit(List<String> rebuiltIndexes);

    void afterCommit();
}
