package dev.rowkeep.input.json;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.cell.Preview;
import dev.rowkeep.input.cell.Reading;
import dev.rowkeep.input.cell.TypeEvidence;
import dev.rowkeep.input.column.ColumnMatcher;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.column.ColumnSurvey;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The one row that {@code --set} options give. Its values follow the rules for cells; it is rejected as JSON. */
public final class SetInput implements Input {
    private static final Place PLACE = new Place("--set", 0);

    private final Map<String, String> values;
    private final ColumnRules columnRules;
    private final CellRules cellRules;
    private final Notices notices;

    public SetInput(Map<String, String> values, ColumnRules columnRules, CellRules cellRules, Notices notices) {
        this.values = values;
        this.columnRules = columnRules;
        this.cellRules = cellRules;
        this.notices = notices;
    }

    @Override
    public String name() {
        return PLACE.input();
    }

    @Override
    public List<NewColumn> findNewColumns(List<Column> existing) {
        ColumnSurvey survey = new ColumnSurvey(existing, columnRules, () -> new TypeEvidence(cellRules, false));
        survey.checkHeader(List.copyOf(values.keySet()), PLACE);
        values.forEach((name, text) -> survey.findEvidence(name, PLACE).ifPresent(evidence -> evidence.addCell(text)));
        return survey.newColumns();
    }

    @Override
    public RowSource rows(Table table, List<Column> keyColumns, boolean keepOriginals) {
        ColumnMatcher matcher = new ColumnMatcher(table, columnRules, notices);
        matcher.checkHeader(List.copyOf(values.keySet()), PLACE);
        List<CellReader> readers =
                new Reading(name(), cellRules, false, notices).readers(table, keyColumns, all -> Preview.NONE);
        List<Column> header = new ArrayList<>();
        @Nullable Cell[] cells = new Cell[readers.size()];
        values.forEach((name, text) -> matcher.findWritable(name, PLACE).ifPresent(column -> {
            header.add(column);
            cells[column.position()] = readers.get(column.position()).read(text, PLACE.line());
        }));
        return new OneRow(header, new Row(1, cells, null, keepOriginals ? JsonText.object(values) : ""));
    }

    @Override
    public boolean isStream() {
        return false;
    }

    @Override
    public void close() {
        // It holds nothing open.
    }

    private static final class OneRow implements RowSource {
        private final List<Column> header;
        private final Queue<Row> unread = new ArrayDeque<>();

        OneRow(List<Column> header, Row row) {
            this.header = header;
            unread.add(row);
        }

        @Override
        public Optional<List<Column>> findHeader() {
            return Optional.of(header);
        }

        @Override
        public @Nullable Row next() {
            return unread.poll();
        }

        @Override
        public double share() {
            return 0;
        }

        @Override
        public Rejects rejects(OutputStream out) {
            return new JsonRejects(out, false);
        }
    }
}
