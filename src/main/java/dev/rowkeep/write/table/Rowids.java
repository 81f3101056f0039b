package dev.rowkeep.write.table;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Tuple;
import org.jspecify.annotations.Nullable;

/** The rowids of a table during a run: which are new, which comes next, and which are kept for rows that wait. */
public final class Rowids {
    private final Database database;
    private final Table table;
    private final @Nullable Statement highest;
    private final long highestOld;
    private final AddressSet newBelowHighest;
    private @Nullable AddressSet reserved;

    Rowids(Database database, Table table, boolean isOrdinaryTable) {
        this.database = database;
        this.table = table;
        highest = table.findRowidSql()
                .filter(rowid -> isOrdinaryTable)
                .map(rowid -> database.statement("SELECT max(" + rowid + ") FROM " + table.quoted()))
                .orElse(null);
        highestOld = highest == null ? Long.MAX_VALUE : highest();
        newBelowHighest = new AddressSet(database, 1);
    }

    /** Only for an ordinary table with rowids. It is 0 if the table is empty. */
    public long highest() {
        return requireNonNull(highest).integer();
    }

    /** The rowid that SQLite would choose now, or NULL if it would choose at random. See https://sqlite.org/autoinc.html. */
    public Value next() {
        long last = highest();
        if (table.hasAutoincrement()) {
            last = Math.max(
                    last,
                    database.integer("SELECT seq FROM main.sqlite_sequence WHERE name = ?", Value.of(table.name())));
        }
        return last == Long.MAX_VALUE ? Value.NULL : Value.of(last + 1);
    }

    /** Keeps a rowid for a row that waits for its parent, so that no later row without one is given it. */
    public void reserve(long rowid) {
        reserved = reserved == null ? new AddressSet(database, 1) : reserved;
        reserved.add(RowAddress.ofRowid(rowid));
    }

    /** The values of a new row, with a rowid added if SQLite would choose one that is reserved. */
    public Tuple avoidingReserved(Tuple values) {
        AddressSet taken = reserved;
        Column alias = taken == null ? null : table.findRowidAlias().orElse(null);
        if (taken == null || alias == null || values.has(alias) || !(next() instanceof Value.Int next)) {
            return values;
        }
        long free = next.value();
        while (taken.contains(RowAddress.ofRowid(free)) && free < Long.MAX_VALUE) {
            free++;
        }
        return free == next.value() ? values : values.with(alias, Value.of(free));
    }

    void shareReserved(Rowids other) {
        reserved = other.reserved;
    }

    boolean isNew(RowAddress row) {
        return row.rowid() > highestOld || newBelowHighest.contains(row);
    }

    void noteInserted(RowAddress row) {
        if (row.rowid() <= highestOld) {
            newBelowHighest.add(row);
        }
    }
}
