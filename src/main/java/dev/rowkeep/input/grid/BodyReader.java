package dev.rowkeep.input.grid;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.column.NameIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over the rows below the header. It passes over blank rows, comments and repeated headers, and stops at a second table or marks its rows as malformed. */
final class BodyReader {
    private static final char BYTE_ORDER_MARK = '\ufeff';
    private static final int MOST_TITLES = 10;

    private final GridTable table;
    private final Layout layout;
    private final Grid.Reader reader;
    private final Remarks remarks;
    private final int firstColumn;
    private final WordSet headerCells;
    /** The rows that {@link #peek} has read and {@link #next} has not given yet. */
    private final List<GridRow> ahead = new ArrayList<>();

    private @Nullable GridRow previous;

    /** The first line of the titles or rows that follow the last gap; 0 once a row of data has followed them. */
    private long lineAfterGap;

    /** The line of a second table's header; 0 until one is found. */
    private long secondHeaderLine;

    private boolean lastDataFollowedGap = true;
    private boolean inRepeatedHeader;

    /** Whether any row has resembled the header. Until then, the search for a second table need not test that again. */
    private boolean sawHeaderWords;

    BodyReader(GridTable table, boolean originals, Remarks remarks) {
        this.table = table;
        this.remarks = remarks;
        layout = table.layout();
        reader = table.grid().read(layout.linesAbove(), table.lastLine(), originals);
        firstColumn = layout.firstColumn();
        headerCells = new WordSet(
                layout.header().isEmpty() ? List.of() : layout.header().get(0).cells());
    }

    /** A line that starts like a comment but fits the table is data, and so is "#12,short", which is a broken row. */
    static boolean isComment(GridRow row, int width) {
        if (row.width() == 1 && width > 1 && row.cell(0).equals("```")) {
            return true; // The end of a table that was copied from Markdown.
        }
        if (row.width() == width || !row.startsLikeComment()) {
            return false;
        }
        String start = row.isMalformed() ? row.original() : row.cell(0);
        return start.matches("(?s)(#|//)([#/ \t].*)?")
                || (row.width() == 1 && start.matches("(#|//)(\\p{L}+[ :=].*|[-=*]+)"));
    }

    /** The next row, or null at the end. */
    @Nullable
    GridRow next() {
        GridRow row = ahead.isEmpty() ? read() : ahead.remove(0);
        if (row == null) {
            return null;
        }
        if (secondHeaderLine == 0
                && !table.rules().keepsEveryRow()
                && !layout.header().isEmpty()) {
            lookForSecondTable(row);
        }
        previous = row;
        return secondHeaderLine == 0 ? row : asPartOfSecondTable(row);
    }

    /** The row that {@link #next} will give. */
    @Nullable
    GridRow peek() {
        return peek(0);
    }

    private @Nullable GridRow peek(int index) {
        while (ahead.size() <= index) {
            GridRow row = read();
            if (row == null) {
                return null;
            }
            ahead.add(row);
        }
        return ahead.get(index);
    }

    private @Nullable GridRow read() {
        GridRow row = reader.next();
        while (row != null && passesOver(row)) {
            row = reader.next();
        }
        return row;
    }

    boolean arrivesSoon() {
        return !ahead.isEmpty() || reader.arrivesSoon();
    }

    double fractionRead() {
        return reader.fractionRead();
    }

    private boolean passesOver(GridRow row) {
        if (row.blank()) {
            // In a file of one column, "" is the only way to write an empty cell.
            return !(layout.names().size() == 1 && row.hasQuotes());
        }
        if (table.rules().keepsEveryRow()) {
            return false;
        }
        boolean fits = row.width() >= layout.leastWidth()
                && row.width() <= layout.names().size();
        if (!fits && isComment(row, layout.names().size())) {
            remarks.noteOnce(
                    row.line(), "is a comment, and is passed over like any later one; --skip-last 0 keeps every row");
            return true;
        }
        boolean resembles = resemblesHeader(row);
        sawHeaderWords |= resembles;
        inRepeatedHeader = inRepeatedHeader
                ? layout.header().stream().anyMatch(header -> hasCellsOf(row, header))
                : resembles && repeatsHeader(row) && !table.key().areStored(row);
        if (inRepeatedHeader) {
            remarks.noteOnce(
                    row.line(),
                    "repeats the header, and is passed over like any later repeat; --skip-last 0 keeps every row");
        }
        return inRepeatedHeader;
    }

    /** The quick test that every row takes. */
    private boolean resemblesHeader(GridRow row) {
        String first = row.cell(firstColumn);
        return (!first.isEmpty() && first.charAt(0) == BYTE_ORDER_MARK)
                || headerCells.contains(first)
                || headerCells.contains(row.cell(firstColumn + 1));
    }

    /** A lone word may well be a value too, and a first row of values may well come twice. */
    private boolean repeatsHeader(GridRow row) {
        if (layout.header().isEmpty()) {
            return false;
        }
        GridRow header = layout.header().get(0);
        return hasCellsOf(row, header)
                && (row.cell(0).indexOf(BYTE_ORDER_MARK) == 0
                        || (header.filled() > 1 && (table.hasCertainHeader() || standsOut(header))));
    }

    private boolean standsOut(GridRow header) {
        return Shapes.looksLikeNames(header)
                && layout.firstRows().stream()
                        .noneMatch(row ->
                                row.cells().stream().anyMatch(headerCells::contains) && !hasCellsOf(row, header));
    }

    private static boolean hasCellsOf(GridRow row, GridRow header) {
        return row.filledWidth() == header.filledWidth()
                && IntStream.range(0, row.filledWidth()).allMatch(index -> {
                    // The mark of a joined file stands before the first quote, and so keeps it from being one.
                    String cell = row.cell(index).replaceFirst("^\ufeff([\"'])(.*)\\1$", "$2");
                    return NameIndex.folded(cell).equals(NameIndex.folded(header.cell(index)));
                });
    }

    private void lookForSecondTable(GridRow row) {
        if (previous == null) {
            lastDataFollowedGap = false;
            return;
        }
        boolean title = row.width() == 1 && layout.leastWidth() > 1;
        if (lineAfterGap == 0 && (title || row.followsGapAfter(previous))) {
            lineAfterGap = row.line();
        }
        // In a file with a blank line after every row, a gap means nothing.
        boolean afterGap = lineAfterGap > 0 && !lastDataFollowedGap;
        if (lineAfterGap > 0 && row.filled() == 1) {
            if (afterGap && lineAfterGap == row.line() && table.rules().skipsConflicts()) {
                lookBelowTitles();
            }
            return;
        }
        if ((afterGap || (sawHeaderWords && resemblesHeader(row))) && startsSecondTable(row, afterGap, 0)) {
            if (!table.rules().skipsConflicts()) {
                throw secondTableFailure(row);
            }
            secondHeaderLine = row.line();
        }
        lastDataFollowedGap = lineAfterGap > 0;
        lineAfterGap = 0;
    }

    /** A run that goes on after conflicts would otherwise keep the second table's titles as rows of the first. */
    private void lookBelowTitles() {
        for (int index = 0; index < MOST_TITLES && layout.leastWidth() > 1; index++) {
            GridRow row = peek(index);
            if (row == null || row.filled() != 1) {
                secondHeaderLine = row != null && startsSecondTable(row, true, index + 1) ? row.line() : 0;
                return;
            }
        }
    }

    /** @param next the index of the following row among those that {@link #next} has not given */
    private boolean startsSecondTable(GridRow row, boolean afterGap, int next) {
        boolean fits = row.width() <= layout.names().size()
                && (row.width() >= layout.leastWidth() || table.rules().pad());
        // Rows of another width are conflicts anyway.
        return (fits || !table.rules().skipsConflicts())
                && !table.key().areStored(row)
                && table.secondTable(row.line()).startsAt(row, afterGap, () -> peek(next));
    }

    private Failure secondTableFailure(GridRow header) {
        long linesLeft = table.countFilledLinesFrom(lineAfterGap > 0 ? lineAfterGap : header.line());
        return Failure.input(
                new Place(table.name(), header.line()) + " starts a second table, with "
                        + Place.excerpt(String.join(", ", header.cells().subList(0, header.filledWidth()))),
                "Read the first table with " + ShellCommand.option("--skip-last", linesLeft) + ", or the second with "
                        + ShellCommand.option("--skip-lines", header.line() - 1)
                        + ". If it is all one table, use --skip-last 0.");
    }

    private GridRow asPartOfSecondTable(GridRow row) {
        return GridRow.malformed(
                row.line(),
                "the row belongs to a second table; read that with "
                        + ShellCommand.option("--skip-lines", secondHeaderLine - 1)
                        + ", or all as one table with --skip-last 0",
                row.original());
    }
}
