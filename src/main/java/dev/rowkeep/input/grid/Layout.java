package dev.rowkeep.input.grid;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Where a table's rows are, and what their cells are called.
 *
 * @param header the rows of the header; none if the names come from elsewhere
 * @param linesAbove the lines above the first row of data
 * @param names for each cell of a row; empty for a column that has neither a name nor values
 * @param leastWidth the fewest cells that a row must have
 * @param firstRows the rows of data in the sample
 * @param knownHeader whether the header has names that were expected
 * @param findings what was detected, as phrases for a note
 */
public record Layout(
        List<GridRow> header,
        long linesAbove,
        List<String> names,
        int leastWidth,
        List<GridRow> firstRows,
        boolean knownHeader,
        List<String> findings) {

    /** The header as it was written. Its blank rows stay, or {@code --header-rows} would take rows of data for them. */
    public String headerText() {
        if (header.isEmpty()) {
            return "";
        }
        String text = header.stream().map(GridRow::original).collect(Collectors.joining());
        long filledLines = header.stream()
                .mapToLong(row -> row.lastLine() - row.line() + 1)
                .sum();
        long blankLines = linesAbove - header.get(0).line() + 1 - filledLines;
        return text + (text.endsWith("\r") ? "\r" : "\n").repeat((int) blankLines);
    }

    /** The index of the first cell that has a name. */
    int firstColumn() {
        int index = 0;
        while (index < names.size() - 1 && names.get(index).isEmpty()) {
            index++;
        }
        return index;
    }
}
