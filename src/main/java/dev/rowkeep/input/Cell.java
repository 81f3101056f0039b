package dev.rowkeep.input;

import dev.rowkeep.sqlite.Value;
import org.jspecify.annotations.Nullable;

/**
 * What the input gives for one column.
 *
 * @param value what would be stored. The column's affinity is already applied, so it can be compared as it is
 * @param alternative another stored value that the cell equals and matches: {@code ''} for an empty cell, the number
 *     for digits in a column without affinity, the text as typed for a date that was respelled
 * @param misfit why the value cannot be written to its column, as a sentence without the column's name; it still
 *     equals the same stored value
 */
public record Cell(
        Value value, @Nullable Value alternative, @Nullable String misfit) {
    public static Cell of(Value value) {
        return new Cell(value, null, null);
    }

    /** Whether the stored value already is what this cell says. */
    public boolean equalsStored(Value stored) {
        return value.equals(stored) || stored.equals(alternative);
    }
}
