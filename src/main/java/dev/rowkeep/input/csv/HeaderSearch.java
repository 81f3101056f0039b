package dev.rowkeep.input.csv;

import static java.util.stream.Collectors.groupingBy;

import dev.rowkeep.input.Limits;
import dev.rowkeep.input.csv.split.CsvRecord;
import dev.rowkeep.input.notation.Numerals;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the header among titles and export details: by the table's column names if it can, else by shape. */
final class HeaderSearch {
    private static final int MOST_ROWS_ABOVE = 50;

    private final List<CsvRecord> rows;
    private final List<CsvRecord> candidates;
    private final Predicate<String> known;

    /** @param rows the sample's rows, without the blank ones */
    HeaderSearch(List<CsvRecord> rows, Predicate<String> known) {
        this.rows = rows;
        this.known = known;
        candidates = rows.subList(0, Math.min(rows.size(), MOST_ROWS_ABOVE));
    }

    static int matches(CsvRecord row, Predicate<String> known) {
        return (int) row.cells().stream().distinct().filter(known).count();
    }

    static List<String> column(List<CsvRecord> rows, int index) {
        return rows.stream()
                .filter(row -> index < row.cells().size())
                .map(row -> row.cells().get(index))
                .filter(cell -> !cell.isBlank())
                .toList();
    }

    /** Whether some column of these rows holds nothing but numbers. */
    static boolean hasNumberColumn(List<CsvRecord> rows, int width) {
        return numberColumns(rows, width).findAny().isPresent();
    }

    /** Whether the rows above a header run up to it like data, as they do in a file that was sorted header and all. */
    static boolean looksLikeData(List<CsvRecord> above, CsvRecord header, List<CsvRecord> below) {
        Predicate<CsvRecord> isFull =
                row -> row.width() == header.width() && filled(row) >= filled(header) && !hasLabel(row);
        CsvRecord last = above.get(above.size() - 1);
        if (header.line() > last.lastLine() + 1 || !isFull.test(last)) {
            return false;
        }
        List<Integer> numberColumns =
                numberColumns(below, header.width()).boxed().toList();
        return numberColumns.isEmpty()
                ? below.isEmpty() || (above.size() > 1 && above.stream().allMatch(isFull))
                : numberColumns.stream()
                        .allMatch(index -> Numerals.isNumber(last.cells().get(index)));
    }

    /** The index of the header. */
    int find() {
        CsvRecord first = rows.get(0);
        int firstMatches = matches(first, known);
        if (firstMatches > 1 && firstMatches * 2 >= filled(first)) {
            return 0;
        }
        int named = byNames(firstMatches);
        return named > 0 || firstMatches > 0 ? named : byShape();
    }

    /** A value may happen to be a column's name, so most of a row must be names before it beats the rows above. */
    private int byNames(int firstMatches) {
        int best = 0;
        int mostMatches = firstMatches;
        for (int i = 1; i < candidates.size(); i++) {
            int matches = matches(rows.get(i), known);
            if (matches > mostMatches && matches * 2 > filled(rows.get(i))) {
                best = i;
                mostMatches = matches;
            }
        }
        return best;
    }

    private int byShape() {
        int width = usualWidth();
        int fullest = rows.stream()
                .filter(row -> row.width() == width)
                .mapToInt(HeaderSearch::filled)
                .max()
                .orElse(0);
        for (int i = 0; i < candidates.size(); i++) {
            CsvRecord row = rows.get(i);
            if (row.width() == width && filled(row) * 2 > fullest && !isDetail(i, fullest)) {
                return i > 0 && looksLikeNames(row) && standsApart(i, fullest) ? i : 0;
            }
        }
        return 0;
    }

    /** Such as "Exported:,2024-03-25" in a narrow table, which only a gap and a fuller row below can tell from a header. */
    private boolean isDetail(int index, int fullest) {
        int filled = filled(rows.get(index));
        if (index > 0 && !followsGap(index) && precedesCertainHeader(index) && isDetail(index - 1, fullest)) {
            return true;
        }
        boolean labelled =
                filled < fullest || rows.subList(0, index + 1).stream().anyMatch(HeaderSearch::isLabelled);
        return labelled
                && filled <= 2
                && (index == 0 || !followsGap(index) || isLabelled(rows.get(index)))
                && IntStream.range(index + 1, Math.min(candidates.size(), index + 10))
                        .anyMatch(below -> followsGap(below)
                                && filled(rows.get(below)) == fullest
                                && looksLikeNames(rows.get(below)));
    }

    /** Whether the next row after a gap has words where all the rows below it have numbers. */
    private boolean precedesCertainHeader(int index) {
        return IntStream.range(index + 1, candidates.size())
                .filter(this::followsGap)
                .limit(1)
                .anyMatch(next -> filled(rows.get(next)) == rows.get(next).width()
                        && looksLikeNames(rows.get(next))
                        && hasNumberColumn(
                                rows.subList(next + 1, rows.size()),
                                rows.get(next).width()));
    }

    /** Whether the rows above this one cannot be the header and first rows of a ragged or one-column file. */
    private boolean standsApart(int index, int fullest) {
        List<CsvRecord> above = rows.subList(0, index);
        List<CsvRecord> below = rows.subList(index + 1, rows.size());
        CsvRecord row = rows.get(index);
        if (followsGap(index)
                || above.stream()
                        .allMatch(line ->
                                line.damage() == null && line.cells().get(0).startsWith("#"))) {
            return true;
        }
        boolean sparse = above.stream().allMatch(line -> filled(line) * 2 <= fullest);
        boolean titled =
                filled(above.get(0)) == 1 && !above.get(0).cells().get(0).isBlank();
        return sparse
                && (hasNumberColumn(below, row.width())
                        || (titled && (fullest > 2 || above.get(0).width() == row.width())));
    }

    private static IntStream numberColumns(List<CsvRecord> rows, int width) {
        return IntStream.range(0, Math.min(width, Limits.COLUMNS)).filter(index -> {
            List<String> cells = column(rows, index);
            return !cells.isEmpty() && cells.stream().allMatch(Numerals::isNumber);
        });
    }

    private static boolean hasLabel(CsvRecord row) {
        return row.cells().get(0).matches("# .*|.*: ?");
    }

    private static boolean isLabelled(CsvRecord row) {
        return filled(row) == 2 && (hasLabel(row) || row.cells().get(1).matches("\\d+[-./]\\d+[-./]\\d.*"));
    }

    private boolean followsGap(int index) {
        return rows.get(index).line() > rows.get(index - 1).lastLine() + 1;
    }

    /** Of two widths that are equally common, the greater. */
    private int usualWidth() {
        Map<Integer, Long> counts = rows.stream().collect(groupingBy(CsvRecord::width, Collectors.counting()));
        int last = rows.get(rows.size() - 1).width();
        long most = Collections.max(counts.values());
        // In a short table the details above may outnumber the rows.
        return counts.entrySet().stream()
                .filter(count -> count.getValue() == most || (count.getKey() == last && count.getValue() > 1))
                .map(Map.Entry::getKey)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    private static boolean looksLikeNames(CsvRecord row) {
        return looksLikeNames(
                row.cells().stream().filter(cell -> !cell.isBlank()).toList());
    }

    static boolean looksLikeNames(List<String> names) {
        return Set.copyOf(names).size() == names.size()
                && !Numerals.isNumber(names.get(0))
                && names.stream()
                        .allMatch(
                                name -> !Numerals.isNumber(name) || name.strip().matches("(19|20)\\d\\d"));
    }

    private static int filled(CsvRecord row) {
        return (int) row.cells().stream().filter(cell -> !cell.isBlank()).count();
    }
}
