package dev.rowkeep.diff;

import dev.rowkeep.failure.Counts;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One way in which the schemas differ.
 *
 * @param type "table", "column", "index", "view", "trigger" or "pragma"
 * @param name for a column, after its table and a dot
 * @param table the table or view that it is or belongs to; null for a pragma
 * @param before its definition or value in OLD; null if it was added
 * @param after its definition or value in NEW; null if it was removed
 * @param rows how many rows a table that was added or removed has; else 0
 */
public record SchemaChange(
        String type,
        String name,
        @Nullable String table,
        @Nullable String before,
        @Nullable String after,
        long rows) {
    public enum Kind {
        ADDED,
        REMOVED,
        CHANGED
    }

    public Kind kind() {
        if (before == null) {
            return Kind.ADDED;
        }
        return after == null ? Kind.REMOVED : Kind.CHANGED;
    }

    /** "index by_name was added" */
    public String describe() {
        return type + " " + name + " was " + kind().name().toLowerCase(Locale.ROOT)
                + (rows == 0 ? "" : " with " + Counts.plural(rows, "row"));
    }
}
