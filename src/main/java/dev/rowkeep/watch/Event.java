package dev.rowkeep.watch;

import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.SchemaChange;
import dev.rowkeep.sqlite.Value;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One difference between two looks at a database. */
public sealed interface Event {
    record SchemaEvent(SchemaChange change) implements Event {}

    /**
     * A row that was inserted, updated or deleted.
     *
     * @param rowid null in a WITHOUT ROWID table
     * @param uri the row's address, if it is in a ContentProvider
     * @param key the primary key, or else the first unique key; empty if there is neither
     * @param before all columns of a deleted row, and the changed ones of an updated row
     * @param after all columns of an inserted row, and the changed ones of an updated row
     */
    record RowEvent(
            String table,
            RowChange.Kind kind,
            @Nullable Long rowid,
            @Nullable String uri,
            Map<String, Value> key,
            Map<String, Value> before,
            Map<String, Value> after)
            implements Event {
        /** The columns of an inserted or deleted row. */
        public Map<String, Value> values() {
            return kind == RowChange.Kind.DELETED ? before : after;
        }
    }
}
