package dev.rowkeep.input.xlsx;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.csv.CsvRejects;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.grid.Grid;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.GridTable;
import dev.rowkeep.input.grid.Layout;
import dev.rowkeep.input.grid.LayoutFinder;
import dev.rowkeep.input.grid.LayoutRules;
import dev.rowkeep.input.grid.Shapes;
import dev.rowkeep.input.grid.TableSample;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.text.ByteSource;
import dev.rowkeep.input.text.InputFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One sheet of an .xlsx workbook. */
public final class WorkbookFile implements InputFile {
    private static final int MOST_LISTED = 5;

    private final ByteSource source;
    private final @Nullable String sheetName;
    private final LayoutRules layoutRules;
    private final Notices notices;
    private final Workbook workbook;
    private boolean notedHiddenRows;

    /** @param sheetName null to have the sheet detected */
    public WorkbookFile(ByteSource source, @Nullable String sheetName, LayoutRules layoutRules, Notices notices) {
        this.source = source;
        this.sheetName = sheetName;
        this.layoutRules = layoutRules;
        this.notices = notices;
        workbook = new Workbook(
                source.findWorkbook().orElseThrow(),
                line -> notices.warn(
                        Warning.FORMULA_NOT_CALCULATED,
                        new Place(source.name(), line)
                                + ": a formula's stored result is 0, but the workbook may never have been calculated; open and save it in a spreadsheet"));
    }

    @Override
    public String name() {
        return source.name();
    }

    /** Even from a pipe, a workbook has arrived whole before its first row is read. */
    @Override
    public boolean isStream() {
        return false;
    }

    @Override
    public Records open(TableHints hints) {
        workbook.load();
        LayoutRules rules = layoutRules.forTable(hints);
        SheetChoice choice = new SheetChoice(workbook, name(), rules, hints);
        Workbook.Sheet sheet = sheetName == null ? choice.detect() : choice.named(sheetName);
        SheetGrid stored = SheetGrid.stored(workbook, sheet, 0);
        long lastLine = rules.lastLine(stored::filledLines);
        List<GridRow> rows = stored.sample(rules, lastLine);
        if (rows.isEmpty()) {
            throw rules.empty("the sheet " + sheet.name() + " of " + name());
        }
        TableSample sample = TableSample.of(rows, rules, rules.knownNames(hints));
        Layout layout = new LayoutFinder(name(), sample, rules, hints, notices).find();
        MergedCells merged = workbook.mergedCells(sheet).below(layout.linesAbove());
        announce(sheet, layout, merged);
        noteNumbersAsText(layout, hints);
        Grid grid = new SheetGrid(workbook, sheet, layout.names().size(), merged, this::noteHiddenRows);
        return new GridTable(name(), grid, lastLine, layout, rules, hints, notices) {
            @Override
            public boolean pointMayGroup() {
                return false;
            }

            @Override
            public RowSource.Rejects rejects(OutputStream out) throws IOException {
                return CsvRejects.start(out, layout.headerText(), () -> SheetReader.CSV, rules.formulaGuard(), true);
            }

            /** Number cells are written with a point, whatever mark the sheet's text cells have. */
            @Override
            public void addDetected(RejectsOptions.Symbols inRejects, RejectsOptions options) {
                options.add("--decimal", "point", false);
                layoutRules.addLeftOut(options);
            }
        };
    }

    @Override
    public void addTo(InputFiles files) {
        source.addTo(files);
    }

    @Override
    public void close() {
        workbook.close();
        source.close();
    }

    private void announce(Workbook.Sheet sheet, Layout layout, MergedCells merged) {
        List<String> findings = new ArrayList<>();
        if (sheetName == null) {
            findings.add("a workbook with the sheet " + Place.excerpt(sheet.name()));
        }
        findings.addAll(layout.findings());
        if (!merged.ranges().isEmpty()) {
            findings.add("cells merged downwards (each row gets their value)");
        }
        source.announce(findings, notices);
    }

    private synchronized void noteHiddenRows(long count, long firstLine) {
        if (!notedHiddenRows) {
            notedHiddenRows = true;
            notices.note(new Place(name(), firstLine)
                    + (count == 1 ? " is" : " and " + Counts.plural(count - 1, "more row") + " are")
                    + " hidden in the sheet, and read like the others");
        }
    }

    /** A new column becomes TEXT for such cells, which is right for codes, and wrong for what is to be added up. */
    private void noteNumbersAsText(Layout layout, TableHints hints) {
        if (!hints.createsColumns() || hints.rules().raw()) {
            return;
        }
        Predicate<String> hasType = hints.recognizer(hints.columnRules().namedColumns());
        List<String> columns = Shapes.numberColumns(
                        layout.firstRows(), layout.names().size())
                .stream()
                .filter(index -> layout.firstRows().stream().anyMatch(row -> row.kind(index) == Field.Kind.SHEET_TEXT))
                .filter(index ->
                        Shapes.column(layout.firstRows(), index).stream().noneMatch(Numerals::hasLeadingZero))
                .map(layout.names()::get)
                .filter(hasType.negate())
                .toList();
        if (!columns.isEmpty()) {
            notices.note(name() + ": numbers are typed as text in " + Suggestions.listed(columns, MOST_LISTED)
                    + ", and stay text; " + ShellCommand.option("--type", columns.get(0) + "=NUMERIC")
                    + " makes numbers of them");
        }
    }
}
