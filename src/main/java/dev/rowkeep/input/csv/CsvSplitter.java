package dev.rowkeep.input.csv;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.text.Lines;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells, in every dialect. It reads no further than the row at hand, so that a pipe's rows arrive at
 * once, each row keeps its text, and a broken row costs only its first line.
 */
public final class CsvSplitter {
    /** The parse error of a row whose quote is open at the end of a text in memory. */
    public static final String NEVER_CLOSED = "a quote is never closed";

    private static final String DUMP_NULL = "\\N";
    private static final String DUMP_ESCAPES = "bfnrtv0Z";
    private static final String DUMP_ESCAPED = "\b\f\n\r\t\u000b\0\u001a";
    /** Old DOS programs end a file with Ctrl-Z. */
    private static final String END_OF_FILE = "\u001a";

    private final Lines lines;
    private final boolean originals;
    private @Nullable Supplier<Dialect> atFirstBackslash;
    private Dialect dialect;
    /** A quote that is open at the start of any line up to this one is known to end in an error there. */
    private long brokenLine;

    private String line = "";
    private int position;
    /** Where the line's LF, CRLF or CR starts. */
    private int lineEnd;

    private int usualWidth;

    /**
     * @param atFirstBackslash gives the dialect to go on with, if escapes are still undecided
     * @param originals whether well-formed rows must carry their text too
     */
    public CsvSplitter(Lines lines, Dialect dialect, @Nullable Supplier<Dialect> atFirstBackslash, boolean originals) {
        this.lines = lines;
        this.dialect = dialect;
        this.atFirstBackslash = atFirstBackslash;
        this.originals = originals;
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
        startLine(false);
        if (dialect.dump() == Dialect.Dump.ESCAPES && lineEnd == 2 && line.startsWith("\\.")) {
            position = lineEnd; // PostgreSQL's mark for the end of the data is read as a blank line.
        }
        List<String> cells = new ArrayList<>(usualWidth);
        List<Field.Kind> kinds = dialect.dump() == Dialect.Dump.NONE ? List.of() : new ArrayList<>();
        long quotedCells = 0;
        boolean blank = true;
        int width = 0;
        skipPadding();
        do {
            boolean quoted = isAt(dialect.quote());
            boolean startsAsNull = dialect.dump() != Dialect.Dump.NONE && line.startsWith(DUMP_NULL, position);
            String cell = quoted ? readQuoted() : readBare();
            if (cell == null) {
                return recover("a quote is not closed where its cell ends");
            }
            quoted = quoted || (dialect.escape() != Dialect.NONE && needsProtection(cell));
            blank = blank && (quoted ? cell.isEmpty() : cell.isBlank() || cell.equals(END_OF_FILE));
            if (width <= Limits.COLUMNS) {
                cells.add(cell);
                quotedCells |= quoted ? 1L << Math.min(width, Long.SIZE - 1) : 0;
                if (startsAsNull && cell.equals(DUMP_NULL)) {
                    kinds.addAll(Collections.nCopies(width - kinds.size(), Field.Kind.UNTYPED));
                    kinds.add(Field.Kind.NULL);
                }
            }
            width++;
        } while (passSeparator());
        if (position < lineEnd) {
            return recover(
                    lines.lastNumber() > lines.firstNumber()
                            ? "a quote is not closed where its cell ends"
                            : "text follows a closing quote");
        }
        usualWidth = cells.size();
        String original = originals ? lines.text() : "";
        return new GridRow(
                lines.firstNumber(), lines.lastNumber(), cells, width, kinds, quotedCells, blank, null, original);
    }

    private void startLine(boolean inQuotes) {
        line = lines.lastText();
        position = 0;
        lineEnd = line.length();
        while (lineEnd > 0 && (line.charAt(lineEnd - 1) == '\n' || line.charAt(lineEnd - 1) == '\r')) {
            lineEnd--;
        }
        if (atFirstBackslash != null && line.indexOf('\\') >= 0) {
            dialect = inQuotes ? atFirstBackslash.get().withQuote(dialect.quote()) : atFirstBackslash.get();
            atFirstBackslash = null;
        }
    }

    /** Blanks between a closing quote and the separator are padding in every dialect. */
    private boolean passSeparator() {
        while (!isAt(dialect.delimiter())) {
            if (!isAt(' ') && !isAt('\t')) {
                return false;
            }
            position++;
        }
        position++;
        // Aligned columns may end in spaces, which start no further cell.
        return !(skipPadding() && dialect.delimiter() == ' ' && position == lineEnd);
    }

    /** Returns whether the dialect has padding. */
    private boolean skipPadding() {
        boolean padded = dialect.padding() != Dialect.Padding.NONE;
        while (padded && isAt(' ')) {
            position++;
        }
        return padded;
    }

    /** Reads up to a separator or the line's end. Null if the row may not go on to the next line. */
    private @Nullable String readBare() {
        String cell;
        if (dialect.escape() == Dialect.NONE) {
            int start = position;
            int separator = line.indexOf(dialect.delimiter(), start);
            position = separator < 0 ? lineEnd : separator;
            cell = line.substring(start, position);
        } else {
            StringBuilder text = new StringBuilder();
            while (position < lineEnd && !isAt(dialect.delimiter())) {
                text.append(readCharacter());
                // In a dump, an escaped line end is part of the cell.
                if (position == line.length() && position > lineEnd && lines.extend()) {
                    if (lines.lastNumber() <= brokenLine) {
                        return null;
                    }
                    startLine(false);
                }
            }
            cell = text.toString();
        }
        return dialect.padding() == Dialect.Padding.AROUND ? cell.stripTrailing() : cell;
    }

    /** Reads from an opening quote to the closing one. Null if the row may not go on to the next line. */
    private @Nullable String readQuoted() {
        char quote = dialect.quote();
        int start = position + 1;
        position = line.indexOf(quote, start) + 1;
        if (position > 0 && !isAt(quote) && dialect.escape() == Dialect.NONE) {
            return line.substring(start, position - 1);
        }
        StringBuilder cell = new StringBuilder();
        position = start;
        while (true) {
            if (position == line.length()) {
                if (lines.lastNumber() < brokenLine) {
                    return null;
                }
                continueInQuotes();
            } else if (!isAt(quote)) {
                cell.append(readCharacter());
            } else if (++position < lineEnd && isAt(quote)) {
                cell.append(line.charAt(position++));
            } else {
                return cell.toString();
            }
        }
    }

    private void continueInQuotes() {
        if (!lines.extend()) {
            throw Failure.input(
                    lines.place() + ": a quote in this row is never closed",
                    "Close it, or check that the input is complete. If quotes are plain text here, use --quote none.");
        }
        startLine(true);
    }

    /** Reads a character, or an escape and the character that it protects. */
    private char readCharacter() {
        char letter = line.charAt(position++);
        if (letter != dialect.escape() || letter == Dialect.NONE || position == line.length()) {
            return letter;
        }
        char next = line.charAt(position);
        boolean dump = dialect.dump() == Dialect.Dump.ESCAPES;
        int control = dump ? DUMP_ESCAPES.indexOf(next) : -1;
        boolean special = next == dialect.quote() || next == letter || next == dialect.delimiter();
        if (control < 0 && !special && (!dump || Character.isLetter(next))) {
            return letter; // Before anything else the escape is itself, as in C:\temp.
        }
        position++;
        return control < 0 ? next : DUMP_ESCAPED.charAt(control);
    }

    /** A cell in which escapes do the work of quotes counts as quoted. */
    private boolean needsProtection(String cell) {
        return cell.indexOf(dialect.delimiter()) >= 0 || cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0;
    }

    private boolean isAt(char letter) {
        return position < lineEnd && line.charAt(position) == letter;
    }

    /** Goes back to the line after a broken row's first. No row may span its lines again, which would take quadratic time. */
    private GridRow recover(String error) {
        brokenLine = Math.max(brokenLine, lines.lastNumber());
        lines.keepFirst();
        String advice = "";
        if (dialect.escape() == Dialect.NONE && lines.text().contains("\\" + dialect.quote())) {
            advice = "; if \\ escapes quotes, use " + ShellCommand.option("--escape", "\\");
        } else if (dialect.delimiter() == '\t') {
            advice = "; if quotes are plain text here, use --quote none";
        }
        return GridRow.malformed(lines.firstNumber(), error + advice, lines.text());
    }
}
