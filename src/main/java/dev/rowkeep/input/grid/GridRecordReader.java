package dev.rowkeep.input.grid;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.FormulaGuard;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.format.RecordReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives the rows of a table their columns' names. It marks those of the wrong width as malformed, and leaves out totals. */
final class GridRecordReader implements RecordReader {
    private final GridTable table;
    private final BodyReader body;
    private final Remarks remarks;
    private final List<String> names;
    private final LayoutRules rules;
    private final int firstColumn;
    private @Nullable GridRow previous;

    /** The first of the last rows, if they follow a gap and each holds a lone phrase. */
    private @Nullable GridRow footer;

    private @Nullable Set<Integer> valueColumns;

    GridRecordReader(GridTable table, BodyReader body, Remarks remarks) {
        this.table = table;
        this.body = body;
        this.remarks = remarks;
        names = table.layout().names();
        rules = table.rules();
        firstColumn = table.layout().firstColumn();
    }

    @Override
    public @Nullable InputRecord next() {
        GridRow row = body.next();
        if (row == null || (!rules.keepsEveryRow() && isTotals(row))) {
            warnOfFooter();
            return null;
        }
        String error = row.isMalformed() ? row.parseError() : findWidthError(row);
        trackFooter(row, error == null);
        return error == null ? record(row) : InputRecord.malformed(row.line(), error, row.original());
    }

    @Override
    public boolean arrivesSoon() {
        return body.arrivesSoon();
    }

    @Override
    public double fractionRead() {
        return body.fractionRead();
    }

    private boolean isTotals(GridRow row) {
        // A pipe that pauses after a row with a blank id must not hold that row back.
        if (!table.totals().hasLabel(row) || (!body.arrivesSoon() && !TotalsRow.hasWord(row)) || body.peek() != null) {
            return false;
        }
        if (table.isTotals(row)) {
            remarks.noteOnce(row.line(), "is the total of the rows above, and is left out; --skip-last 0 keeps it");
            return true;
        }
        if (TotalsRow.hasWord(row)) {
            remarks.warnOnce(
                    Warning.TOTALS_ROW,
                    row.line(),
                    "the last row",
                    "looks like a row of totals, but does not add up and is read as data; --skip-last leaves it out");
        }
        return false;
    }

    private InputRecord record(GridRow row) {
        List<Field> fields = new ArrayList<>(names.size());
        for (int i = 0; i < row.width(); i++) {
            String name = names.get(i);
            String cell = row.cell(i);
            if (!name.isEmpty()) {
                fields.add(field(name, row.kind(i), cell, row.line()));
            } else if (!cell.isBlank()) {
                String error = "cell " + (i + 1) + " holds " + Place.excerpt(cell) + ", but its column has no name";
                return InputRecord.malformed(row.line(), error, row.original());
            }
        }
        return new InputRecord(row.line(), fields, null, row.original());
    }

    private Field field(String name, Field.Kind kind, String cell, long line) {

        String text = kind == Field.Kind.UNTYPED && !cell.isEmpty() && cell.charAt(0) == '\'' && rules.formulaGuard()
                ? FormulaGuard.unguard(cell)
                : cell;
        if (text.length() == cell.length()) {
            return new Field(name, kind, cell);
        }
        remarks.warnOnce(
                Warning.FORMULA_GUARD,
                line,
                Place.excerpt(cell),
                "loses the apostrophe that guards a formula; --no-formula-guard keeps it");
        return new Field(name, Field.Kind.STRING, text);
    }

    private @Nullable String findWidthError(GridRow row) {
        int least = table.layout().leastWidth();
        if (row.width() <= names.size() && (row.width() >= least || rules.pad())) {
            return null;
        }
        String span = row.lastLine() > row.line() ? ", which runs to line " + row.lastLine() + "," : "";
        return "the row" + span + " has " + Counts.plural(row.width(), "cell")
                + (table.layout().header().isEmpty() ? ", but should have " : ", but the header has ") + least
                + (row.width() < least ? "; --pad accepts short rows" : "")
                + (row.width() < least && !hasRealValues(row) ? Row.UNLIKE_OTHER_ROWS : "");
    }

    /** Whether a short row has values where the first rows have them, as a row that was cut short does and a footer does not. */
    private boolean hasRealValues(GridRow row) {
        if (valueColumns == null) {
            List<GridRow> whole = table.layout().firstRows().stream()
                    .filter(first -> first.width() >= table.layout().leastWidth())
                    .toList();
            valueColumns = Set.copyOf(Shapes.valueColumns(whole, names.size()));
        }
        boolean hasValue = false;
        for (int i = 0; i < row.width(); i++) {
            if (valueColumns.contains(i) && !row.cell(i).isBlank()) {
                if (!Shapes.isValue(row.cell(i))) {
                    return false;
                }
                hasValue = true;
            }
        }
        return row.filled() > (hasValue ? 1 : 2) && !Shapes.hasLabel(row) && !TotalsRow.hasWord(row);
    }

    private void trackFooter(GridRow row, boolean wellFormed) {
        boolean follows = footer != null || (previous != null && row.followsGapAfter(previous));
        boolean phrase = follows
                && wellFormed
                && names.size() > firstColumn + 1
                && row.filled() == 1
                && row.cell(firstColumn).strip().contains(" ");
        footer = !phrase ? null : footer == null ? row : footer;
        previous = row;
    }

    private void warnOfFooter() {
        if (footer != null && !rules.keepsEveryRow()) {
            remarks.warnOnce(
                    Warning.FOOTER_ROW,
                    footer.line(),
                    Place.excerpt(footer.cell(firstColumn)),
                    "looks like a footer, and is read as data; "
                            + ShellCommand.option("--skip-last", table.countFilledLinesFrom(footer.line()))
                            + " leaves it out");
            footer = null;
        }
    }
}
