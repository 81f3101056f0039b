package dev.rowkeep.input.csv.split;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of a CSV file, before it is tied to columns.
 *
 * @param width the number of its cells, of which no more than a table can hold are kept
 * @param blank whether it has nothing but separators and bare spaces
 * @param quoted whether any cell is in quotes
 * @param damage why it could not be split; it then has no cells
 */
public record CsvRecord(
        long line,
        long lastLine,
        List<String> cells,
        int width,
        boolean blank,
        boolean quoted,
        @Nullable String damage) {

    public static CsvRecord damaged(long line, String damage) {
        return new CsvRecord(line, line, List.of(), 0, false, false, damage);
    }
}
