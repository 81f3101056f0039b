package dev.rowkeep.input.csv;

import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.GridTable;
import dev.rowkeep.input.text.Lines;
import java.util.List;

/**
 * The first lines of a file, on which dialects can be tried.
 *
 * @param whole whether the file has no further lines
 */
record Sample(long linesAbove, String text, boolean whole) {
    private static final int MOST_CHARACTERS = 1 << 18;

    /** Starts at the first line with text below those to skip, and stops early if a pipe pauses. */
    static Sample read(Lines lines, int skipped) {
        boolean more = lines.next();
        while (more && (lines.firstNumber() <= skipped || lines.text().isBlank())) {
            more = lines.next();
        }
        long linesAbove = lines.firstNumber() - 1;
        StringBuilder text = new StringBuilder();
        int counted = 0;
        while (more) {
            String line = lines.text();
            if (lines.firstNumber() > linesAbove + 2 && text.length() + line.length() > MOST_CHARACTERS) {
                break;
            }
            text.append(line);
            // Comments at the top may be many, and tell nothing of the table.
            counted += counted == 0 && line.startsWith("#") ? 0 : 1;
            if (counted == GridTable.SAMPLE_ROWS || !lines.arrivesSoon()) {
                break;
            }
            more = lines.next();
        }
        return new Sample(linesAbove, text.toString(), !more);
    }

    /** The rows under a dialect, without the blank ones and one that the sample's end has cut off. */
    List<GridRow> rows(Dialect dialect) {
        List<GridRow> rows = CsvSplitter.split(text, linesAbove, dialect);
        if (!whole
                && rows.size() > 1
                && CsvSplitter.NEVER_CLOSED.equals(rows.get(rows.size() - 1).parseError())) {
            rows.remove(rows.size() - 1);
        }
        rows.removeIf(GridRow::blank);
        return rows;
    }

    boolean contains(String part) {
        return text.contains(part);
    }

    /** With its line end; empty if the sample is. */
    String firstLine() {
        Lines lines = new Lines(text, 0);
        return lines.next() ? lines.text() : "";
    }

    Sample withoutFirstLine() {
        return new Sample(linesAbove + 1, text.substring(firstLine().length()), whole);
    }
}
