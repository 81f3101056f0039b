package dev.rowkeep.write.model;

import java.util.List;

/**
 * A stored row that a key of a conflicting row found.
 *
 * @param columns the key's columns or expressions
 * @param stored what the stored row holds in the columns of interest
 * @param isNew whether this run inserted the row, so that a rollback takes its rowid away again
 */
public record Match(List<String> columns, Identity row, Tuple stored, boolean isNew) {
    public boolean isSameAs(Match other) {
        return columns.equals(other.columns) && row.equals(other.row);
    }

    Match withoutNewRowid() {
        return isNew ? new Match(columns, new Identity(null, row.key()), stored, true) : this;
    }
}
