package dev.rowkeep.input.json;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The one row that {@code --set} options give without a file. Its values are read like CSV cells; it is rejected as JSON. */
public record CommandLineRow(Map<String, String> values) implements InputFile, Records {
    @Override
    public String name() {
        return "--set";
    }

    @Override
    public boolean isStream() {
        return false;
    }

    @Override
    public Records open(TableHints hints) {
        return this;
    }

    @Override
    public Optional<Header> findHeader() {
        return Optional.of(new Header(List.copyOf(values.keySet()), 0));
    }

    @Override
    public boolean pointMayGroup() {
        return false;
    }

    @Override
    public boolean hasLines() {
        return false;
    }

    @Override
    public RecordReader read(Pass pass) {
        List<Field> fields = new ArrayList<>();
        values.forEach((name, text) -> fields.add(new Field(name, Field.Kind.UNTYPED, text)));
        Queue<InputRecord> unread = new ArrayDeque<>();
        unread.add(new InputRecord(1, fields, null, pass == Pass.ROWS_WITH_ORIGINALS ? JsonText.object(values) : ""));
        return new RecordReader() {
            @Override
            public @Nullable InputRecord next() {
                return unread.poll();
            }

            @Override
            public boolean arrivesSoon() {
                return true;
            }

            @Override
            public double fractionRead() {
                return 0;
            }
        };
    }

    @Override
    public RowSource.Rejects rejects(OutputStream out) {
        return JsonRejects.lines(out);
    }

    @Override
    public void close() {
        // It holds nothing open.
    }
}
