package dev.rowkeep.diff;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A row that differs. Both versions hold a value for each of {@link TablePair#fields()}. They are fetched on
 * demand, so a change is valid only during the call that it was passed to.
 *
 * @param number its number among its table's changes
 * @param before empty for an inserted row
 * @param after empty for a deleted row
 * @param changed the columns in which an updated row differs
 */
public record RowChange(long number, Kind kind, List<Value> before, List<Value> after, List<Column> changed) {
    public enum Kind {
        INSERTED,
        UPDATED,
        DELETED
    }

    /** The row as NEW has it, or else as OLD had it. */
    public List<Value> latest() {
        return kind == Kind.DELETED ? before : after;
    }

    /** A row's values in these columns, by name. */
    public static Map<String, Value> pick(List<Value> row, List<Column> columns) {
        Map<String, Value> values = new LinkedHashMap<>();
        for (Column column : columns) {
            values.put(column.name(), row.get(column.position()));
        }
        return values;
    }
}
