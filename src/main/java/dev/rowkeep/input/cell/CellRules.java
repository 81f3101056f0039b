package dev.rowkeep.input.cell;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.Interpretations;
import dev.rowkeep.input.notation.LocalNotation;
import dev.rowkeep.input.notation.Spaces;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How the user wants cells read.
 *
 * @param raw whether values stay as they are spelled, except in a column that {@code --as} names
 * @param decimal null if each file must show it
 * @param dateOrder null if each file must show it
 */
public record CellRules(
        boolean raw,
        boolean trim,
        Set<String> nullMarkers,
        Empty empty,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dateOrder,
        @Nullable LocalNotation locale) {

    /** What an empty cell means. */
    public enum Empty {
        NULL,
        KEEP,
        TEXT
    }

    Optional<LocalNotation> findLocale() {
        return Optional.ofNullable(locale);
    }

    /** The date in ISO spelling under each order of day and month. Its month may be in English or the locale's language. */
    Interpretations<DateOrder> interpretDate(String text) {
        return Dates.interpret(locale == null ? text : locale.toEnglish(text));
    }

    boolean isDate(String text) {
        return Dates.isDate(locale == null ? text : locale.toEnglish(text));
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
