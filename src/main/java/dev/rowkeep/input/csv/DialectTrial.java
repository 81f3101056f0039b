package dev.rowkeep.input.csv;

import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.TableSample;
import dev.rowkeep.input.notation.Numerals;
import java.util.List;
import java.util.stream.Stream;

/** A sample as one dialect splits it, and how much that looks like a table. */
record DialectTrial(Dialect dialect, TableSample table) {
    private static final int MOST_ROWS_JUDGED = 30;

    char delimiter() {
        return dialect.delimiter();
    }

    GridRow first() {
        return table.first();
    }

    List<GridRow> below() {
        return table.below();
    }

    /** The header and the rows below it. */
    Stream<GridRow> rows() {
        return Stream.concat(Stream.of(first()), below().stream());
    }

    /** How many rows are malformed or of another width. Empty cells past the header's last do not count. */
    int faults() {
        int width = width();
        boolean onlyBlanksMore = width > first().width()
                && first().width() > 1
                && below().stream().allMatch(row -> row.width() != width || row.filledWidth() <= first().width());
        return below().size()
                - table.countRowsOf(width)
                + ((first().width() == width && width > 0) || onlyBlanksMore ? 0 : 1);
    }

    /** The width of the table: that of most rows, or the header's if as many have that. */
    int width() {
        int usual = table.rowWidth();
        return !first().isMalformed() && table.countRowsOf(first().width()) + 1 >= table.countRowsOf(usual)
                ? first().width()
                : usual;
    }

    /** The fraction of the rows that have the table's width. */
    double evenness() {
        return 1 - faults() / (below().size() + 1.0);
    }

    /** The fraction of the rows that have several cells. */
    double fractionSplit() {
        return rows().filter(row -> row.width() > 1).count() / (below().size() + 1.0);
    }

    /** Whether it has fewer faults than another trial, and not just because a quote has swallowed rows. */
    boolean mends(DialectTrial other) {
        boolean keepsRows = below().size() - faults() >= other.below().size() - other.faults();
        return faults() < other.faults() && (keepsRows || (faults() == 0 && other.faults() > 2));
    }

    /** From 0 to 1: even rows, a header on the first line, and cells without stray quotes or other separators. */
    double score() {
        double shape = (evenness() + fractionSplit()) / 2 * (faults() == 0 ? 1 : 0.9);
        boolean titled = table.preamble().stream().anyMatch(row -> row.width() == 1 && !row.startsLikeComment());
        double header = (first().width() > 1 ? cleanness(first()) : 0.7) * (titled ? 0.85 : 1);
        double cells = below().stream()
                .limit(MOST_ROWS_JUDGED)
                .filter(row -> !row.isMalformed())
                .mapToDouble(DialectTrial::cleanness)
                .average()
                .orElse(1);
        return shape * header * (1 + cells) / 2;
    }

    /** From 0 to 1: how much the row's cells look like whole values. */
    static double cleanness(GridRow row) {
        double sum = 0;
        boolean tabs = false;
        for (int i = 0; i < row.cells().size(); i++) {
            String bare = row.isQuoted(i) ? "" : row.cell(i).strip();
            sum += cleanness(bare);
            tabs |= bare.indexOf('\t') >= 0;
        }
        // Commas and semicolons occur in text, but tabs hardly do.
        return sum / Math.max(1, row.cells().size()) * (tabs ? 0.3 : 1);
    }

    private static double cleanness(String cell) {
        double cleanness = cell.startsWith("\"") || cell.endsWith("\"") ? 0.3 : 1;
        for (int i = 0; i < cell.length(); i++) {
            boolean beforeSpace = i + 1 < cell.length() && cell.charAt(i + 1) == ' ';
            double here = switch (cell.charAt(i)) {
                case ';', '|' -> beforeSpace ? 0.5 : 0.3;
                case ',' -> beforeSpace ? 0.9 : Numerals.isAmount(cell) ? 1 : 0.3;
                default -> 1;
            };
            cleanness = Math.min(cleanness, here);
        }
        return cleanness;
    }
}
