package dev.rowkeep.write.model;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.sqlite.Value;
import java.util.List;

/**
 * A write that was refused because other rows hold its unique values.
 *
 * @param address the row that was to be updated; empty for an insert
 * @param written the columns that the write sets
 */
public record Clash(List<Value> address, List<Column> written, List<Holder> holders) {
    public record Holder(Key key, List<Value> address) {}
}
