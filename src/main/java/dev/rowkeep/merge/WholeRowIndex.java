package dev.rowkeep.merge;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds stored rows by all their compared columns, through a temporary table of their hashes. Each row is found only
 * once, so the n-th of several equal source rows meets the n-th stored one.
 */
final class WholeRowIndex {
    /** Stands for a row's reference to itself, since the id in it differs between the files. */
    private static final Value OWN_ID = Value.of(new byte[0]);

    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final TablePlan plan;
    private final List<Column> compared;
    private final int addressSize;
    private final Statement search;
    private final Statement remove;

    /** The hashes of the rows that were taken. Null where twins do no harm, because nothing refers to them. */
    private final @Nullable String taken;

    private final Database database;
    private boolean sawTwins;

    /** Indexes the rows that the table has now. */
    WholeRowIndex(WrittenTable target, TablePlan plan, boolean isParent, Predicate<RowAddress> isCandidate) {
        database = target.database();
        taken = isParent ? database.createTemporaryTable("taken", "(hash INTEGER PRIMARY KEY)") : null;
        Address address = target.address();
        this.plan = plan;
        compared = plan.identifying();
        addressSize = address.size();
        String addressColumns = address.columns("a");
        String index = database.createTemporaryTable(
                "rows",
                "(hash INTEGER, " + addressColumns + ", PRIMARY KEY (hash, " + addressColumns + ")) WITHOUT ROWID");
        String select = "SELECT "
                + Stream.concat(Stream.of(address.of("t")), compared.stream().map(this::comparedSql))
                        .collect(joining(", "));
        Statement add =
                database.statement("INSERT INTO " + index + " VALUES (" + Sql.parameters(1 + addressSize) + ")");
        try (Cursor row = database.query(select + " FROM " + plan.stored().quoted() + " t WHERE " + lacksKey())) {
            while (row.next()) {
                RowAddress stored = RowAddress.read(row, addressSize);
                if (isCandidate.test(stored)) {
                    add.execute(entry(hash(row.values(addressSize, compared.size())), stored.toArray()));
                }
            }
        }
        search = database.statement(select + " FROM " + index + " i CROSS JOIN "
                + plan.stored().quoted() + " t ON "
                + address.matches("t", "i", "a")
                + " WHERE i.hash = ? ORDER BY " + Sql.join(addressSize, i -> "i.a" + i, ", "));
        remove = database.statement("DELETE FROM " + index + " WHERE (hash, " + addressColumns + ") = ("
                + Sql.parameters(1 + addressSize) + ")");
    }

    /** The address of the first equal stored row that no source row has taken yet. */
    Optional<RowAddress> take(SourceRow row) {
        Value[] values = new Value[compared.size()];
        for (int i = 0; i < values.length; i++) {
            Column column = compared.get(i);
            values[i] = column.equals(plan.localId())
                    ? row.value(column)
                    : row.holdsOwnId(column, plan.localId()) ? OWN_ID : row.translated(column);
        }
        Value hash = hash(values);
        Value[] address = null;
        try (Cursor stored = search.query(hash)) {
            while (address == null && stored.next()) {
                address = Arrays.equals(values, stored.values(addressSize, values.length))
                        ? stored.values(0, addressSize)
                        : null;
            }
            sawTwins |= taken != null
                    && address != null
                    && stored.next()
                    && Arrays.equals(values, stored.values(addressSize, values.length));
        }
        if (taken != null && !sawTwins) {
            sawTwins = address == null
                    ? database.statement("SELECT 1 FROM " + taken + " WHERE hash = ?")
                            .hasRow(hash)
                    : database.statement("INSERT OR IGNORE INTO " + taken + " VALUES (?)")
                                    .update(hash)
                            == 0;
        }
        if (address == null) {
            return Optional.empty();
        }
        remove.execute(entry(hash, address));
        return Optional.of(new RowAddress(List.of(address)));
    }

    /** Whether a stored row was taken that has an equal in either file, in a table that rows refer to. */
    boolean sawTwins() {
        return sawTwins;
    }

    /** The condition that leaves out the rows which the table's first key identifies, to keep the index small. */
    private String lacksKey() {
        return plan.keys().isEmpty()
                ? "1"
                : plan.keys().get(0).stream()
                        .map(column -> "t." + column.quoted() + " IS NULL OR " + holdsOwnId(column))
                        .collect(joining(" OR "));
    }

    private String comparedSql(Column column) {
        return "iif(" + holdsOwnId(column) + ", " + OWN_ID.literal() + ", t." + column.quoted() + ")";
    }

    private String holdsOwnId(Column column) {
        Column id = plan.localId();
        return id != null && plan.references().contains(new Reference(List.of(column), plan.name(), List.of(id)))
                ? "t." + column.quoted() + " = t." + id.quoted()
                : "0";
    }

    private static Value[] entry(Value hash, Value[] address) {
        Value[] entry = new Value[1 + address.length];
        entry[0] = hash;
        System.arraycopy(address, 0, entry, 1, address.length);
        return entry;
    }

    private static Value hash(Value[] values) {
        long hash = 0;
        for (Value value : values) {
            long part = value instanceof Value.Int integer ? integer.value() : value.hashCode();
            hash = Long.rotateLeft((hash + part) * HASH_MULTIPLIER, Integer.SIZE - 1);
        }
        return Value.of(hash);
    }
}
