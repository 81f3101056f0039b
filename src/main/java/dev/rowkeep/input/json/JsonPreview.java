package dev.rowkeep.input.json;

import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.input.cell.Preview;
import dev.rowkeep.input.column.ColumnMatcher;
import dev.rowkeep.input.text.Source;
import dev.rowkeep.schema.Column;
import java.util.List;

/** Shows the strings of a JSON input to their columns ahead of time. */
final class JsonPreview implements Preview {
    private final JsonRecords records;
    private final NameCache<Column> columns;
    private final List<CellReader> readers;

    JsonPreview(Source source, ColumnMatcher matcher, List<CellReader> readers) {
        this.readers = readers;
        records = JsonRecords.open(source, false);
        columns = new NameCache<>(source.name(), (name, place) -> matcher.find(name));
    }

    @Override
    public boolean showNextRow() {
        JsonRecord record = records.next();
        if (record == null) {
            return false;
        }
        for (JsonField field : record.fields()) {
            if (field.kind() == JsonField.Kind.STRING) {
                columns.find(field.name(), record.line())
                        .ifPresent(column -> readers.get(column.position()).preview(field.text(), record.line()));
            }
        }
        return true;
    }

    @Override
    public boolean arrivesSoon() {
        return records.arrivesSoon();
    }
}
