package dev.rowkeep.upsert.missing;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.schema.Column;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.write.model.MissingRowPolicy;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;

/** The column that {@code --mark-missing} sets, and its value. */
record MissingRowMarker(Column column, Cell cell) {
    /** The input reads the value, so that the rules and options for cells hold for it. */
    static MissingRowMarker read(WrittenTable target, RowMatcher matcher, MissingRowPolicy.Mark typed, Input input) {
        Column column = target.table().column(typed.column());
        if (column.isGenerated()
                || target.addressColumns().contains(column)
                || matcher.finders().stream().anyMatch(key -> key.columns().contains(column))) {
            throw Failure.usage(
                    "--mark-missing cannot set " + column.name() + ", which is "
                            + (column.isGenerated() ? "generated" : "part of a key"),
                    "Name a column that only holds the mark.");
        }
        Cell cell = input.readValue(
                TableForInput.of(target.database(), target.table(), List.of()),
                column,
                typed.value(),
                "--mark-missing");
        if (cell.error() != null) {
            throw Failure.usage(
                    "--mark-missing cannot set " + column.name() + ": "
                            + cell.error().message(),
                    "Correct the value.");
        }
        return new MissingRowMarker(column, cell);
    }

    boolean isSetIn(StoredRow row) {
        return cell.equalsStored(row.value(column));
    }
}
