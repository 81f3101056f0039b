package dev.rowkeep.input.csv;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.cell.Reading;
import dev.rowkeep.input.cell.TypeEvidence;
import dev.rowkeep.input.column.ColumnMatcher;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.column.ColumnSurvey;
import dev.rowkeep.input.csv.split.CsvRecord;
import dev.rowkeep.input.text.Source;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** CSV, TSV and their relatives. */
public final class CsvInput implements Input {
    private final Source source;
    private final CsvRules csvRules;
    private final ColumnRules columnRules;
    private final CellRules cellRules;
    private final Notices notices;
    private @Nullable FileLayout layout;

    public CsvInput(Source source, CsvRules csvRules, ColumnRules columnRules, CellRules cellRules, Notices notices) {
        this.source = source;
        this.csvRules = csvRules;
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
        FileLayout found = layout(existing);
        Place header = new Place(name(), found.headerLine());
        ColumnSurvey survey =
                new ColumnSurvey(existing, columnRules, () -> new TypeEvidence(cellRules, pointMayGroup(found)));
        survey.checkHeader(found.givenNames(), header);
        if (existing.isEmpty()
                && found.headerLine() > 0
                && !found.givenNames().isEmpty()
                && !HeaderSearch.looksLikeNames(found.givenNames())) {
            notices.warn(
                    header + " has numbers, and is read as the header. If it is data, use --no-header or --columns");
        }
        List<Optional<TypeEvidence>> evidence = found.names().stream()
                .map(name -> name.isEmpty() ? Optional.<TypeEvidence>empty() : survey.findEvidence(name, header))
                .toList();
        if (evidence.stream().anyMatch(Optional::isPresent) && !cellRules.raw()) {
            gather(new Body(source, found, csvRules.pad()), evidence);
        }
        return survey.newColumns();
    }

    @Override
    public RowSource rows(Table table, List<Column> keyColumns, boolean keepOriginals) {
        FileLayout found = layout(table.columns());
        Place header = new Place(name(), found.headerLine());
        ColumnMatcher matcher = new ColumnMatcher(table, columnRules, notices);
        matcher.checkHeader(found.givenNames(), header);
        List<Placement> placements = new ArrayList<>();
        for (int i = 0; i < found.names().size(); i++) {
            int index = i;
            if (!found.names().get(i).isEmpty()) {
                matcher.findWritable(found.names().get(i), header)
                        .ifPresent(column -> placements.add(new Placement(index, column)));
            }
        }
        List<CellReader> readers = new Reading(name(), cellRules, pointMayGroup(found), notices)
                .readers(
                        table,
                        keyColumns,
                        all -> new CsvPreview(new Body(source, found, csvRules.pad()), placements, all));
        return new CsvRows(source, found, csvRules, placements, readers, keepOriginals, notices);
    }

    @Override
    public boolean isStream() {
        return source.isStream();
    }

    @Override
    public void close() {
        source.close();
    }

    /** It is found once, so that the columns made for a file are those that its rows are read into. */
    private FileLayout layout(List<Column> columns) {
        if (layout == null) {
            layout = new LayoutFinder(source, csvRules, columnRules, columns).find();
        }
        return layout;
    }

    /** Spreadsheets separate with semicolons where the comma is the decimal mark. */
    private static boolean pointMayGroup(FileLayout layout) {
        return layout.dialect().delimiter() == ';';
    }

    private static void gather(Body body, List<Optional<TypeEvidence>> evidence) {
        for (CsvRecord record = body.next(); record != null; record = body.next()) {
            for (int i = 0; i < record.cells().size(); i++) {
                String cell = record.cells().get(i);
                evidence.get(i).ifPresent(column -> column.addCell(cell));
            }
        }
    }
}
