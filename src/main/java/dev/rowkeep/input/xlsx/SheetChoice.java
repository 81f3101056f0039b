package dev.rowkeep.input.xlsx;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.LayoutRules;
import dev.rowkeep.input.grid.TableSample;
import dev.rowkeep.schema.Table;
import java.util.List;
import java.util.Optional;

/** Chooses the sheet that holds the table. */
record SheetChoice(Workbook workbook, String fileName, LayoutRules rules, TableHints hints) {
    /** The sheet that {@code --sheet} names. */
    Workbook.Sheet named(String wanted) {
        return find(workbook.sheets(), wanted)
                .orElseThrow(() ->
                        Failure.input(fileName + " has no worksheet named " + wanted, choices(workbook.sheets())));
    }

    /** The only sheet with values, or the only one that fits the table. Of several that fit, the one with its name. */
    Workbook.Sheet detect() {
        List<Workbook.Sheet> filled = workbook.sheets().stream()
                .filter(sheet ->
                        SheetGrid.stored(workbook, sheet, 0).filledLines().getAsLong() > 0)
                .toList();
        if (filled.isEmpty()) {
            throw Failure.input(
                    fileName + " is empty: none of its sheets has a value", "Check the program that wrote it.");
        }
        if (filled.size() == 1) {
            return filled.get(0);
        }
        Optional<Workbook.Sheet> namesake = findNamesake(filled);
        if (namesake.isPresent() && fits(namesake.get())) {
            return namesake.get();
        }
        List<Workbook.Sheet> fitting = filled.stream().filter(this::fits).toList();
        if (fitting.size() == 1 && namesake.isEmpty()) {
            return fitting.get(0);
        }
        throw Failure.input(fileName + " has " + filled.size() + " sheets with values", choices(filled));
    }

    private Optional<Workbook.Sheet> findNamesake(List<Workbook.Sheet> sheets) {
        Table table = hints.target().table();
        return table == null
                ? Optional.empty()
                : find(sheets, SheetNames.distinct(table.name()))
                        .or(() -> find(sheets, SheetNames.adapted(table.name())));
    }

    /** A sheet fits if its header has half of the table's columns or half of its names are such; for a new table, unless it is remarks. */
    private boolean fits(Workbook.Sheet sheet) {
        List<GridRow> rows = SheetGrid.stored(workbook, sheet, 0).sample(rules, Long.MAX_VALUE);
        if (rows.isEmpty()) {
            return false;
        }
        TableSample sample = TableSample.of(rows, rules, rules.knownNames(hints));
        if (!hints.columns().isEmpty() && !rules.namesColumns()) {
            return sample.matches() * 2
                    >= Math.min(sample.first().filled(), hints.columns().size());
        }
        return rows.stream()
                .anyMatch(row -> row.filled() > 1
                        || !String.join("", row.cells()).strip().contains(" "));
    }

    private static Optional<Workbook.Sheet> find(List<Workbook.Sheet> sheets, String name) {
        return sheets.stream()
                .filter(sheet -> sheet.name().equals(name))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> NameIndex.folded(sheet.name()).equals(NameIndex.folded(name)))
                        .findFirst());
    }

    private static String choices(List<Workbook.Sheet> sheets) {
        return "Choose one with --sheet:"
                + sheets.stream().map(sheet -> "\n  " + sheet.name()).collect(joining());
    }
}
