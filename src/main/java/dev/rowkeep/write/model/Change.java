package dev.rowkeep.write.model;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;

/** One column of an updated row. */
public record Change(Column column, Value from, Value to) {
    public static Tuple newValues(List<Change> changes) {
        List<Column> columns = new ArrayList<>(changes.size());
        List<Value> values = new ArrayList<>(changes.size());
        for (Change change : changes) {
            columns.add(change.column());
            values.add(change.to());
        }
        return new Tuple(columns, values);
    }

    /** "qty = 3 becomes 4", for messages. */
    public String describe() {
        return column.name() + " = " + Tuple.abridge(from) + " becomes " + Tuple.abridge(to);
    }
}
