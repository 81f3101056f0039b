package dev.rowkeep.device.content;

import dev.rowkeep.failure.Failure;
import java.util.List;

/**
 * Which rows and columns a query asks for.
 *
 * @param columns none for all
 * @param where SQL, or empty
 * @param sort SQL, or empty
 */
public record Selection(List<String> columns, String where, String sort) {
    public Selection {
        requireUsable(columns);
    }

    public static void requireUsable(List<String> columns) {
        for (String column : columns) {
            if (column.isBlank() || column.contains(":")) {
                throw Failure.usage(
                        "'" + column + "' cannot be a column of a provider",
                        "The device's content command takes no empty name, and none with a colon.");
            }
        }
    }

    Selection withColumns(List<String> others) {
        return new Selection(others, where, sort);
    }
}
