package dev.rowkeep.input.grid;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The table that a layout describes in a grid. Each format adds how it writes rejected rows. */
public abstract class GridTable implements Records {
    /** How many rows decide the layout. */
    public static final int SAMPLE_ROWS = 200;

    private final String name;
    private final Grid grid;
    private final long lastLine;
    private final Layout layout;
    private final LayoutRules rules;
    private final Notices notices;
    private final KeyCells key;
    private final TotalsRow totals;
    private @Nullable Boolean endsInTotals;
    private @Nullable Boolean certainHeader;

    protected GridTable(
            String name,
            Grid grid,
            long lastLine,
            Layout layout,
            LayoutRules rules,
            TableHints hints,
            Notices notices) {
        this.name = name;
        this.grid = grid;
        this.lastLine = lastLine;
        this.layout = layout;
        this.rules = rules;
        this.notices = notices;
        key = new KeyCells(layout, hints, grid.isSampledWhole());
        totals = new TotalsRow(key, layout.firstColumn());
    }

    @Override
    public final Optional<Header> findHeader() {
        List<String> names =
                layout.names().stream().filter(given -> !given.isEmpty()).toList();
        return Optional.of(new Header(
                names, layout.header().isEmpty() ? 0 : layout.header().get(0).line()));
    }

    @Override
    public final RecordReader read(Pass pass) {
        Remarks remarks = new Remarks(name, pass.printsNotes() ? notices : null);
        return new GridRecordReader(this, new BodyReader(this, pass == Pass.ROWS_WITH_ORIGINALS, remarks), remarks);
    }

    final String name() {
        return name;
    }

    final Grid grid() {
        return grid;
    }

    final long lastLine() {
        return lastLine;
    }

    final Layout layout() {
        return layout;
    }

    final LayoutRules rules() {
        return rules;
    }

    final KeyCells key() {
        return key;
    }

    final TotalsRow totals() {
        return totals;
    }

    /** Adds up the columns in a pass of its own, so that an input without such a last row pays nothing. */
    final boolean isTotals(GridRow last) {
        if (endsInTotals == null) {
            endsInTotals = totals.addsUp(last, new BodyReader(this, false, new Remarks(name, null)));
        }
        return endsInTotals;
    }

    /** Whether the header is surely no row of data. */
    final boolean hasCertainHeader() {
        if (certainHeader == null) {
            GridRow header = layout.header().get(0);
            List<GridRow> rows = layout.firstRows().stream()
                    .filter(row -> !row.cells().equals(header.cells()))
                    .limit(2)
                    .toList();
            certainHeader = layout.knownHeader()
                    || Shapes.namesValues(header, rows)
                    || Shapes.namesValues(header, rows.subList(0, Math.min(1, rows.size())));
        }
        return certainHeader;
    }

    /** Judges a row by the first rows above its line. */
    final SecondTable secondTable(long line) {
        List<GridRow> above = layout.firstRows().stream()
                .filter(row -> row.line() < line && row.filled() > 1)
                .toList();
        return new SecondTable(layout.header().get(0), above, hasCertainHeader());
    }

    /** What {@code --skip-last} must be to leave out this line and all below it. */
    final long countFilledLinesFrom(long first) {
        return LongStream.generate(grid.filledLines())
                .takeWhile(line -> line > 0)
                .filter(line -> line >= first)
                .count();
    }
}
