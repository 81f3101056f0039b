package dev.rowkeep.input.csv;

import dev.rowkeep.input.csv.split.CsvRecords;
import dev.rowkeep.input.csv.split.Dialect;
import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.Source;
import java.util.List;

/**
 * Where a file's rows start, and what their cells are called.
 *
 * @param headerLine the line of the header; 0 without one
 * @param headerText the header as it was written; empty without one
 * @param linesBeforeRows the lines up to the end of the header
 * @param names for each cell of a row; empty for a column that has neither a name nor values
 */
record FileLayout(Dialect dialect, long headerLine, String headerText, long linesBeforeRows, List<String> names) {
    /** Starts a pass at the first row. */
    CsvRecords open(Source source) {
        Lines lines = new Lines(source);
        for (long skipped = 0; skipped < linesBeforeRows; skipped++) {
            lines.next();
        }
        return new CsvRecords(lines, dialect);
    }

    List<String> givenNames() {
        return names.stream().filter(name -> !name.isEmpty()).toList();
    }
}
