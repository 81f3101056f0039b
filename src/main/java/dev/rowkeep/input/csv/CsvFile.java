package dev.rowkeep.input.csv;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.format.TextFile;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.GridTable;
import dev.rowkeep.input.grid.Layout;
import dev.rowkeep.input.grid.LayoutFinder;
import dev.rowkeep.input.grid.LayoutRules;
import dev.rowkeep.input.grid.Shapes;
import dev.rowkeep.input.grid.TableSample;
import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.TextSource;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** CSV, TSV and their relatives. */
public record CsvFile(TextSource source, CsvRules rules, LayoutRules layoutRules, Notices notices) implements TextFile {
    private static final int LONGEST_HEADER = 10_000;
    private static final Pattern EXCEL_HINT =
            Pattern.compile("\"?sep=([^\r\n])\"?[,;\t]*\\R?", Pattern.CASE_INSENSITIVE);
    private static final Pattern JSON = Pattern.compile("\\[?\\s*\\{\\s*(\"[^\"]*\"\\s*:.*)?|\\[", Pattern.DOTALL);
    private static final Pattern MARKUP =
            Pattern.compile("<(\\?xml|!doctype|html|table)\\b.*", Pattern.CASE_INSENSITIVE);

    @Override
    public Records open(TableHints hints) {
        LayoutRules layoutRules = layoutRules().forTable(hints);
        long lastLine = layoutRules.lastLine(() -> CsvGrid.filledLines(source));
        Sample sample = Sample.read(new Lines(source, lastLine), layoutRules.linesAbove());
        Character delimiter = rules.delimiter();
        Matcher hint = EXCEL_HINT.matcher(sample.firstLine());
        if (hint.matches()) {
            delimiter = requireNonNullElse(delimiter, hint.group(1).charAt(0));
            sample = sample.withoutFirstLine();
        }
        refuseOtherFormats(sample.firstLine().strip());
        Predicate<String> known = layoutRules.knownNames(hints);
        QuotingSearch quoting = new QuotingSearch(sample, rules, layoutRules, known);
        DialectSearch.Choice choice = (delimiter == null
                        ? new DialectSearch(name(), sample, rules, quoting, layoutRules.expectsOneColumn(hints)).find()
                        : quoting.find(delimiter).map(only -> new DialectSearch.Choice(only, null)))
                .orElseThrow(() -> layoutRules.empty(name()));
        DialectTrial trial = choice.trial();

        boolean mayBeDump =
                hints.rules().nullMarkers().isEmpty() && !hints.rules().raw();
        EscapeSearch escapes = rules.escape() != null || rules.dump()
                ? null
                : new EscapeSearch(() -> new Lines(source, lastLine), trial, mayBeDump, rules.quote() != null);
        if (escapes != null && sample.contains("\\")) {
            trial = quoting.trial(escapes.find()).orElse(trial);
            escapes = null;
        }

        Layout layout =
                new LayoutFinder(name(), repaired(trial, layoutRules, known), layoutRules, hints, notices).find();
        List<String> findings = DialectFindings.describe(
                trial, choice.rival(), rules, hints.columns().isEmpty());
        source.announce(
                Stream.concat(findings.stream(), layout.findings().stream()).toList());
        CsvGrid grid = new CsvGrid(source, trial, sample.whole(), rules.quote() != null, escapes);
        return new GridTable(name(), grid, lastLine, layout, layoutRules, hints, notices) {
            /** Spreadsheets separate with semicolons where the comma is the decimal mark. */
            @Override
            public boolean pointMayGroup() {
                return grid.dialect().delimiter() == ';';
            }

            @Override
            public RowSource.Rejects rejects(OutputStream out) throws IOException {
                return CsvRejects.start(
                        out, layout.headerText(), grid::dialect, layoutRules.formulaGuard(), !source.isPlainUtf8());
            }

            @Override
            public void addDetected(RejectsOptions.Symbols inRejects, RejectsOptions options) {
                DialectFindings.addOptions(grid.dialect(), layout.headerText(), rules, inRejects, options);
                layoutRules.addLeftOut(options);
            }
        };
    }

    private void refuseOtherFormats(String firstLine) {
        if (rules.delimiter() == null && JSON.matcher(firstLine).matches()) {
            throw Failure.input(
                    name() + " looks like JSON, not CSV",
                    "For JSON, leave out --skip-lines, --no-header and --columns. If it is CSV, give its --delimiter.");
        }
        if (rules.delimiter() == null && MARKUP.matcher(firstLine).matches()) {
            throw Failure.input(
                    name() + " is HTML or XML, not CSV", "Export or download the data again as CSV or .xlsx.");
        }
    }

    private TableSample repaired(DialectTrial trial, LayoutRules layoutRules, Predicate<String> known) {
        TableSample repaired = layoutRules.namesColumns()
                ? null
                : findRepairedHeader(trial, known).orElse(null);
        if (repaired == null) {
            return trial.table();
        }
        notices.warn(
                Warning.HEADER_REPAIRED,
                new Place(name(), repaired.first().line())
                        + ": the header has a stray quote or another separator than the rows, and is read as "
                        + Place.excerpt(String.join(", ", repaired.first().cells())));
        return repaired;
    }

    /** Reads a first line that was edited by hand, with a stray quote or another separator than the rows, as names that fit them. */
    private static Optional<TableSample> findRepairedHeader(DialectTrial trial, Predicate<String> known) {
        TableSample table = trial.table();
        List<GridRow> preamble = table.preamble();
        GridRow header = preamble.isEmpty() ? table.first() : preamble.get(0);
        int width = table.rowWidth();
        if (header.width() > 1
                || width < 2
                || preamble.size() > 1
                || header.startsLikeComment()
                || header.original().length() > LONGEST_HEADER) {
            return Optional.empty();
        }
        List<GridRow> rows = preamble.isEmpty() ? table.below() : trial.rows().toList();
        if (rows.isEmpty()
                || (!header.isMalformed() && rows.get(0).followsGapAfter(header))
                || table.matches() > 0
                || (!preamble.isEmpty()
                        && (header.isMalformed() ? table.namesValues() : Shapes.looksLikeNames(rows.get(0))))) {
            return Optional.empty();
        }
        int leastWidth = rows.stream()
                .filter(row -> row.width() == width)
                .mapToInt(GridRow::filledWidth)
                .max()
                .orElse(width);
        return readings(header, trial.dialect(), width)
                .filter(row -> row.width() >= leastWidth && row.width() <= width && Shapes.looksLikeNames(row))
                .findFirst()
                .map(row -> new TableSample(List.of(), header.withCellsOf(row), rows, (int)
                        row.cells().stream().filter(known).count()));
    }

    private static Stream<GridRow> readings(GridRow header, Dialect dialect, int width) {
        String line = header.original();
        if (!header.isMalformed() || !line.contains(String.valueOf(dialect.delimiter()))) {
            // A title may have as many words as a narrow table has columns.
            return (width > 3 ? ",;\t| " : ",;\t|")
                    .chars()
                    .filter(delimiter -> delimiter != dialect.quote() && delimiter != dialect.escape())
                    .mapToObj(delimiter -> split(
                            line,
                            new Dialect(
                                    (char) delimiter,
                                    dialect.quote(),
                                    dialect.escape(),
                                    dialect.padding(),
                                    dialect.dump())));
        }
        if (CsvSplitter.NEVER_CLOSED.equals(header.parseError())) {
            return Stream.of();
        }
        return Stream.concat(
                Stream.of(split(line, dialect.withPadding(Dialect.Padding.AROUND))),
                IntStream.range(0, line.length())
                        .filter(index -> line.charAt(index) == dialect.quote())
                        .mapToObj(index -> split(line.substring(0, index) + line.substring(index + 1), dialect)));
    }

    private static GridRow split(String line, Dialect dialect) {
        return CsvSplitter.split(line, 0, dialect).stream().findFirst().orElse(GridRow.malformed(0, "", line));
    }
}
