package dev.rowkeep.upsert.missing;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.schema.Column;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The columns that {@code --mark-missing} sets, and their values. */
record MissingRowMarker(List<Column> columns, List<Cell> cells) {
    /** The input reads the value, so that the rules and options for cells hold for it. */
    static MissingRowMarker read(WrittenTable target, RowMatcher matcher, Map<String, String> typed, Input input) {
        List<Column> columns = new ArrayList<>();
        List<Cell> cells = new ArrayList<>();
        typed.forEach((name, value) -> {
            Column column = target.table().column(name.strip());
            if (columns.contains(column)) {
                throw Failure.usage("--mark-missing names " + column.name() + " twice", "Remove one of them.");
            }
            columns.add(column);
            cells.add(readCell(target, matcher, column, value, input));
        });
        return new MissingRowMarker(columns, cells);
    }

    private static Cell readCell(WrittenTable target, RowMatcher matcher, Column column, String value, Input input) {
        if (column.isGenerated()
                || target.addressColumns().contains(column)
                || matcher.finders().stream().anyMatch(key -> key.columns().contains(column))) {
            throw Failure.usage(
                    "--mark-missing cannot set " + column.name() + ", which is "
                            + (column.isGenerated() ? "generated" : "part of a key"),
                    "Name a column that only holds the mark.");
        }
        Cell cell = input.readValue(
                TableForInput.of(target.database(), target.table(), List.of()), column, value, "--mark-missing");
        if (cell.error() != null) {
            throw Failure.usage(
                    "--mark-missing cannot set " + column.name() + ": "
                            + cell.error().message(),
                    "Correct the value.");
        }
        return cell;
    }

    /** None if the row is marked already. */
    List<Change> changesTo(StoredRow row) {
        return IntStream.range(0, columns.size())
                .filter(i -> !cells.get(i).equalsStored(row.value(columns.get(i))))
                .mapToObj(i -> new Change(
                        columns.get(i), row.value(columns.get(i)), cells.get(i).value()))
                .toList();
    }
}
