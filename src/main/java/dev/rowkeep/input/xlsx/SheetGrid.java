package dev.rowkeep.input.xlsx;

import dev.rowkeep.input.Limits;
import dev.rowkeep.input.grid.Grid;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.GridTable;
import dev.rowkeep.input.grid.LayoutRules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * The cells of a sheet.
 *
 * @param width how many cells a row is filled up to, since a sheet leaves out empty ones
 */
record SheetGrid(Workbook workbook, Workbook.Sheet sheet, int width, MergedCells merged, HiddenRows hiddenRows)
        implements Grid {
    /** Is told at the end of each pass that met hidden rows with values. */
    interface HiddenRows {
        void found(long count, long firstLine);
    }

    /** The cells as they are stored, from which the layout is found. */
    static SheetGrid stored(Workbook workbook, Workbook.Sheet sheet, int width) {
        return new SheetGrid(workbook, sheet, width, MergedCells.NONE, (count, firstLine) -> {});
    }

    @Override
    public Grid.Reader read(long linesAbove, long lastLine, boolean originals) {
        return new SheetReader(this, linesAbove, lastLine, originals);
    }

    @Override
    public LongSupplier filledLines() {
        Grid.Reader rows = stored(workbook, sheet, 0).read(0, Long.MAX_VALUE, false);
        return () -> {
            GridRow row = rows.next();
            return row == null ? 0 : row.line();
        };
    }

    /** The first rows, each as wide as the widest. */
    List<GridRow> sample(LayoutRules rules, long lastLine) {
        int widest = firstRows(rules, lastLine).stream()
                .mapToInt(GridRow::width)
                .max()
                .orElse(0);
        return stored(workbook, sheet, widest).firstRows(rules, lastLine);
    }

    private List<GridRow> firstRows(LayoutRules rules, long lastLine) {
        Grid.Reader reader = read(rules.linesAbove(), lastLine, true);
        List<GridRow> rows = new ArrayList<>();
        long length = 0;
        for (GridRow row = reader.next(); row != null; row = reader.next()) {
            rows.add(row);
            length += row.original().length();
            if (rows.size() == GridTable.SAMPLE_ROWS || length > Limits.ROW_LENGTH / 8) {
                break;
            }
        }
        return rows;
    }
}
