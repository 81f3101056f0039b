package dev.rowkeep.merge;

import dev.rowkeep.input.Row;
import dev.rowkeep.merge.base.BaseTable;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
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
    private final boolean idsAreData;

    /** Whether SQLite would give a new row the id that this class does. */
    private final boolean isRowid;

    /** Finds a stored row by its id. Null unless the ids are data, which a new row keeps if it can. */
    private final @Nullable Statement isTaken;

    /** Notes a new row's id. Null where all new ids lie above the old ones, or where the table had no rows. */
    private final @Nullable Statement noteNew;

    private final @Nullable String isOld;
    private @Nullable IdMap numbered;
    private long next;
    private long collisions;

    /**
     * Call this before the table is written.
     *
     * @param base null without {@code --base}. With it, a new row keeps its id unless that is taken
     * @param newRows a table made by {@link #createTableOfNewRows}
     */
    NewIds(Database database, SourceTable source, @Nullable BaseTable base, String newRows) {
        TablePlan plan = source.plan();
        Table table = plan.stored();
        Optional<Long> sequence = table.hasAutoincrement()
                ? database.findFirst(
                        "SELECT seq FROM main.sqlite_sequence WHERE name = ?",
                        row -> row.integer(0),
                        Value.of(table.name()))
                : Optional.empty();
        id = plan.localId();
        idsAreData = plan.idsAreData();
        wasEmpty = database.integer("SELECT 1 FROM " + table.quoted() + " LIMIT 1") == 0;
        keepsOwn = id != null
                && wasEmpty
                && (sequence.isEmpty() || plan.idsAreData())
                && plan.columns().contains(id);
        isTaken = id != null && (plan.idsAreData() || base != null)
                ? database.statement("SELECT 1 FROM " + table.quoted() + " WHERE " + id.quoted() + " = ?")
                : null;
        long highest = id == null ? 0 : Math.max(highest(database, table, id), sequence.orElse(Long.MIN_VALUE));
        highest = id != null && isTaken != null ? Math.max(highest, source.highest(id)) : highest;
        highest = id != null && base != null ? Math.max(highest, base.highestId(id)) : highest;
        boolean hasRoom = highest < Integer.MAX_VALUE || highest < Long.MAX_VALUE - source.countRows();
        next = id == null || hasRoom ? highest + 1 : findGap(database, table, id, source.countRows());
        isRowid = table.rowid() == Table.Rowid.ALIAS && hasRoom && isTaken == null;
        String name = Value.of(table.name()).literal();
        if (id == null || wasEmpty) {
            noteNew = null;
            isOld = null;
        } else if (hasRoom && isTaken == null) {
            noteNew = null;
            isOld = id.quoted() + " <= " + highest;
        } else {
            noteNew = database.statement("INSERT OR IGNORE INTO " + newRows + " VALUES (" + name + ", ?)");
            isOld = "NOT EXISTS (SELECT 1 FROM %s WHERE name = %s AND id = +%s.%s)"
                    .formatted(newRows, name, table.quoted(), id.quoted());
        }
    }

    /** Makes the temporary table for the ids of new rows that may lie among the old ones, and returns its name. */
    static String createTableOfNewRows(Database database) {
        return database.createTemporaryTable("new_rows", "(name, id, PRIMARY KEY (name, id)) WITHOUT ROWID");
    }

    /** The condition leaves out text and blobs, which sort after all numbers. */
    private static long highest(Database database, Table table, Column id) {
        return database.integer(
                "SELECT max(" + id.quoted() + ") FROM " + table.quoted() + " WHERE " + id.quoted() + " < ''");
    }

    /** The lowest positive id from which so many are free. No file is large enough to lack one. */
    private static long findGap(Database database, Table table, Column id, long count) {
        return database.integer(
                ("SELECT n + 1 FROM (SELECT n, lead(n) OVER (ORDER BY n) AS m FROM (SELECT 0 AS n UNION ALL SELECT %1$s FROM %2$s"
                                + " WHERE %1$s > 0 AND %1$s < '')) WHERE m ISNULL OR m - n > ? LIMIT 1")
                        .formatted(id.quoted(), table.quoted()),
                Value.of(count));
    }

    boolean wasEmpty() {
        return wasEmpty;
    }

    /** The SQL condition that a row is not new. Empty if the table had no rows, or has no local id. */
    Optional<String> isOld() {
        return Optional.ofNullable(isOld);
    }

    /** How many new rows could not keep an id that is data. */
    long collisions() {
        return collisions;
    }

    /** Whether a row can be inserted without an id. */
    boolean isLeftToSqlite() {
        return id == null || (isRowid && !keepsOwn && numbered == null);
    }

    /** Numbers the map's new rows now, so that ids follow the source's order whichever row is written first. */
    void numberInAdvance(IdMap map) {
        if (id == null || keepsOwn) {
            return;
        }
        if (isTaken == null) {
            next += map.numberNewRows(id, next);
        } else {
            map.numberNewRows(id, own -> findFree(own).orElseGet(() -> Value.of(next++)));
        }
        numbered = map;
    }

    Outcome insert(SourceRow row, Function<Row, Outcome> insert) {
        if (id == null || isLeftToSqlite()) {
            return insert.apply(row.toRow());
        }
        Optional<Value> known = keepsOwn
                ? Optional.of(row.value(id))
                : numbered == null ? findFree(row.value(id)) : numbered.findNumber(id, row.position());

        Value given = known.orElse(Value.of(next));
        Outcome outcome = insert.apply(row.toRowWith(id, given));
        if (outcome instanceof Outcome.Inserted) {
            next += known.isEmpty() ? 1 : 0;
            if (noteNew != null) {
                noteNew.update(given);
            }
        }
        return outcome;
    }

    /** The row's own id, if that is data and no stored row has it. */
    private Optional<Value> findFree(Value own) {
        if (isTaken == null) {
            return Optional.empty();
        }
        boolean collides = isTaken.hasRow(own);
        collisions += collides && idsAreData ? 1 : 0;
        return collides ? Optional.empty() : Optional.of(own);
    }
}
