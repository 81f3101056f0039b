package dev.rowkeep.input.xlsx;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.column.NameIndex;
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
import dev.rowkeep.input.grid.TableSample;
import dev.rowkeep.input.text.ByteSource;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One sheet of an .xlsx workbook. */
public final class WorkbookFile implements InputFile {
    private final ByteSource source;
    private final @Nullable String sheetName;
    private final LayoutRules layoutRules;
    private final Notices notices;
    private final Workbook workbook;

    /** @param sheetName null for the only sheet that has cells */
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
        Workbook.Sheet sheet = sheetName == null ? onlyFilledSheet() : sheetNamed(sheetName);
        LayoutRules rules = layoutRules.forTable(hints);
        SheetGrid unpadded = new SheetGrid(workbook, sheet, 0);
        long lastLine = rules.lastLine(unpadded::filledLines);
        int width = unpadded.sample(rules, lastLine).stream()
                .mapToInt(GridRow::width)
                .max()
                .orElseThrow(() -> rules.empty("the sheet " + sheet.name() + " of " + name()));
        TableSample sample = TableSample.of(
                new SheetGrid(workbook, sheet, width).sample(rules, lastLine), rules, rules.knownNames(hints));
        Layout layout = new LayoutFinder(name(), sample, rules, hints, notices).find();
        announce(sheet, layout);
        Grid grid = new SheetGrid(workbook, sheet, layout.names().size());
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
    public void close() {
        workbook.close();
        source.close();
    }

    private Workbook.Sheet onlyFilledSheet() {
        List<Workbook.Sheet> filled = workbook.sheets().stream()
                .filter(sheet -> new SheetGrid(workbook, sheet, 0).filledLines().getAsLong() > 0)
                .toList();
        if (filled.size() == 1) {
            return filled.get(0);
        }
        throw filled.isEmpty()
                ? Failure.input(
                        name() + " is empty: none of its sheets has a value", "Check the program that wrote it.")
                : Failure.input(name() + " has " + filled.size() + " sheets with values", choices(filled));
    }

    private Workbook.Sheet sheetNamed(String wanted) {
        List<Workbook.Sheet> sheets = workbook.sheets();
        return sheets.stream()
                .filter(sheet -> sheet.name().equals(wanted))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> NameIndex.folded(sheet.name()).equals(NameIndex.folded(wanted)))
                        .findFirst())
                .orElseThrow(() -> Failure.input(name() + " has no worksheet named " + wanted, choices(sheets)));
    }

    private static String choices(List<Workbook.Sheet> sheets) {
        return "Choose one with --sheet:"
                + sheets.stream().map(sheet -> "\n  " + sheet.name()).collect(joining());
    }

    private void announce(Workbook.Sheet sheet, Layout layout) {
        List<String> findings = new ArrayList<>();
        if (sheetName == null) {
            findings.add("a workbook with the sheet " + Place.excerpt(sheet.name()));
        }
        findings.addAll(layout.findings());
        source.announce(findings, notices);
    }

    private record SheetGrid(Workbook workbook, Workbook.Sheet sheet, int width) implements Grid {
        @Override
        public Grid.Reader read(long linesAbove, long lastLine, boolean originals) {
            return new SheetReader(workbook, sheet, width, linesAbove, lastLine, originals);
        }

        @Override
        public LongSupplier filledLines() {
            Grid.Reader rows = read(0, Long.MAX_VALUE, false);
            return () -> {
                GridRow row = rows.next();
                return row == null ? 0 : row.line();
            };
        }

        List<GridRow> sample(LayoutRules rules, long lastLine) {
            Grid.Reader reader = read(rules.linesAbove(), lastLine, true);
            List<GridRow> rows = new ArrayList<>();
            long length = 0;
            for (GridRow row = reader.next(); row != null; row = reader.next()) {
                rows.add(row);
                length += row.original().length();
                if (rows.size() == GridTable.SAMPLE_ROWS || length > Limits.ROW_LENGTH / 8) {
                    break;
                }
            }
            return rows;
        }
    }
}
