package dev.rowkeep.input.csv;

import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.Shapes;
import dev.rowkeep.input.grid.TableSample;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a first line that was edited by hand, with a stray quote or another separator than the rows below it have. */
final class HeaderRepair {
    private static final int LONGEST_HEADER = 10_000;

    private HeaderRepair() {}

    /** The sample with its first line as names that fit the rows; empty if it needs no repair or allows none. */
    static Optional<TableSample> find(DialectTrial trial, Predicate<String> known) {
        TableSample table = trial.table();
        List<GridRow> preamble = table.preamble();
        GridRow header = preamble.isEmpty() ? table.first() : preamble.get(0);
        int width = table.rowWidth();
        if (header.width() > 1
                || width < 2
                || preamble.size() > 1
                || header.startsLikeComment()
                || header.original().length() > LONGEST_HEADER) {
            return Optional.empty();
        }
        List<GridRow> rows = preamble.isEmpty() ? table.below() : trial.rows().toList();
        if (rows.isEmpty()
                || (!header.isMalformed() && rows.get(0).followsGapAfter(header))
                || table.matches() > 0
                || (!preamble.isEmpty()
                        && (header.isMalformed() ? table.namesValues() : Shapes.looksLikeNames(rows.get(0))))) {
            return Optional.empty();
        }
        int leastWidth = rows.stream()
                .filter(row -> row.width() == width)
                .mapToInt(GridRow::filledWidth)
                .max()
                .orElse(width);
        return readings(header, trial.dialect(), width)
                .filter(row -> row.width() >= leastWidth && row.width() <= width && Shapes.looksLikeNames(row))
                .findFirst()
                .map(row -> new TableSample(List.of(), header.withCellsOf(row), rows, (int)
                        row.cells().stream().filter(known).count()));
    }

    private static Stream<GridRow> readings(GridRow header, Dialect dialect, int width) {
        String line = header.original();
        if (!header.isMalformed() || !line.contains(String.valueOf(dialect.delimiter()))) {
            // A title may have as many words as a narrow table has columns.
            return (width > 3 ? ",;\t| " : ",;\t|")
                    .chars()
                    .filter(delimiter -> delimiter != dialect.quote() && delimiter != dialect.escape())
                    .mapToObj(delimiter -> split(
                            line,
                            new Dialect(
                                    (char) delimiter,
                                    dialect.quote(),
                                    dialect.escape(),
                                    dialect.padding(),
                                    dialect.dump())));
        }
        if (CsvSplitter.NEVER_CLOSED.equals(header.parseError())) {
            return Stream.of();
        }
        return Stream.concat(
                Stream.of(split(line, dialect.withPadding(Dialect.Padding.AROUND))),
                IntStream.range(0, line.length())
                        .filter(index -> line.charAt(index) == dialect.quote())
                        .mapToObj(index -> split(line.substring(0, index) + line.substring(index + 1), dialect)));
    }

    private static GridRow split(String line, Dialect dialect) {
        return CsvSplitter.split(line, 0, dialect).stream().findFirst().orElse(GridRow.malformed(0, "", line));
    }
}
