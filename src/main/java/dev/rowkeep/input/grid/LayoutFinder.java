package dev.rowkeep.input.grid;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.FormulaGuard;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides whether a sample has a header, where its rows of data start, and where their names come from. */
public final class LayoutFinder {
    private static final int MOST_VALUE_ROWS_ABOVE = 4;

    private final TableSample sample;
    private final LayoutRules rules;
    private final TableHints hints;
    private final Notices notices;
    private final Place place;
    private final List<String> findings = new ArrayList<>();

    public LayoutFinder(String inputName, TableSample sample, LayoutRules rules, TableHints hints, Notices notices) {
        this.sample = sample;
        this.rules = rules;
        this.hints = hints;
        this.notices = notices;
        place = new Place(inputName, sample.first().line());
    }

    public Layout find() {
        GridRow first = sample.first();
        // An export of the widest table has its rowid as well.
        if (first.width() > Limits.COLUMNS + (sample.matches() >= Limits.COLUMNS ? 1 : 0)) {
            throw Limits.tooManyColumns(place);
        }
        boolean named = !rules.columns().isEmpty();
        if (rules.noHeader() || (named && sample.matches() * 2 < rules.columns().size())) {
            return withoutHeader(named ? rules.columns() : ColumnNames.positional(sample, hints));
        }
        if (first.isMalformed()) {
            throw Failure.input(
                    place + ": the header cannot be read: " + first.parseError(),
                    "Correct it, or describe the file with --delimiter, --quote and --skip-lines.");
        }
        Optional<GroupedHeader> grouped = rules.searchesHeader() && rules.headerRows() == 1 && !rules.keepsEveryRow()
                ? GroupedHeader.find(
                        sample, rules.knownNames(hints), hints.columns().isEmpty())
                : Optional.empty();
        if (grouped.isPresent()) {
            return withGroupedHeader(grouped.get());
        }
        if (sample.preamble().isEmpty()) {
            return withHeader();
        }
        if (preambleLooksLikeData()) {
            throw Failure.input(
                    place + " is the header, but the rows above it look like data",
                    "Move the header to the top, or pass over those rows with "
                            + ShellCommand.option("--skip-lines", place.line() - 1) + ".");
        }
        GridRow top = sample.preamble().get(0);
        String title = Place.excerpt((top.filled() == 1 ? String.join("", top.cells()) : top.original()).strip());
        if (sample.matches() == 0
                && rules.headerRows() == 1
                && !Shapes.looksLikeNames(first)
                && ColumnNames.canBeNumbered(hints)) {
            notices.warn(
                    Warning.HEADER_GUESSED,
                    place + " is read as the first row, below " + title
                            + " and no header. Name the cells with --columns and "
                            + ShellCommand.option("--skip-lines", place.line() - 1));
            return withoutHeader(ColumnNames.positional(sample, hints));
        }
        findings.add("the header on line " + first.line() + " below " + title);
        return withHeader();
    }

    private Layout withoutHeader(List<String> given) {
        List<GridRow> rows = Stream.concat(Stream.of(sample.first()), sample.below().stream())
                .toList();
        ColumnNames names = new ColumnNames(given, rows, place, hints, notices);
        return new Layout(List.of(), place.line() - 1, names.names(), names.leastWidth(), rows, false, findings);
    }

    private Layout withHeader() {
        List<GridRow> header = new ArrayList<>(List.of(sample.first()));
        long end = sample.first().lastLine();
        int taken = 0;
        for (int i = 1; i < rules.headerRows(); i++) {
            boolean filled =
                    taken < sample.below().size() && sample.below().get(taken).line() == end + 1;
            if (filled) {
                header.add(sample.below().get(taken++));
            }
            end = filled ? header.get(taken).lastLine() : end + 1;
        }
        List<GridRow> rows = sample.below().subList(taken, sample.below().size());
        boolean replaced = !rules.columns().isEmpty();
        ColumnNames names = new ColumnNames(replaced ? rules.columns() : headerNames(), rows, place, hints, notices);
        if (replaced) {
            findings.add("a header, which --columns replaces");
        } else {
            warnOfValuesForNames();
            warnOfUnits(rows);
            names.mend(sample.first(), rules.pad());
            findings.addAll(names.findings());
        }
        return new Layout(
                header, end, names.names(), names.leastWidth(), rows, replaced || sample.matches() > 0, findings);
    }

    private Layout withGroupedHeader(GroupedHeader header) {
        GridRow top = header.rows().get(0);
        long end = header.rows().get(header.rows().size() - 1).lastLine();
        ColumnNames names = new ColumnNames(header.names(), header.below(), place, hints, notices);
        names.mend(top, rules.pad());
        findings.add("a header on lines " + top.line() + " to " + end + " (its names are joined; "
                + ShellCommand.option("--skip-lines", top.line() - 1) + " takes one row)");
        findings.addAll(names.findings());
        return new Layout(header.rows(), end, names.names(), names.leastWidth(), header.below(), true, findings);
    }

    private List<String> headerNames() {
        List<String> names = new ArrayList<>();
        for (String cell : sample.first().cells()) {
            names.add(Spaces.strip(cell).isEmpty() ? "" : rules.formulaGuard() ? FormulaGuard.unguard(cell) : cell);
        }
        return names;
    }

    private void warnOfUnits(List<GridRow> rows) {
        if (rules.headerRows() > 1 || rules.keepsEveryRow() || rows.size() < 3) {
            return;
        }
        GridRow units = rows.get(0);
        List<Integer> numbers = Shapes.numberColumns(rows.subList(1, rows.size()), units.width());
        if (units.cells().stream().noneMatch(Shapes::isValue)
                && numbers.stream().anyMatch(index -> Shapes.isWord(units.cell(index)))
                && !units.cells().equals(sample.first().cells())) {
            notices.warn(
                    Warning.UNITS_ROW,
                    new Place(place.input(), units.line())
                            + " has words above numbers, and is read as data. If it belongs to the header, use --header-rows 2; if it is the header, "
                            + ShellCommand.option("--skip-lines", units.line() - 1));
        }
    }

    private void warnOfValuesForNames() {
        if (!hints.columns().isEmpty()) {
            return;
        }
        GridRow first = sample.first();
        boolean numbers =
                !Shapes.looksLikeNames(first) && first.cells().stream().anyMatch(Numerals::isNumber);
        if (numbers
                || (Shapes.isValue(first.cell(0))
                        && !Shapes.valueColumns(sample.below(), 1).isEmpty())) {
            notices.warn(
                    Warning.HEADER_GUESSED,
                    place + " has numbers, and is read as the header. If it is data, use --no-header or --columns");
        } else if (!sample.namesValues()
                && IntStream.range(0, first.cells().size()).anyMatch(this::isLikeItsValues)) {
            notices.warn(
                    Warning.HEADER_GUESSED,
                    place
                            + " looks like the rows below it, and is read as the header. If it is data, use --no-header or --columns");
        }
    }

    /** Whether a name is a link above links, or is also the value in most rows. */
    private boolean isLikeItsValues(int index) {
        GridRow first = sample.first();
        String name = first.cell(index);
        Predicate<String> alike = name.contains("://") ? cell -> cell.contains("://") : name::equals;
        long count = sample.below().stream()
                .filter(row -> alike.test(row.cell(index)) && !row.cells().equals(first.cells()))
                .count();
        return name.strip().length() > 1
                && count > 1
                && count * 2 > sample.below().size();
    }

    /** As in a file that was sorted, header and all, or one whose first table has no header. */
    private boolean preambleLooksLikeData() {
        GridRow header = sample.first();
        List<GridRow> above = sample.preamble();
        Predicate<GridRow> isFull =
                row -> row.width() == header.width() && row.filled() >= header.filled() && !Shapes.hasLabel(row);
        GridRow last = above.get(above.size() - 1);
        long values = above.stream()
                .filter(row -> row.filled() > 2 && Shapes.isValue(row.cell(0)))
                .count();
        if (sample.matches() == 0 && values > MOST_VALUE_ROWS_ABOVE) {
            return true;
        }
        if (header.followsGapAfter(last) || !isFull.test(last)) {
            return false;
        }
        List<Integer> numberColumns = Shapes.numberColumns(sample.below(), header.width());
        return numberColumns.isEmpty()
                ? sample.below().isEmpty()
                        || (above.size() > 1 && above.stream().allMatch(isFull))
                : numberColumns.stream().allMatch(index -> Numerals.isNumber(last.cell(index)));
    }
}
