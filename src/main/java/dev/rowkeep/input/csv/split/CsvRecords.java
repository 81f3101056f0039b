package dev.rowkeep.input.csv.split;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.text.Lines;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells. FastCSV does the splitting, but it keeps no original text and cannot go on after an error,
 * so it is fed one line at a time and started afresh after a broken row.
 */
public final class CsvRecords {
    private final Lines lines;
    private final Dialect dialect;
    private LineFeed feed;
    private Iterator<CsvRecord> parser;

    /** A quote that is open at the start of any line up to this one is known to end in an error there. */
    private long brokenLine;

    public CsvRecords(Lines lines, Dialect dialect) {
        this.lines = lines;
        this.dialect = dialect;
        feed = new LineFeed(lines, dialect, 0);
        parser = parse(feed, lines, dialect);
    }

    /** The next record, blank ones too, or null at the end. Fails if the input ends inside quotes. */
    public @Nullable CsvRecord next() {
        feed.startRecord();
        try {
            return parser.hasNext() ? parser.next() : null;
        } catch (CsvParseException error) {
            if (error.getCause() instanceof Failure unreadable) {
                throw unreadable;
            }
            if (error.getCause() instanceof Error fatal) {
                throw fatal;
            }
            if (feed.hasEnded()) {
                throw Failure.input(
                                lines.place() + ": a quote in this row is never closed",
                                "Close it, or check that the input is complete. If quotes are plain text here, use --quote none.")
                        .causedBy(error);
            }
            return recover();
        }
    }

    /** The text of the last record, with its line end. */
    public String original() {
        return lines.text();
    }

    public boolean arrivesSoon() {
        return lines.arrivesSoon();
    }

    public double share() {
        return lines.share();
    }

    private CsvRecord recover() {
        boolean spansLines = lines.lastNumber() > lines.firstNumber() || feed.hasRefused();
        String damage = spansLines ? "a quote is not closed where its cell ends" : "text follows a closing quote";
        brokenLine = Math.max(brokenLine, lines.lastNumber());
        lines.keepFirst();
        feed = new LineFeed(lines, dialect, brokenLine);
        parser = parse(feed, lines, dialect);
        boolean escapes = dialect.escape() == Dialect.NONE && lines.text().contains("\\" + dialect.quote());
        return CsvRecord.damaged(
                lines.firstNumber(), damage + (escapes ? "; if \\ escapes quotes, use --escape '\\'" : ""));
    }

    private static Iterator<CsvRecord> parse(LineFeed feed, Lines lines, Dialect dialect) {
        return CsvReader.builder()
                .fieldSeparator(dialect.delimiter())
                .quoteCharacter(dialect.quote())
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .maxBufferSize(3 * Limits.ROW_LENGTH)
                .build(new Collector(lines), feed)
                .iterator();
    }

    private static final class Collector extends AbstractBaseCsvCallbackHandler<CsvRecord> {
        /** Old DOS programs end a file with Ctrl-Z. */
        private static final String END_OF_FILE = "\u001a";

        private final Lines lines;
        private List<String> cells = List.of();
        private boolean blank;
        private boolean anyQuoted;

        Collector(Lines lines) {
            this.lines = lines;
        }

        @Override
        protected void handleBegin(long line) {
            cells = new ArrayList<>(cells.size());
            blank = true;
            anyQuoted = false;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            String cell = length == 0 ? "" : new String(buffer, offset, length);
            blank = blank && (quoted ? cell.isEmpty() : cell.isBlank() || cell.equals(END_OF_FILE));
            anyQuoted |= quoted;
            if (index <= Limits.COLUMNS) {
                cells.add(cell);
            }
        }

        @Override
        protected CsvRecord buildRecord() {
            return new CsvRecord(
                    lines.firstNumber(), lines.lastNumber(), cells, getFieldCount(), blank, anyQuoted, null);
        }
    }
}
