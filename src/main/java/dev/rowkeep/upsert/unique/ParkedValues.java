package dev.rowkeep.upsert.unique;

import static java.util.stream.Collectors.toMap;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.AddressSet;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Lets unique values move between rows, which SQLite checks after every row. A row that still holds a value which another
 * wants is parked on a made-up one, until its own turn comes. A temporary table keeps the value that it had.
 */
public final class ParkedValues {
    private static final int ATTEMPTS = 6;

    private final WrittenTable target;
    private final Database database;
    private final TemporaryValues madeUp;
    private final AddressSet written;
    private final String parked;
    private final String atAddress;
    private boolean wasUsed;

    public ParkedValues(WrittenTable target) {
        this.target = target;
        database = target.database();
        madeUp = new TemporaryValues(target.table(), target.schema().referencesTo(target.table()));
        written = new AddressSet(database, target.address().size());
        String address = target.address().columns("a");
        parked = database.createTemporaryTable(
                "parked", "(" + address + ", position, value, PRIMARY KEY (" + address + ", position)) WITHOUT ROWID");
        atAddress = " FROM " + parked + " WHERE (" + address + ") = ("
                + Sql.parameters(target.address().size()) + ")";
    }

    /** Gives one of the columns a made-up value. Returns false if the row has had its turn, or takes no such value. */
    public boolean park(StoredRow row, List<Column> columns, RowWriter writer) {
        for (int round = 0; round < ATTEMPTS && !written.contains(row.address()); round++) {
            for (Column column : columns) {
                if (!readParked(row.address()).containsKey(column)
                        && tryToPark(row, column, madeUp.next(column, round), writer)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean tryToPark(StoredRow row, Column column, Value value, RowWriter writer) {
        try {
            RowUpsert.underSavepoint(writer.update(row.address(), new Tuple(List.of(column), List.of(value))));
        } catch (RowConflict refused) {
            return false;
        }
        Value[] entry = Stream.concat(
                        row.address().values().stream(), Stream.of(Value.of(column.position()), row.value(column)))
                .toArray(Value[]::new);
        database.statement("INSERT INTO " + parked + " VALUES (" + Sql.parameters(entry.length) + ")")
                .execute(entry);
        wasUsed = true;
        return true;
    }

    public StoredRow asItWas(StoredRow row) {
        readParked(row.address()).forEach(row::assume);
        return row;
    }

    /** Call this once a row has had its turn. Returns its outcome as it would be had the row never been parked. */
    public Outcome finish(RowAddress address, Outcome outcome) {
        written.add(address);
        return restate(address, outcome);
    }

    /** Like {@link #finish}, for a row that may have another turn. */
    Outcome restate(RowAddress address, Outcome outcome) {
        Map<Column, Value> before = readParked(address);
        if (before.isEmpty() || outcome instanceof Outcome.Conflict || outcome instanceof Outcome.Skipped) {
            return outcome;
        }
        forget(address);
        Outcome.Accepted accepted = (Outcome.Accepted) outcome;
        // A row that was parked on NULL, and is to have NULL, needed no further write.
        Map<Column, Change> changes = new LinkedHashMap<>();
        before.forEach((column, value) -> changes.put(column, new Change(column, value, Value.NULL)));
        if (outcome instanceof Outcome.Updated updated) {
            updated.changes()
                    .forEach(change -> changes.put(
                            change.column(),
                            new Change(
                                    change.column(),
                                    before.getOrDefault(change.column(), change.from()),
                                    change.to())));
        }
        return new Outcome.Updated(outcome.line(), accepted.row(), List.copyOf(changes.values()));
    }

    public void forget(RowAddress address) {
        if (wasUsed) {
            database.statement("DELETE" + atAddress).execute(address.toArray());
        }
    }

    /** Call this before the commit, which must not keep a made-up value. */
    public void requireNoneParked() {
        if (wasUsed && database.hasRow("SELECT 1 FROM " + parked)) {
            throw Failure.conflict(
                    "the source moves unique values between rows of "
                            + target.table().name()
                            + ", and one of those rows could not be written, so the others cannot be kept either",
                    "Nothing was written. Run the merge without --on-conflict to see that row's conflict.");
        }
    }

    boolean isParked(RowAddress address, List<Column> columns) {
        return !Collections.disjoint(readParked(address).keySet(), columns);
    }

    /** Whether a parked row has neither had its turn nor been deleted. */
    boolean hasStoredRow() {
        return wasUsed
                && database.hasRow("SELECT 1 FROM " + parked + " p CROSS JOIN "
                        + target.table().quoted() + " t ON "
                        + target.address().matches("t", "p", "a"));
    }

    private Map<Column, Value> readParked(RowAddress address) {
        if (!wasUsed) {
            return Map.of();
        }
        return database
                .statement("SELECT position, value" + atAddress)
                .list(
                        row -> Map.entry(target.table().columns().get((int) row.integer(0)), row.value(1)),
                        address.toArray())
                .stream()
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
