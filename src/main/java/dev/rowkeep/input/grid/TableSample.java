package dev.rowkeep.input.grid;

import static dev.rowkeep.input.grid.Shapes.countNames;
import static dev.rowkeep.input.grid.Shapes.hasLabel;
import static dev.rowkeep.input.grid.Shapes.looksLikeNames;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The first rows of a grid, divided at the row that is most likely the header.
 *
 * @param preamble the titles and comments above it
 * @param first the header, or the first row of a table without one
 * @param below the rows under it, without blank ones and comments
 * @param matches how many of the expected names {@code first} has
 */
public record TableSample(List<GridRow> preamble, GridRow first, List<GridRow> below, int matches) {
    /** @param rows at least one, and none blank */
    public static TableSample of(List<GridRow> rows, LayoutRules rules, Predicate<String> known) {
        int top = rules.searchesHeader() ? new HeaderSearch(rows, known).find(rules.headerRows()) : 0;
        GridRow first = rows.get(top);
        List<GridRow> below = new ArrayList<>();
        for (GridRow row : rows.subList(top + 1, rows.size())) {
            if (!BodyReader.isComment(row, first.width())) {
                below.add(row);
            }
        }
        return new TableSample(rows.subList(0, top), first, below, Shapes.countNames(first, known));
    }

    /** The width of most rows below the header; without any, the header's. */
    public int rowWidth() {
        int usual = Shapes.usualWidth(below);
        return usual == 0 ? first.width() : usual;
    }

    /** How many rows below the header have this width. */
    public int countRowsOf(int width) {
        int count = 0;
        for (GridRow row : below) {
            count += row.width() == width ? 1 : 0;
        }
        return count;
    }

    /** Whether the header has words above columns of numbers or dates, and so is surely no data. */
    public boolean namesValues() {
        return Shapes.namesValues(first, below);
    }

    /** Finds the header among titles and export details: by the table's column names if it can, else by shape. */
    private static final class HeaderSearch {
        private static final int MOST_ROWS_ABOVE = 100;

        private final List<GridRow> rows;
        private final Predicate<String> known;

        /** The number of rows at the top that start like comments; 0 if all rows do. */
        private final int comments;

        /** The header is among this many rows. */
        private final int candidates;

        /** @param rows the sample's rows, without the blank ones */
        HeaderSearch(List<GridRow> rows, Predicate<String> known) {
            this.rows = rows;
            this.known = known;
            int count = 0;
            while (count < rows.size() && rows.get(count).startsLikeComment()) {
                count++;
            }
            comments = count == rows.size() ? 0 : count;
            candidates = Math.min(rows.size(), comments + MOST_ROWS_ABOVE);
        }

        /** The index of the header's first row, or of the first row of data below titles if there is no header. */
        int find(int headerRows) {
            int firstMatches = countNames(rows.get(0), known);
            if (firstMatches > 1 && firstMatches * 2 >= rows.get(0).filled()) {
                return 0;
            }
            int named = byNames(firstMatches);
            if (named > 0 || firstMatches > 0) {
                return named;
            }
            int top = byShape();
            top = findTableAbove(top).orElse(top);
            // The first of several header rows may be as sparse as a title.
            while (headerRows > 1 && top > 0 && !followsGap(top) && isData(top + headerRows - 1)) {
                top--;
            }
            return top;
        }

        /** A value may happen to be a column's name, so most of a row must be names before it beats the rows above. */
        private int byNames(int firstMatches) {
            int best = 0;
            int mostMatches = firstMatches;
            for (int i = 1; i < candidates; i++) {
                int matches = countNames(rows.get(i), known);
                if (matches > mostMatches && matches * 2 > rows.get(i).filled()) {
                    best = i;
                    mostMatches = matches;
                }
            }
            return best;
        }

        private int byShape() {
            int width = tableWidth();
            int fullest = 0;
            for (GridRow row : rows) {
                fullest = Math.max(fullest, row.width() == width ? row.filled() : 0);
            }
            for (int i = 0; i < candidates; i++) {
                if (isFull(i, width, fullest)
                        && !isDetail(i, fullest)
                        && !isCommentAboveHeader(i)
                        && !isTitleAboveGap(i)) {
                    int fuller = i == 0 ? 0 : findFullerHeader(i, fullest);
                    if (fuller > i) {
                        return fuller;
                    }
                    return i == 0 || startsTable(i, fullest) ? i : 0;
                }
            }
            return 0;
        }

        /** A header may have a few cells more or fewer than the rows, if the row below it is no better header. */
        private boolean isFull(int index, int width, int fullest) {
            GridRow row = rows.get(index);
            if (row.filled() * 2 <= fullest) {
                return false;
            }
            if (row.width() == width) {
                return true;
            }
            boolean onlyBlanksDiffer = row.filledWidth() <= width && row.filled() >= fullest;
            return index >= comments - 1
                    && looksLikeNames(row)
                    && index + 1 < rows.size()
                    && !followsGap(index + 1)
                    && (isData(index + 1) ? rows.get(index + 1).width() == width : onlyBlanksDiffer);
        }

        private boolean isCommentAboveHeader(int index) {
            if (index >= comments) {
                return false;
            }
            GridRow next = rows.get(comments);
            boolean oneColumn = next.width() == 1 && rows.get(index).cell(0).startsWith("# ") && looksLikeNames(next);
            boolean lastFits = index < comments - 1 && rows.get(comments - 1).width() == next.width();
            // A sentence among the comments may split into as many cells as the table has.
            boolean prose = index < comments - 1
                    && rows.get(index).original().contains(", ")
                    && !next.original().contains(", ")
                    && looksLikeNames(next);
            return oneColumn || lastFits || prose || Shapes.namesValues(next, below(comments));
        }

        /** Notes below a title may fill most of a row too. Gives the index of a full header below them, or else that of this row. */
        private int findFullerHeader(int index, int fullest) {
            for (int i = index;
                    i < Math.min(index + 4, rows.size() - 2) && rows.get(i).filled() < fullest && !isData(i);
                    i++) {
                boolean sparse = rows.get(i).filled() * 2 <= fullest;
                if (sparse && rows.get(i + 1).filled() == fullest && !isData(i + 1) && isData(i + 2)) {
                    return i + 1;
                }
            }
            return index;
        }

        /** A title may split into as many cells as the table has, as "Sales, March" does. */
        private boolean isTitleAboveGap(int index) {
            if (index > 0 || rows.size() < 3 || !followsGap(1) || followsGap(2) || !looksLikeNames(rows.get(1))) {
                return false;
            }
            boolean prose = rows.get(0).original().contains(", ")
                    && !rows.get(1).original().contains(", ");
            return rows.get(1).filled() >= rows.get(0).filled() && (prose || Shapes.namesValues(rows.get(1), below(1)));
        }

        /** Such as "Exported:,2024-03-25" in a narrow table, which only a gap and a fuller row below can tell from a header. */
        private boolean isDetail(int index, int fullest) {
            int filled = rows.get(index).filled();
            if (index > 0 && !followsGap(index) && precedesCertainHeader(index) && isDetail(index - 1, fullest)) {
                return true;
            }
            boolean labelled =
                    filled < fullest || rows.subList(0, index + 1).stream().anyMatch(HeaderSearch::isLabelled);
            return labelled
                    && filled <= 2
                    && (index == 0 || !followsGap(index) || isLabelled(rows.get(index)))
                    && IntStream.range(index + 1, Math.min(candidates, index + 10))
                            .anyMatch(below -> followsGap(below)
                                    && rows.get(below).filled() == fullest
                                    && looksLikeNames(rows.get(below)));
        }

        /** Whether the next row after a gap has words where all the rows below it have numbers. */
        private boolean precedesCertainHeader(int index) {
            return IntStream.range(index + 1, candidates)
                    .filter(this::followsGap)
                    .limit(1)
                    .anyMatch(next -> rows.get(next).filled() == rows.get(next).width()
                            && looksLikeNames(rows.get(next))
                            && hasNumbersBelow(next));
        }

        /** Whether the rows above this one cannot be the header and first rows of a ragged or one-column file. */
        private boolean startsTable(int index, int fullest) {
            List<GridRow> above = rows.subList(0, index);
            GridRow row = rows.get(index);
            if (!looksLikeNames(row)) {
                // Titles above rows that have no header at all.
                return row.width() > 1
                        && index + 1 < rows.size()
                        && above.stream()
                                .allMatch(line ->
                                        line.startsLikeComment() ? line.width() != row.width() : line.width() == 1);
            }
            if (followsGap(index) || index <= comments) {
                return true;
            }
            if (above.stream().allMatch(line -> line.filled() * 2 <= fullest)) {
                return hasNumbersBelow(index)
                        || (isTitle(above.get(0), row)
                                && (fullest > 2
                                        || index + 1 < rows.size()
                                        || above.get(0).width() == row.width()));
            }
            return above.stream().allMatch(line -> line.width() != row.width() || line.filled() * 2 <= fullest)
                    && row.filled() == fullest
                    && Shapes.namesValues(row, below(index));
        }

        /** One cell, in the table's first column. A lone cell further right is more likely the only name of a sparse header. */
        private static boolean isTitle(GridRow row, GridRow header) {
            return row.filled() == 1
                    && header.cells().stream().limit(row.filledWidth() - 1L).allMatch(String::isBlank);
        }

        /** A narrow table above a wider one looks sparse, but is no title. */
        private OptionalInt findTableAbove(int top) {
            return IntStream.range(0, top - 2)
                    .filter(index -> isTable(index, top))
                    .findFirst();
        }

        private boolean isTable(int index, int top) {
            GridRow header = rows.get(index);
            int end = index + 1;
            while (end < top && !followsGap(end) && rows.get(end).filledWidth() <= header.filledWidth()) {
                end++;
            }
            List<GridRow> body = rows.subList(index + 1, end);
            if (body.size() < 2
                    || header.filled() < 2
                    || body.get(0).filled() < 2
                    || index < comments
                    || hasLabel(header)
                    || hasLabel(body.get(0))
                    || !looksLikeNames(header)
                    || top + 1 == rows.size()) {
                return false;
            }
            SecondTable second = new SecondTable(header, body, true);
            // Two columns alone prove nothing, since an export's details come as pairs of a label and a value.
            boolean table = second.countSharedNames(rows.get(top)) > 0
                    || (header.filled() > 2 && (body.size() > 2 || Shapes.namesValues(header, body)));
            boolean gap = IntStream.rangeClosed(end, top).anyMatch(this::followsGap)
                    || rows.get(top - 1).width() == 1;
            return table && second.startsAt(rows.get(top), gap, () -> rows.get(top + 1));
        }

        private boolean isData(int index) {
            return index < rows.size() && !looksLikeNames(rows.get(index));
        }

        private boolean hasNumbersBelow(int index) {
            return !Shapes.numberColumns(below(index), rows.get(index).width()).isEmpty();
        }

        private List<GridRow> below(int index) {
            int width = rows.get(index).width();
            return rows.stream()
                    .skip(index + 1L)
                    .filter(row -> !BodyReader.isComment(row, width))
                    .toList();
        }

        private static boolean isLabelled(GridRow row) {
            return row.filled() == 2 && (hasLabel(row) || row.cell(1).matches("\\d+[-./]\\d+[-./]\\d.*"));
        }

        private boolean followsGap(int index) {
            return rows.get(index).followsGapAfter(rows.get(index - 1));
        }

        /** In a short table the details above may outnumber the rows, so wider rows at the end count for more. */
        private int tableWidth() {
            List<GridRow> uncommented = rows.subList(comments, rows.size());
            int usual = Shapes.usualWidth(uncommented);
            int last = uncommented.stream()
                    .filter(row -> !row.startsLikeComment())
                    .reduce((earlier, later) -> later)
                    .orElse(rows.get(rows.size() - 1))
                    .width();
            return last > usual
                            && rows.stream().filter(row -> row.width() == last).count() > 1
                    ? last
                    : usual;
        }
    }
}
