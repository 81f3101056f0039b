package dev.rowkeep.output.export;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.inspect.ExportedRows;
import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.inspect.CellText;
import dev.rowkeep.sqlite.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.dhatim.fastexcel.RichText;
import org.dhatim.fastexcel.Worksheet;

/** Fills one sheet, a batch of rows at a time. The first batch decides the columns' widths and formats. */
final class SheetSink implements RowSink {
    private static final int BATCH_ROWS = 1000;
    private static final int BATCH_LENGTH = 4_000_000;
    private static final int LONGEST_TEXT = 32_767;
    private static final int MOST_DIGITS = 15;
    private static final long FIRST_ROUNDED_INTEGER = 1_000_000_000_000_000L;
    private static final long FIRST_ABBREVIATED_INTEGER = 100_000_000_000L;
    private static final int NARROWEST = 8;
    private static final int WIDEST = 50;

    private enum Format {
        GENERAL,
        /** General would show a long integer as 4.00638E+12. */
        DIGITS,
        /** What is typed into such a cell stays text, also if it looks like a number or a formula. */
        TEXT
    }

    private final Worksheet sheet;
    private final ExportedRows table;
    private final List<Value[]> batch = new ArrayList<>();
    private final List<Format> columnFormats = new ArrayList<>();
    private List<String> columns = List.of();
    private long batchLength;

    /** The index of the batch's first row. The header has 0. */
    private int top = 1;

    SheetSink(Worksheet sheet, ExportedRows table) {
        this.sheet = sheet;
        this.table = table;
    }

    @Override
    public void begin(List<String> names) {
        columns = names;
        for (int column = 0; column < names.size(); column++) {
            putText(0, column, names.get(column));
        }
        sheet.range(0, 0, 0, names.size() - 1).style().bold().format("@").set();
        sheet.freezePane(0, 1);
    }

    @Override
    public boolean accept(Value[] row) {
        if (top + batch.size() == Worksheet.MAX_ROWS) {
            throw Failure.input(
                    table.name() + " has more than the " + Counts.plural(Worksheet.MAX_ROWS - 1, "row")
                            + " that a sheet holds",
                    "Export it as .csv, or a part of it with --query.");
        }
        batch.add(row);
        for (Value value : row) {
            batchLength += value instanceof Value.Text text
                    ? text.value().length()
                    : value instanceof Value.Blob blob ? blob.value().length : 0;
        }
        if (batch.size() == BATCH_ROWS || batchLength > BATCH_LENGTH) {
            writeBatch();
        }
        return true;
    }

    @Override
    public void end() {
        writeBatch();
        try {
            sheet.finish();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** The cells that have been written, such as A1:C9. */
    String range() {
        return sheet.range(0, 0, top - 1, columns.size() - 1).toString();
    }

    private void writeBatch() {
        for (int column = 0; column < columns.size(); column++) {
            if (columnFormats.size() == column) {
                layOut(column);
            }
            writeColumn(column);
        }
        top += batch.size();
        batch.clear();
        batchLength = 0;
        try {
            sheet.flush();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** A column's format is that of its empty cells, and of the rows that somebody adds. */
    private void layOut(int column) {
        List<Value> values = batch.stream()
                .map(row -> row[column])
                .filter(value -> !value.isNull())
                .toList();
        boolean text = table.textColumns().contains(columns.get(column))
                || (!values.isEmpty() && values.stream().noneMatch(Value::isNumber));
        columnFormats.add(text ? Format.TEXT : Format.GENERAL);
        if (text) {
            sheet.style(column).format("@").set();
        } else if (!values.isEmpty()) {
            sheet.style(0, column).horizontalAlignment("right").set();
        }
        int width = Math.max(NARROWEST, Display.width(columns.get(column)) + 1);
        for (Value value : values) {
            String shown = CellText.plain(value);
            width = Math.max(width, shown.length() > WIDEST ? WIDEST : Display.width(shown));
        }
        sheet.width(column, Math.min(width, WIDEST) + 2);
    }

    /** Formats each run of like cells at once, which is much quicker than one by one. */
    private void writeColumn(int column) {
        boolean isKey = table.keyColumns().contains(columns.get(column));
        Format run = Format.GENERAL;
        int start = top;
        for (int i = 0; i < batch.size(); i++) {
            Format format = put(top + i, column, batch.get(i)[column], isKey);
            if (format != run) {
                format(column, start, top + i, run);
                run = format;
                start = top + i;
            }
        }
        format(column, start, top + batch.size(), run);
    }

    private void format(int column, int from, int to, Format format) {
        if (format != Format.GENERAL) {
            sheet.range(from, column, to - 1, column)
                    .style()
                    .format(format == Format.TEXT ? "@" : "0")
                    .set();
        }
    }

    private Format put(int row, int column, Value value, boolean isKey) {
        if (value.isNull()) {
            return columnFormats.get(column);
        }
        if (value instanceof Value.Int integer && isBelow(integer.value(), FIRST_ROUNDED_INTEGER)) {
            sheet.value(row, column, integer.value());
            return isBelow(integer.value(), FIRST_ABBREVIATED_INTEGER) ? Format.GENERAL : Format.DIGITS;
        }
        if (value instanceof Value.Real real && fitsNumberCell(real.value(), isKey)) {
            sheet.value(row, column, real.value());
            return Format.GENERAL;
        }
        putText(row, column, CellText.plain(value));
        return Format.TEXT;
    }

    private static boolean isBelow(long value, long limit) {
        return value > -limit && value < limit;
    }

    /** A spreadsheet has no infinite or subnormal numbers. A key that it had rounded would no longer find its row. */
    private static boolean fitsNumberCell(double value, boolean isKey) {
        boolean inRange = value == 0 || (Math.abs(value) > 1e-307 && Math.abs(value) < 1e307);
        return inRange
                && (!isKey || BigDecimal.valueOf(value).stripTrailingZeros().precision() <= MOST_DIGITS);
    }

    private void putText(int row, int column, String text) {
        if (text.length() > LONGEST_TEXT) {
            throw Failure.input(
                    table.name() + ", row " + Counts.number(row) + ", column " + columns.get(column) + " needs "
                            + Counts.plural(text.length(), "character") + ", and a cell holds "
                            + Counts.number(LONGEST_TEXT),
                    "Export it as .csv or .json, or leave the column out with --query.");
        }
        // Shared strings would all stay in memory. fastexcel marks outer spaces as meant only in rich text.
        if (text.strip().length() < text.length() || text.indexOf('\n') >= 0) {
            sheet.inlineString(
                    row, column, RichText.builder().run(escaped(text)).end().build());
        } else if (!text.isEmpty()) {
            sheet.inlineString(row, column, escaped(text));
        }
    }

    /** Writes like _x0001_ what XML cannot hold, and an underscore that might be taken for the start of that. */
    private static String escaped(String text) {
        StringBuilder escaped = null;
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            boolean special = letter == '_'
                    ? text.startsWith("x", i + 1) && i + 2 < text.length() && HexFormat.isHexDigit(text.charAt(i + 2))
                    : (letter < ' ' && letter != '\n' && letter != '\t') || letter >= 0xFFFE;
            if (special) {
                escaped = escaped == null ? new StringBuilder(text.substring(0, i)) : escaped;
                escaped.append("_x")
                        .append(HexFormat.of().withUpperCase().toHexDigits(letter))
                        .append('_');
            } else if (escaped != null) {
                escaped.append(letter);
            }
        }
        return escaped == null ? text : escaped.toString();
    }
}
