package dev.rowkeep.input.json;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.cell.Reading;
import dev.rowkeep.input.cell.TypeEvidence;
import dev.rowkeep.input.column.ColumnMatcher;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.column.ColumnSurvey;
import dev.rowkeep.input.text.Source;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.List;

/** One JSON object, an array of them, or JSON Lines. */
public final class JsonInput implements Input {
    private final Source source;
    private final ColumnRules columnRules;
    private final CellRules cellRules;
    private final Notices notices;

    public JsonInput(Source source, ColumnRules columnRules, CellRules cellRules, Notices notices) {
        this.source = source;
        this.columnRules = columnRules;
        this.cellRules = cellRules;
        this.notices = notices;
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public List<NewColumn> findNewColumns(List<Column> existing) {
        ColumnSurvey survey = new ColumnSurvey(existing, columnRules, () -> new TypeEvidence(cellRules, false));
        NameCache<TypeEvidence> evidence = new NameCache<>(name(), survey::findEvidence);
        JsonRecords records = JsonRecords.open(source, false);
        for (JsonRecord record = records.next(); record != null; record = records.next()) {
            for (JsonField field : record.fields()) {
                evidence.find(field.name(), record.line()).ifPresent(found -> report(field, found));
            }
        }
        List<NewColumn> columns = survey.newColumns();
        if (existing.isEmpty() && columns.isEmpty()) {
            throw Failure.input(
                    name() + " has no fields from which to make a table", "Give at least one object with a field.");
        }
        return columns;
    }

    @Override
    public RowSource rows(Table table, List<Column> keyColumns, boolean keepOriginals) {
        JsonRecords records = JsonRecords.open(source, keepOriginals);
        source.announce(List.of());
        ColumnMatcher matcher = new ColumnMatcher(table, columnRules, notices);
        List<CellReader> readers = new Reading(name(), cellRules, false, notices)
                .readers(table, keyColumns, all -> new JsonPreview(source, matcher, all));
        return new JsonRows(records, new NameCache<>(name(), matcher::findWritable), readers, JsonShape.of(source));
    }

    @Override
    public boolean isStream() {
        return source.isStream();
    }

    @Override
    public void close() {
        source.close();
    }

    private static void report(JsonField field, TypeEvidence evidence) {
        switch (field.kind()) {
            case STRING, OBJECT, ARRAY -> evidence.addString(field.text());
            case NUMBER -> evidence.addNumber(field.text());
            case TRUE, FALSE -> evidence.addNumber("1");
            case BLOB -> evidence.addBlob();
            case NULL -> {}
        }
    }
}
