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

    /** @param width how many cells a row is filled up to, since a sheet leaves out empty ones */
    SheetReader(Workbook workbook, Workbook.Sheet sheet, int width, long linesAbove, long lastLine, boolean originals) {
        this.workbook = workbook;
        this.width = width;
        this.linesAbove = linesAbove;
        this.lastLine = lastLine;
        this.originals = originals;
        xml = workbook.open(sheet);
        rowsDepth = xml.find("sheetData") ? xml.depth() : 0;
    }

    @Override
    public @Nullable GridRow next() {
        while (rowsDepth > 0 && xml.nextInside(rowsDepth)) {
            if (xml.is("row")) {
                GridRow row = readRow();
                if (row != null && line > linesAbove && line <= lastLine) {
                    return row;
                }
            }
        }
        rowsDepth = 0;
        xml.find(""); // The checksum is verified only at the end.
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
        fillTo(width);
        String original = originals ? cells.stream().map(CSV::written).collect(joining(",", "", "\n")) : "";
        return new GridRow(line, line, cells, cells.size(), kinds, 0, false, null, original);
    }

    private boolean hasValue() {
        for (String cell : cells) {
            if (!cell.isBlank()) {
                return true;
            }
        }
        return false;
    }

    /** The index of the column in a reference such as AB12. */
    private int column(String reference, int next) {
        int number = 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A' && number <= SHEET_COLUMNS; i++) {
            number = number * 26 + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
        }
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
                put(column, Field.Kind.STRING, text);
            }
            case "is" -> put(column, Field.Kind.STRING, value);
            case "str", "inlineStr" -> put(column, Field.Kind.STRING, XmlPart.unescaped(value));
            case "b" -> {
                boolean truth = !value.strip().matches("0|(?i)false");
                put(column, truth ? Field.Kind.TRUE : Field.Kind.FALSE, truth ? "TRUE" : "FALSE");
            }
            case "e" -> put(column, Field.Kind.ERROR, value);
            case "d" -> putIsoDate(column, style(style), value.strip());
            default -> putNumber(column, style(style), value.strip());
        }
    }

    private NumberStyle style(String index) {
        return workbook.style(index.isEmpty() ? 0 : xml.integer(index));
    }

    private void putNumber(int column, NumberStyle style, String stored) {
        String plain = SheetNumbers.plain(stored);
        if (plain == null) {
            put(column, Field.Kind.STRING, stored); // Some libraries write NaN, or text without saying so.
        } else if (style == NumberStyle.NUMBER || style == NumberStyle.PERCENT) {
            put(column, style == NumberStyle.NUMBER ? Field.Kind.NUMBER : Field.Kind.PERCENT, plain);
        } else {
            String date = SheetNumbers.date(Double.parseDouble(stored), style, workbook.countsFrom1904());
            if (date == null) {
                put(column, Field.Kind.ERROR, "#VALUE! (" + plain + " is formatted as a date, and is none)");
            } else {
                put(column, style == NumberStyle.DURATION ? Field.Kind.STRING : Field.Kind.DATE, date);
            }
        }
    }

    /** Strict files and some libraries store dates as ISO text. */
    private void putIsoDate(int column, NumberStyle style, String iso) {
        String spaced = iso.replaceFirst("(\\.0+)?Z?$", "").replace('T', ' ').strip();
        String text = style == NumberStyle.DATE ? spaced.replaceFirst(" 00:00(:00)?$", "") : spaced;
        put(
                column,
                text.matches("\\d{4}-\\d\\d-\\d\\d.*|\\d\\d:\\d\\d.*") ? Field.Kind.DATE : Field.Kind.STRING,
                iso.startsWith("P") ? iso : text);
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
