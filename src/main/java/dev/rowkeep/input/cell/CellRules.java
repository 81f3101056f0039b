package dev.rowkeep.input.cell;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.Spaces;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How the user wants cells read.
 *
 * @param raw whether values stay as they are spelled, except in a column that {@code --as} names
 * @param decimal null if each column must show it
 * @param dateOrder null if each column must show it
 */
public record CellRules(
        boolean raw,
        boolean trim,
        Set<String> nullMarkers,
        Empty empty,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dateOrder) {

    /** What an empty cell means. */
    public enum Empty {
        NULL,
        KEEP,
        TEXT
    }

    String trimmed(String text) {
        return trim ? Spaces.strip(text) : text;
    }

    /** Whether {@code --null} names the field. A boolean or a blob never counts as a marker. */
    boolean isNullMarker(Field field) {
        return !nullMarkers.isEmpty()
                && switch (field.kind()) {
                    case TRUE, FALSE, NULL, BLOB, TEXT_BYTES -> false;
                    default -> nullMarkers.contains(trimmed(field.text()));
                };
    }
}
