package dev.rowkeep.write.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to do with the stored rows that the input does not name.
 *
 * @param mark the values to set in each of them, by column, as the user typed them; null to delete them
 * @param cascade whether foreign key actions may change other rows
 * @param where an SQL condition on the stored rows that may be deleted or marked; null for all
 * @param within the columns that name a parent, if only the children of the input's parents may be missing
 */
public record MissingRowPolicy(
        @Nullable Map<String, String> mark,
        boolean cascade,
        @Nullable String where,
        List<String> within,
        @Nullable RowLimit limit) {
    /** The option that asked for this, for messages. */
    public String option() {
        return mark == null ? "--delete-missing" : "--mark-missing";
    }

    public String verb() {
        return mark == null ? "delete" : "mark";
    }
}
