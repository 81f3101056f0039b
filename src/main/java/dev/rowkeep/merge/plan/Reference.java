package dev.rowkeep.merge.plan;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A foreign key whose values a merge translates. The columns are those of the database, not the source.
 *
 * @param parentColumns empty if one of the two files lacks the parent table or one of these columns
 * @param kind null unless the reference holds only in some rows
 */
public record Reference(
        List<Column> columns,
        String parent,
        List<Column> parentColumns,
        @Nullable Kind kind) {
    /** The value of a column, such as owner_type, in the rows whose reference leads to one of several tables. */
    public record Kind(Column column, Value value) {
        String sql() {
            return column.quoted() + " = " + value.literal();
        }

        /** What follows the parent in {@code --reference}. */
        String typed() {
            return ":" + column.name() + "=" + (value instanceof Value.Text text ? text.value() : value.literal());
        }
    }

    public Reference(List<Column> columns, String parent, List<Column> parentColumns) {
        this(columns, parent, parentColumns, null);
    }

    Reference onlyFor(@Nullable Kind other) {
        return new Reference(columns, parent, parentColumns, other);
    }

    public boolean hasParentTable() {
        return !parentColumns.isEmpty();
    }

    public boolean leadsTo(String table) {
        return hasParentTable() && parent.equals(table);
    }

    public boolean overlaps(List<Column> others) {
        return !Collections.disjoint(columns, others);
    }
}
