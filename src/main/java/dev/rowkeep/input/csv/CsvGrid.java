package dev.rowkeep.input.csv;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.grid.Grid;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.TextSource;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The cells of a CSV file under a dialect. */
final class CsvGrid implements Grid {
    private final TextSource source;
    private final Dialect start;
    private final boolean sampledWhole;
    private final int width;
    private final boolean checksQuotes;
    private final @Nullable EscapeSearch escapes;
    private volatile @Nullable Dialect withEscapes;

    /** @param escapes what decides about backslashes, if the sample has not */
    CsvGrid(
            TextSource source,
            DialectTrial trial,
            boolean sampledWhole,
            boolean quoteGiven,
            @Nullable EscapeSearch escapes) {
        this.source = source;
        this.escapes = escapes;
        this.sampledWhole = sampledWhole;
        start = trial.dialect();
        width = trial.first().width();
        checksQuotes = !quoteGiven && width > 1 && (start.delimiter() == '\t' || start.delimiter() == '|');
    }

    /** A line of bare separators is blank too, whichever of them the file uses. */
    static LongSupplier filledLines(TextSource source) {
        Lines lines = new Lines(source);
        return () -> {
            while (lines.next()) {
                if (lines.last().chars().anyMatch(letter -> letter > ' ' && ",;|\"".indexOf(letter) < 0)) {
                    return lines.firstNumber();
                }
            }
            return 0;
        };
    }

    /** The dialect as far as it is known. */
    Dialect dialect() {
        return requireNonNullElse(withEscapes, start);
    }

    @Override
    public boolean isSampledWhole() {
        return sampledWhole;
    }

    @Override
    public LongSupplier filledLines() {
        return filledLines(source);
    }

    @Override
    public Grid.Reader read(long linesAbove, long lastLine, boolean originals) {
        Lines lines = new Lines(source, lastLine);
        for (long skipped = 0; skipped < linesAbove; skipped++) {
            lines.next();
        }
        CsvSplitter splitter = new CsvSplitter(lines, start, escapes == null ? null : this::decideEscapes, originals);
        return new Grid.Reader() {
            @Override
            public @Nullable GridRow next() {
                GridRow row = splitter.next();
                if (row != null && row.lastLine() > row.line() && checksQuotes) {
                    refuseSwallowedRows(row, lines.text());
                }
                return row;
            }

            @Override
            public boolean arrivesSoon() {
                return lines.arrivesSoon();
            }

            @Override
            public double fractionRead() {
                return lines.fractionRead();
            }
        };
    }

    private Dialect decideEscapes() {
        Dialect found = withEscapes;
        if (found == null) {
            found = requireNonNull(escapes).find();
            withEscapes = found;
            source.announce(DialectFindings.describeEscapes(found));
        }
        return found;
    }

    /** A true line break divides a row's separators among its lines. Here each line has enough for a row of its own. */
    private void refuseSwallowedRows(GridRow row, String text) {
        List<Long> separators = text.lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.chars()
                        .filter(letter -> letter == start.delimiter())
                        .count())
                .toList();
        long whole = separators.stream().filter(count -> count == width - 1).count();
        if (whole > 1 && whole * 2 > separators.size() && separators.get(0) == width - 1) {
            throw Failure.input(
                    new Place(source.name(), row.line()) + ": a quote runs to line " + row.lastLine()
                            + ", over lines that look like rows",
                    "If quotes are plain text here, use --quote none. If it is one cell, use "
                            + ShellCommand.option("--quote", String.valueOf(start.quote())) + ".");
        }
    }
}
