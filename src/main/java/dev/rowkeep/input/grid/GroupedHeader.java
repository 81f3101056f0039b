package dev.rowkeep.input.grid;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A header of two or three rows, as a spreadsheet saves merged cells: "Travel" stands above "Air" and "Rail", and the
 * columns are called "Travel Air" and "Travel Rail".
 *
 * @param rows the rows of the header
 * @param below the sample's rows under them
 */
record GroupedHeader(List<GridRow> rows, List<GridRow> below) {
    private static final int MOST_ROWS = 3;

    /** The grouped header that includes the sample's first row, if its names are known or stand above values. */
    static Optional<GroupedHeader> find(TableSample sample, Predicate<String> known, boolean newTable) {
        List<GridRow> all = Stream.of(sample.preamble(), List.of(sample.first()), sample.below())
                .flatMap(List::stream)
                .toList();
        int first = sample.preamble().size();
        for (int top = Math.max(0, first - MOST_ROWS + 1); top <= first; top++) {
            // A row of two cells above the header is more likely a detail of the export.
            if (all.get(top).filled() < (top < first ? 3 : 2)) {
                continue;
            }
            for (int end = Math.max(top + 2, first + 1); end <= Math.min(top + MOST_ROWS, all.size()); end++) {
                GroupedHeader header = new GroupedHeader(all.subList(top, end), all.subList(end, all.size()));
                if (header.hasGroups() && (newTable ? header.namesValues() : header.isKnown(known, sample))) {
                    return Optional.of(header);
                }
            }
        }
        return Optional.empty();
    }

    /** The name of each column; empty for one that has no cell in any of the rows. */
    List<String> names() {
        List<String> names = new ArrayList<>();
        List<String> path = List.of();
        for (int column = 0; column < rows.get(0).cells().size(); column++) {
            List<String> left = path;
            path = new ArrayList<>();
            boolean inGroup = true;
            for (int level = 0; level < rows.size(); level++) {
                String cell = rows.get(level).cell(column).strip();
                inGroup &= cell.isEmpty();
                path.add(inGroup && !left.isEmpty() ? left.get(level) : cell);
            }
            names.add(
                    inGroup ? "" : path.stream().filter(part -> !part.isEmpty()).collect(joining(" ")));
        }
        return names;
    }

    /** Whether the lower rows have only words, leave the first column empty, and fill a gap in the top row. */
    private boolean hasGroups() {
        GridRow top = rows.get(0);
        List<GridRow> lower = rows.subList(1, rows.size());
        return !top.cell(0).isBlank()
                && !Shapes.hasLabel(top)
                && Shapes.looksLikeNames(top)
                && lower.stream()
                        .allMatch(row -> row.width() == top.width()
                                && row.cell(0).isBlank()
                                && row.filled() > 1
                                && Shapes.hasOnlyWords(row))
                && filledColumns(lower.get(0))
                        .anyMatch(column -> top.cell(column).isBlank());
    }

    /** Whether the columns of the lowest row start with values, which shows that its words are no data. */
    private boolean namesValues() {
        List<String> starts = filledColumns(rows.get(rows.size() - 1))
                .mapToObj(column -> Shapes.column(below.subList(0, endOfFirstRows()), column))
                .flatMap(cells -> cells.stream().limit(1))
                .toList();
        return !starts.isEmpty() && starts.stream().allMatch(Shapes::isValue);
    }

    /** Another table may follow a gap. */
    private int endOfFirstRows() {
        return IntStream.range(1, below.size())
                .filter(index -> below.get(index).followsGapAfter(below.get(index - 1)))
                .findFirst()
                .orElse(below.size());
    }

    private boolean isKnown(Predicate<String> known, TableSample sample) {
        List<String> names = names().stream().filter(name -> !name.isEmpty()).toList();
        return names.size() > sample.matches() && names.stream().allMatch(known);
    }

    private static IntStream filledColumns(GridRow row) {
        return IntStream.range(0, row.cells().size())
                .filter(column -> !row.cell(column).isBlank());
    }
}
