package dev.rowkeep.schema;

import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;

/**
 * A reference from a child table to a parent, which may be missing.
 *
 * @param id its number in {@code PRAGMA foreign_key_list} and {@code foreign_key_check}
 * @param parentColumns as declared, or else the parent's primary key; empty if there is neither
 * @param namesParentColumns true for REFERENCES parent(columns), false for a bare REFERENCES parent
 */
public record ForeignKey(
        int id,
        String child,
        List<String> columns,
        String parent,
        List<String> parentColumns,
        boolean namesParentColumns,
        Action onUpdate,
        Action onDelete,
        boolean deferred) {

    public enum Action {
        NO_ACTION,
        RESTRICT,
        SET_NULL,
        SET_DEFAULT,
        CASCADE;

        /** Whether the action changes or deletes the child rows. */
        public boolean changesChildren() {
            return this != NO_ACTION && this != RESTRICT;
        }

        public String sql() {
            return name().replace('_', ' ');
        }
    }

    /** SQL that compares each parent column with its child column. The prefixes name the two rows, as "p." does. */
    public String joinSql(String parentPrefix, String childPrefix) {
        return Sql.join(
                columns.size(),
                i -> parentPrefix + Sql.quote(parentColumns.get(i)) + " = " + childPrefix + Sql.quote(columns.get(i)),
                " AND ");
    }

    /** Whether either of its actions changes or deletes the child rows. */
    public boolean changesChildren() {
        return onDelete.changesChildren() || onUpdate.changesChildren();
    }

    public boolean refersTo(String table) {
        return Sql.sameName(parent, table);
    }
}
