package dev.rowkeep.input.csv;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.csv.split.CsvRecord;
import dev.rowkeep.input.csv.split.CsvRecords;
import dev.rowkeep.input.csv.split.Dialect;
import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.Source;
import java.util.ArrayList;
import java.util.List;

/** The first lines of a file, on which dialects can be tried. */
final class Sample {
    private static final int MOST_LINES = 200;
    private static final int MOST_CHARACTERS = 1 << 18;

    private final long linesAbove;
    private final List<String> lines;
    private final String text;
    private final boolean whole;

    private Sample(long linesAbove, List<String> lines, boolean whole) {
        this.linesAbove = linesAbove;
        this.lines = lines;
        this.whole = whole;
        text = String.join("", lines);
    }

    /** Starts at the first line with text below those to skip, and stops early if a pipe pauses. */
    static Sample read(Source source, int skipped) {
        Lines reader = new Lines(source);
        boolean more = reader.next();
        while (more && (reader.firstNumber() <= skipped || reader.text().isBlank())) {
            more = reader.next();
        }
        long linesAbove = reader.firstNumber() - 1;
        List<String> lines = new ArrayList<>();
        int length = 0;
        while (more) {
            String line = reader.text();
            if (lines.size() > 1 && length + line.length() > MOST_CHARACTERS) {
                break;
            }
            lines.add(line);
            length += line.length();
            if (lines.size() == MOST_LINES || !reader.arrivesSoon()) {
                break;
            }
            more = reader.next();
        }
        return new Sample(linesAbove, lines, !more);
    }

    /** Splits a text. A quote that is open at its end makes the last record a damaged one. */
    static List<CsvRecord> parse(String text, Dialect dialect) {
        return parse(text, dialect, true);
    }

    private static List<CsvRecord> parse(String text, Dialect dialect, boolean whole) {
        Lines lines = new Lines("", text);
        CsvRecords parser = new CsvRecords(lines, dialect);
        List<CsvRecord> records = new ArrayList<>();
        try {
            for (CsvRecord record = parser.next(); record != null; record = parser.next()) {
                records.add(record);
            }
        } catch (Failure openQuote) {
            if (whole || records.isEmpty()) {
                records.add(CsvRecord.damaged(lines.firstNumber(), "a quote is never closed"));
            }
        }
        return records;
    }

    /** The records under a dialect. Their lines count from the start of the sample. */
    List<CsvRecord> records(Dialect dialect) {
        return parse(text, dialect, whole);
    }

    boolean isEmpty() {
        return lines.isEmpty();
    }

    boolean contains(String part) {
        return text.contains(part);
    }

    String firstLine() {
        return lines.get(0);
    }

    Sample withoutFirstLine() {
        return new Sample(linesAbove + 1, lines.subList(1, lines.size()), whole);
    }

    /** A record of this sample as it was written. */
    String textOf(CsvRecord record) {
        return String.join("", lines.subList((int) record.line() - 1, (int) record.lastLine()));
    }

    /** The number in the file of a line of this sample. */
    long lineInFile(long line) {
        return linesAbove + line;
    }
}
