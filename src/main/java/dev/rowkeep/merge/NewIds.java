package dev.rowkeep.merge;

import dev.rowkeep.input.Row;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Outcome;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives a table's new rows their local ids. */
final class NewIds {
    private final @Nullable Column id;
    private final boolean wasEmpty;
    private final boolean keepsOwn;
    private final boolean isRowid;
    private @Nullable IdMap numbered;
    private long next;

    /** Call this before the table is written. */
    NewIds(Database database, TablePlan plan) {
        Table table = plan.stored();
        Optional<Long> sequence = table.hasAutoincrement()
                ? database.findFirst(
                        "SELECT seq FROM main.sqlite_sequence WHERE name = ?",
                        row -> row.integer(0),
                        Value.of(table.name()))
                : Optional.empty();
        id = plan.localId();
        wasEmpty = database.integer("SELECT 1 FROM " + table.quoted() + " LIMIT 1") == 0;
        keepsOwn =
                id != null && wasEmpty && sequence.isEmpty() && plan.columns().contains(id);
        isRowid = table.rowid() == Table.Rowid.ALIAS;
        next = id == null ? 0 : Math.max(highest(database, table, id), sequence.orElse(Long.MIN_VALUE)) + 1;
    }

    /** The condition leaves out text and blobs, which sort after all numbers. */
    private static long highest(Database database, Table table, Column id) {
        return database.integer(
                "SELECT max(" + id.quoted() + ") FROM " + table.quoted() + " WHERE " + id.quoted() + " < ''");
    }

    boolean wasEmpty() {
        return wasEmpty;
    }

    /** Whether a row can be inserted without an id. */
    boolean isLeftToSqlite() {
        return id == null || (isRowid && !keepsOwn && numbered == null);
    }

    /** Numbers the map's new rows now, so that ids follow the source's order whichever row is written first. */
    void numberInAdvance(IdMap map) {
        if (id != null && !keepsOwn) {
            next += map.numberNewRows(id, next);
            numbered = map;
        }
    }

    Outcome insert(SourceRow row, Function<Row, Outcome> insert) {
        if (id == null || isLeftToSqlite()) {
            return insert.apply(row.toRow());
        }
        Optional<Value> known = keepsOwn
                ? Optional.of(row.value(id))
                : numbered == null ? Optional.empty() : numbered.findNumber(id, row.position());

        Outcome outcome = insert.apply(row.toRowWith(id, known.orElse(Value.of(next))));
        next += known.isEmpty() && outcome instanceof Outcome.Inserted ? 1 : 0;
        return outcome;
    }
}
