package dev.rowkeep.input.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.text.Lines;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells. A line without quotes is simply cut at its separators, and FastCSV parses the others. It
 * keeps no original text and cannot go on after an error, so it is fed one line at a time and started afresh after a
 * broken row.
 */
public final class CsvSplitter {
    /** The parse error of a row whose quote is open at the end of a text in memory. */
    public static final String NEVER_CLOSED = "a quote is never closed";

    private final Lines lines;
    private final LineAtATimeReader feed;
    private final boolean originals;
    private final RowBuilder row = new RowBuilder();
    private @Nullable Iterator<GridRow> parser;

    /**
     * @param atFirstBackslash gives the dialect to go on with, if escapes are still undecided
     * @param originals whether well-formed rows must carry their text too
     */
    public CsvSplitter(Lines lines, Dialect dialect, @Nullable Supplier<Dialect> atFirstBackslash, boolean originals) {
        this.lines = lines;
        this.originals = originals;
        feed = new LineAtATimeReader(lines, dialect, atFirstBackslash);
    }

    /** Splits a text in memory. A quote that is open at its end makes the last row a malformed one. */
    public static List<GridRow> split(String text, long linesAbove, Dialect dialect) {
        Lines lines = new Lines(text, linesAbove);
        CsvSplitter splitter = new CsvSplitter(lines, dialect, null, true);
        List<GridRow> rows = new ArrayList<>();
        try {
            for (GridRow row = splitter.next(); row != null; row = splitter.next()) {
                rows.add(row);
            }
        } catch (Failure openQuote) {
            rows.add(GridRow.malformed(lines.firstNumber(), NEVER_CLOSED, lines.text()));
        }
        return rows;
    }

    /** The next row, blank ones too, or null at the end. Fails if the input ends inside quotes. */
    public @Nullable GridRow next() {
        if (!lines.next()) {
            return null;
        }
        String line = lines.text();
        return feed.isPlain(line) ? splitPlain(line) : parse();
    }

    private GridRow splitPlain(String line) {
        int end = line.length();
        while (end > 0 && (line.charAt(end - 1) == '\n' || line.charAt(end - 1) == '\r')) {
            end--;
        }
        char delimiter = feed.dialect().delimiter();
        row.begin();
        int start = 0;
        for (int stop = line.indexOf(delimiter); stop >= 0; stop = line.indexOf(delimiter, start)) {
            row.add(line.substring(start, stop), false);
            start = stop + 1;
        }
        row.add(line.substring(start, end), false);
        return row.buildRecord();
    }

    private @Nullable GridRow parse() {
        feed.startRecord();
        parser = parser == null ? newParser() : parser;
        try {
            GridRow parsed = parser.hasNext() ? parser.next() : null;
            return feed.hasRefused() ? recover() : parsed;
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

    private GridRow recover() {
        boolean spansLines = lines.lastNumber() > lines.firstNumber() || feed.hasRefused();
        String error = spansLines ? "a quote is not closed where its cell ends" : "text follows a closing quote";
        feed.resumeAfterFirstLine();
        parser = null;
        Dialect dialect = feed.dialect();
        if (dialect.escape() == Dialect.NONE && lines.text().contains("\\" + dialect.quote())) {
            error += "; if \\ escapes quotes, use --escape '\\'";
        } else if (dialect.delimiter() == '\t') {
            error += "; if quotes are plain text here, use --quote none";
        }
        return GridRow.malformed(lines.firstNumber(), error, lines.text());
    }

    private Iterator<GridRow> newParser() {
        return CsvReader.builder()
                .fieldSeparator(feed.dialect().delimiter())
                .quoteCharacter(feed.parserQuote())
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .maxBufferSize(3 * Limits.ROW_LENGTH)
                .build(row, feed)
                .iterator();
    }

    private final class RowBuilder extends AbstractBaseCsvCallbackHandler<GridRow> {
        /** Old DOS programs end a file with Ctrl-Z. */
        private static final String END_OF_FILE = "\u001a";

        private List<String> cells = List.of();
        private List<Field.Kind> kinds = List.of();
        private long quotedCells;
        private boolean blank;
        private int width;

        @Override
        protected void handleBegin(long line) {
            begin();
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            add(new String(buffer, offset, length), quoted);
        }

        void begin() {
            cells = new ArrayList<>(cells.size());
            kinds = List.of();
            quotedCells = 0;
            width = 0;
            blank = true;
        }

        void add(String cell, boolean quoted) {
            int index = width++;
            blank = blank && (quoted ? cell.isEmpty() : cell.isBlank() || cell.equals(END_OF_FILE));
            if (index > Limits.COLUMNS) {
                return;
            }
            cells.add(cell);
            if (quoted) {
                quotedCells |= 1L << Math.min(index, Long.SIZE - 1);
            } else if (feed.dialect().dump() != Dialect.Dump.NONE && cell.equals(Rfc4180Rewriter.NULL)) {
                kinds = kinds.isEmpty() ? new ArrayList<>() : kinds;
                kinds.addAll(Collections.nCopies(index - kinds.size(), Field.Kind.UNTYPED));
                kinds.add(Field.Kind.NULL);
            }
        }

        @Override
        protected GridRow buildRecord() {
            return new GridRow(
                    lines.firstNumber(),
                    lines.lastNumber(),
                    cells,
                    width,
                    kinds,
                    quotedCells,
                    blank,
                    null,
                    originals ? lines.text() : "");
        }
    }
}
