package dev.rowkeep.upsert.parents;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.RowWait;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Input rows that are needed later, in a temporary table by their position in the input. */
public final class RowQueue {
    /** A row, and how many came before it in the input. Lines do not tell, since JSON may put all rows on one. */
    public record Entry(long position, Row row) {
        RowWait.Key key() {
            return new RowWait.Key(0, position);
        }
    }

    private final Database database;
    private final int width;

    /** Has a line for each cell of a row, and one after the last cell with the row's file, line and original. */
    private final String cells;

    public RowQueue(Database database, int width) {
        this.database = database;
        this.width = width;
        cells = database.createTemporaryTable(
                "cells",
                "(position, place, " + Sql.join(Cell.VALUE_COUNT, i -> "v" + i, ", ")
                        + ", PRIMARY KEY (position, place)) WITHOUT ROWID");
    }

    public void add(Entry entry) {
        Row row = entry.row();
        for (int place = 0; place < width; place++) {
            Cell cell = row.cells()[place];
            if (cell != null) {
                add(entry, place, cell.toValues());
            }
        }
        add(
                entry,
                width,
                List.of(
                        row.file() == null ? Value.NULL : Value.of(row.file()),
                        Value.of(row.line()),
                        Value.of(row.original())));
    }

    void remove(Entry entry) {
        database.statement("DELETE FROM " + cells + " WHERE position = ?").execute(Value.of(entry.position()));
    }

    Entry read(RowWait.Key key) {
        return new Entry(key.position(), read(key.position()));
    }

    public Row read(long position) {
        @Nullable Cell[] found = new Cell[width];
        try (Cursor cell = database.statement("SELECT * FROM " + cells + " WHERE position = ? ORDER BY place")
                .query(Value.of(position))) {
            while (cell.next() && cell.integer(1) < width) {
                found[(int) cell.integer(1)] = Cell.fromValues(List.of(cell.values(2, Cell.VALUE_COUNT)));
            }
            return new Row(cell.findText(2).orElse(null), cell.integer(3), found, null, cell.text(4));
        }
    }

    private void add(Entry entry, int place, List<Value> values) {
        database.statement("INSERT INTO " + cells + "(position, place, " + Sql.join(values.size(), i -> "v" + i, ", ")
                        + ") VALUES (" + Sql.parameters(2 + values.size()) + ")")
                .execute(Stream.concat(Stream.of(Value.of(entry.position()), Value.of(place)), values.stream())
                        .toArray(Value[]::new));
    }
}
