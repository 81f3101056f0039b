package dev.rowkeep.merge.plan;

import dev.rowkeep.schema.Column;
import java.util.Collections;
import java.util.List;

/**
 * A foreign key whose values a merge translates. The columns are those of the database, not the source.
 *
 * @param parentColumns empty if one of the two files lacks the parent table or one of these columns
 */
public record Reference(List<Column> columns, String parent, List<Column> parentColumns) {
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
