package dev.rowkeep.input.xlsx;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.csv.Dialect;
import dev.rowkeep.input.grid.Grid;
import dev.rowkeep.input.grid.GridRow;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a sheet that hold a value. */
final class SheetReader implements Grid.Reader {
    /** Rows are written in this dialect for {@code --rejects}. */
    static final Dialect CSV = new Dialect(',', '"', Dialect.NONE, Dialect.Padding.NONE, Dialect.Dump.NONE);

    private static final int SHEET_COLUMNS = 16_384;

    private final SheetGrid grid;
    private final Workbook workbook;
    private final XmlPart xml;
    private final int width;
    private final long linesAbove;
    private final long lastLine;
    private final boolean originals;

    /** The depth of the element that holds the rows; 0 once they have ended. */
    private int rowsDepth;

    private long line;
    private List<String> cells = List.of();
    private List<Field.Kind> kinds = List.of();

    /** The merged cells that reach down to the current row, and the index of the next to start. */
    private final List<MergedValue> merged = new ArrayList<>();

    private int nextMerged;
    private long hiddenRows;
    private long firstHiddenLine;

    private record MergedValue(MergedCells.Range range, Field.Kind kind, String text) {}

    SheetReader(SheetGrid grid, long linesAbove, long lastLine, boolean originals) {
        this.grid = grid;
        workbook = grid.workbook();
        width = grid.width();
        this.linesAbove = linesAbove;
        this.lastLine = lastLine;
        this.originals = originals;
        xml = workbook.open(grid.sheet());
        rowsDepth = xml.find("sheetData") ? xml.depth() : 0;
    }

    @Override
    public @Nullable GridRow next() {
        while (rowsDepth > 0 && xml.nextInside(rowsDepth)) {
            if (xml.is("row")) {
                String hidden = xml.attribute("hidden");
                GridRow row = readRow();
                if (row != null && line > linesAbove && line <= lastLine) {
                    if ((hidden.equals("1") || hidden.equals("true")) && hiddenRows++ == 0) {
                        firstHiddenLine = line;
                    }
                    return row;
                }
            }
        }
        rowsDepth = 0;
        xml.find(""); // The checksum is verified only at the end.
        if (hiddenRows > 0) {
            grid.hiddenRows().found(hiddenRows, firstHiddenLine);
        }
        return null;
    }

    @Override
    public boolean arrivesSoon() {
        return true;
    }

    @Override
    public double fractionRead() {
        return xml.fractionRead();
    }

    private @Nullable GridRow readRow() {
        String number = xml.attribute("r");
        line = number.isEmpty() ? line + 1 : xml.integer(number);
        cells = new ArrayList<>(width);
        kinds = new ArrayList<>(width);
        int depth = xml.depth();
        int column = -1;
        long length = 0;
        while (xml.nextInside(depth)) {
            if (xml.is("c")) {
                column = column(xml.attribute("r"), column + 1);
                readCell(column);
                length += column < cells.size() ? cells.get(column).length() : 0;
                if (length > Limits.ROW_LENGTH) {
                    throw Limits.rowTooLong(new Place("the sheet", line));
                }
            }
        }
        while (cells.size() > width && cells.get(cells.size() - 1).isBlank()) {
            cells.remove(cells.size() - 1);
            kinds.remove(kinds.size() - 1);
        }
        if (!hasValue()) {
            return null;
        }
        fillMerged();
        fillTo(width);
        String original = originals ? cells.stream().map(CSV::written).collect(joining(",", "", "\n")) : "";
        return new GridRow(line, line, cells, cells.size(), kinds, 0, false, null, original);
    }

    private void fillMerged() {
        List<MergedCells.Range> ranges = grid.merged().ranges();
        if (ranges.isEmpty()) {
            return;
        }
        merged.removeIf(value -> value.range().bottom() < line);
        merged.forEach(value -> put(value.range().column(), value.kind(), value.text()));
        for (; nextMerged < ranges.size() && ranges.get(nextMerged).top() <= line; nextMerged++) {
            MergedCells.Range range = ranges.get(nextMerged);
            if (range.top() == line && range.column() < cells.size()) {
                merged.add(new MergedValue(range, kinds.get(range.column()), cells.get(range.column())));
            }
        }
    }

    private boolean hasValue() {
        for (String cell : cells) {
            if (!cell.isBlank()) {
                return true;
            }
        }
        return false;
    }

    /** The number of the column in a reference such as AB12, from 1; 0 if it names none. */
    static int columnNumber(String reference) {
        int number = 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A' && number <= SHEET_COLUMNS; i++) {
            number = number * 26 + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
        }
        return number;
    }

    private int column(String reference, int next) {
        int number = columnNumber(reference);
        int column = number == 0 ? next : number - 1;
        if (column >= SHEET_COLUMNS) {
            throw xml.damaged("row " + line + " has a cell past the last column of a sheet");
        }
        return column;
    }

    private void readCell(int column) {
        String type = xml.attribute("t");
        String style = xml.attribute("s");
        String value = null;
        String formula = null;
        int depth = xml.depth();
        while (xml.nextInside(depth)) {
            if (xml.is("v")) {
                value = xml.text();
            } else if (xml.is("is")) {
                value = xml.richText();
                type = "is";
            } else if (xml.is("f")) {
                formula = xml.text();
            }
        }
        // An empty text is a formula's result, and an empty number is none.
        if (formula != null && (value == null || (value.isEmpty() && !type.equals("str") && !type.equals("is")))) {
            put(column, Field.Kind.ERROR, "=" + formula);
        } else if (value != null && !value.isEmpty()) {
            if (formula != null && value.equals("0") && (type.isEmpty() || type.equals("n"))) {
                workbook.foundZeroResult(line);
            }
            putValue(column, type, style, value);
        }
    }

    private void putValue(int column, String type, String style, String value) {
        switch (type) {
            case "s" -> {
                String text = workbook.strings().get(xml.integer(value));
                if (text == null) {
                    throw xml.damaged("row " + line + " refers to a text that the workbook lacks");
                }
                put(column, Field.Kind.SHEET_TEXT, text);
            }
            case "is" -> put(column, Field.Kind.SHEET_TEXT, value);
            case "str", "inlineStr" -> put(column, Field.Kind.SHEET_TEXT, XmlPart.unescaped(value));
            case "b" -> {
                boolean truth = !value.strip().matches("0|(?i)false");
                put(column, truth ? Field.Kind.TRUE : Field.Kind.FALSE, truth ? "TRUE" : "FALSE");
            }
            case "e" -> put(column, Field.Kind.ERROR, value);
            case "d" -> {
                NumberStyle shown = format(style).style();
                putDate(column, shown, DateSystem.spellIso(value.strip(), shown));
            }
            default -> putNumber(column, format(style), value.strip());
        }
    }

    private CellFormat format(String index) {
        return workbook.format(index.isEmpty() ? 0 : xml.integer(index));
    }

    private void putNumber(int column, CellFormat format, String stored) {
        String plain = SheetNumbers.plain(stored);
        if (plain == null) {
            put(column, Field.Kind.SHEET_TEXT, stored); // Some libraries write NaN, or text without saying so.
        } else if (format.style() == NumberStyle.PERCENT) {
            put(column, Field.Kind.PERCENT, plain);
        } else if (format.style() == NumberStyle.NUMBER) {
            String padded = format.padded(plain);
            put(column, padded.equals(plain) ? Field.Kind.SHEET_NUMBER : Field.Kind.CODE, padded);
        } else {
            String date = workbook.dates().spell(Double.parseDouble(stored), format.style());
            if (date == null) {
                put(column, Field.Kind.ERROR, "#VALUE! (" + plain + " is formatted as a date, and is none)");
            } else {
                putDate(column, format.style(), date);
            }
        }
    }

    /** A duration or a negative time is mere text. */
    private void putDate(int column, NumberStyle style, String text) {
        boolean moment = style != NumberStyle.DURATION && !text.isEmpty() && Character.isDigit(text.charAt(0));
        put(column, moment ? Field.Kind.DATE : Field.Kind.SHEET_TEXT, text);
    }

    private void put(int column, Field.Kind kind, String text) {
        if (!text.isEmpty()) {
            fillTo(column + 1);
            cells.set(column, text);
            kinds.set(column, kind);
        }
    }

    private void fillTo(int size) {
        while (cells.size() < size) {
            cells.add("");
            kinds.add(Field.Kind.UNTYPED);
        }
    }
}
