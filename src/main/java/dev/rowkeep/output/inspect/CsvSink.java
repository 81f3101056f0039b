package dev.rowkeep.output.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.FormulaGuard;
import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.sqlite.Value;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CSV or TSV with a header. As in the sqlite3 shell, NULL is an empty cell and empty text is a quoted one. */
public final class CsvSink implements RowSink {
    /** A bare \N would mark the file as a PostgreSQL dump, in which it is NULL and a backslash starts an escape. */
    private static final QuoteStrategy QUOTES = new QuoteStrategy() {
        @Override
        public boolean quoteEmpty(int line, int field) {
            return true;
        }

        @Override
        public boolean quoteValue(int line, int field, String value) {
            return value.equals("\\N");
        }
    };

    private final Console console;
    private final Notices notices;
    private final boolean guard;
    private final boolean byteOrderMark;
    private final CsvWriter writer;

    /** With the guard, text that a spreadsheet would run as a formula gets an apostrophe. The console may print to a file. */
    public CsvSink(Console console, Notices notices, char separator, boolean guard, boolean byteOrderMark) {
        this.notices = notices.once();
        this.byteOrderMark = byteOrderMark;
        this.console = console;
        this.guard = guard;
        this.writer = CsvWriter.builder()
                .fieldSeparator(separator)
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(QUOTES)
                .build(new OutputStreamWriter(console.out(), UTF_8));
    }

    @Override
    public void begin(List<String> columns) {
        if (byteOrderMark) {
            console.print("\ufeff".getBytes(UTF_8));
        }
        writer.writeRecord(columns.stream().map(this::text).toList());
    }

    @Override
    public boolean accept(Value[] row) {
        @Nullable String[] cells = new String[row.length];
        for (int i = 0; i < row.length; i++) {
            if (row[i] instanceof Value.Text text && text.isValid()) {
                cells[i] = text(text.value());
            } else if (!row[i].isNull() || row.length == 1) { // A lone NULL would make a blank line, which is no row.
                cells[i] = CellText.plain(row[i]);
                if (row[i] instanceof Value.Text) {
                    notices.warn(
                            Warning.INVALID_TEXT,
                            "some text is not valid UTF-8,"
                                    + " and is written as CAST(X'...' AS TEXT), which import reads back");
                }
            }
        }
        writer.writeRecord(cells);
        return !console.isBroken();
    }

    @Override
    public void flush() {
        try {
            writer.flush();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private String text(String text) {
        String guarded = guard ? FormulaGuard.guard(text) : text;
        return console.terminal().stdout() ? Display.escape(guarded) : guarded;
    }
}
