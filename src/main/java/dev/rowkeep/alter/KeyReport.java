package dev.rowkeep.alter;

import dev.rowkeep.inspect.audit.FaultyRows;
import dev.rowkeep.schema.Key;
import java.util.List;

/**
 * What became of a request for a key.
 *
 * @param rows how many rows the table has
 * @param renumbered how many of them got another rowid
 * @param sql the statements that made the change, or that would
 */
public record KeyReport(
        String table,
        Key.Kind kind,
        List<String> columns,
        State state,
        long rows,
        long renumbered,
        FaultyRows duplicates,
        FaultyRows nulls,
        List<String> sql) {
    public enum State {
        ADDED,
        /** A dry run succeeded. */
        POSSIBLE,
        /** The table had this key already. */
        EXISTS,
        /** Duplicates or NULLs are in the way. */
        REFUSED
    }
}
