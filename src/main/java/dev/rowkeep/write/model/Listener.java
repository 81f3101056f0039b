package dev.rowkeep.write.model;

import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import org.jspecify.annotations.Nullable;

/** Follows a run of any command that writes rows. Only the run's {@link Summary} tells which outcomes were committed. */
public interface Listener {
    /** Whether {@link #rejected} needs {@link Row#original()}. */
    default boolean wantsOriginals() {
        return false;
    }

    /** Called once, before the first row is read. */
    default void start(RowSource source) {}

    /** Called once for each table that the run writes directly, inside the transaction and before its first write. */
    default void beforeWriting(Schema schema, Table table) {}

    /**
     * Positions follow the input's order, but a row that waited for its parent arrives late.
     *
     * @param file the row's file, where the input has several
     */
    void outcome(long position, @Nullable String file, Outcome outcome);

    /** Like {@link #outcome}, in a run over several tables. The name is "" where it is not known. */
    default void outcomeIn(String table, long position, Outcome outcome) {
        outcome(position, null, outcome);
    }

    /** The input row behind a conflict. */
    void rejected(Row row);

    void progress(long rows);

    /** Like {@link #progress(long)}, in a run that has no {@link RowSource} to ask. The fraction is 0 if the input's size is unknown. */
    default void progress(long rows, double fractionRead) {
        progress(rows);
    }

    /** Called before each commit and at the end, so that a full disk here is noticed while a rollback is possible. */
    void publishRejects();

    /** Called right before each COMMIT, after the checks. A dry run has none. */
    default void beforeCommit() {}

    default void afterCommit() {}
}
