package dev.rowkeep.input.json;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.schema.Column;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The objects of a JSON input as rows of a table. */
final class JsonRows implements RowSource {
    private final JsonRecords records;
    private final NameCache<Column> columns;
    private final List<CellReader> readers;
    private final JsonShape shape;

    JsonRows(JsonRecords records, NameCache<Column> columns, List<CellReader> readers, JsonShape shape) {
        this.records = records;
        this.columns = columns;
        this.readers = readers;
        this.shape = shape;
    }

    @Override
    public Optional<List<Column>> findHeader() {
        return Optional.empty();
    }

    @Override
    public @Nullable Row next() {
        JsonRecord record = records.next();
        if (record == null) {
            return null;
        }
        String damage = record.damage();
        return damage == null ? row(record) : Row.damaged(record.line(), damage, record.original());
    }

    @Override
    public double share() {
        return records.share();
    }

    @Override
    public Rejects rejects(OutputStream out) {
        return new JsonRejects(out, shape == JsonShape.ARRAY);
    }

    private Row row(JsonRecord record) {
        @Nullable Cell[] cells = new Cell[readers.size()];
        for (JsonField field : record.fields()) {
            Column column = columns.find(field.name(), record.line()).orElse(null);
            if (column == null) {
                continue;
            }
            if (cells[column.position()] != null) {
                return Row.damaged(record.line(), "two fields name the column " + column.name(), record.original());
            }
            cells[column.position()] = cell(field, readers.get(column.position()), record.line());
        }
        return new Row(record.line(), cells, null, record.original());
    }

    private static @Nullable Cell cell(JsonField field, CellReader reader, long line) {
        return switch (field.kind()) {
            case STRING, OBJECT, ARRAY -> reader.readString(field.text(), line);
            case NUMBER -> reader.readNumber(field.text(), line);
            case TRUE, FALSE, NULL, BLOB -> reader.take(field.findValue().orElseThrow());
        };
    }
}
