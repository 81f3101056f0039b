package dev.rowkeep.upsert.missing;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/**
 * Finds what triggers and foreign key actions did to the table while its missing rows were deleted or marked. It
 * compares the table's keys before and after, so it predicts nothing and serves views and virtual tables too.
 */
final class SideEffectCheck {
    /** The number of a missing row where the cause is not known. */
    static final long UNKNOWN = 0;

    private final Database database;
    private final MissingRows missing;
    private final String kept;
    private final String written;
    private final String current;
    private final String changedChildren;

    /** @param keepsMissingRows whether the missing rows have to stay as well, as marked ones do */
    SideEffectCheck(WrittenTable target, MissingRows missing, boolean keepsMissingRows) {
        this.database = target.database();
        this.missing = missing;
        String address = missing.addressNames();
        kept = database.createTemporaryTable("kept", "(" + missing.columnNames() + ")");
        database.execute("INSERT INTO " + kept + " " + stored(missing.columnNames())
                + (keepsMissingRows ? "" : " EXCEPT SELECT * FROM " + missing.tableName()));
        current = database.createTemporaryTable("current", "AS SELECT " + UNKNOWN + " AS number");
        written = database.createTemporaryTable("written", "(" + address + ", number)");
        database.createTemporaryIndex(written, address);
        changedChildren = database.createTemporaryTable("children", "(" + address + ")");
        if (target.isOrdinaryTable()) {
            watchForeignKeys(target);
            database.createTemporaryIndex(missing.tableName(), address);
            String noteCause = "INSERT INTO " + written + " SELECT "
                    + target.address().of("old") + ", number FROM " + current + ";";
            createTrigger("DELETE", target, noteCause);
            // A missing row whose primary key is changed by an earlier deletion still has to be found.
            createTrigger(
                    "UPDATE",
                    target,
                    noteCause + " UPDATE " + missing.tableName() + " SET (" + address + ") = ("
                            + target.address().of("new") + ") WHERE " + sameAddress(target, "old") + ";");
        }
    }

    /** Whether a write to the table can come back to it. */
    static boolean isNeeded(WrittenTable target) {
        return !target.isOrdinaryTable() || target.mayBeWrittenAgain(Trigger.Event.DELETE, Trigger.Event.UPDATE);
    }

    /** Call this before the missing row with this number is written. */
    void beforeWriting(long number) {
        database.statement("UPDATE " + current + " SET number = ?").execute(Value.of(number));
    }

    /** Visits each row that should have stayed but is gone or has another key, in the order of the writes to blame. */
    void forEachLostRow(BiConsumer<Long, MissingRows.Entry> visitor) {
        String cause = "SELECT max(number) FROM " + written + " WHERE (" + missing.addressNames() + ") = (lost."
                + missing.addressNames().replace(", ", ", lost.") + ")";
        try (Cursor row = database.query("SELECT *, (" + cause + ") AS cause FROM (SELECT * FROM " + kept + " EXCEPT "
                + stored(missing.columnNames()) + ") AS lost ORDER BY cause")) {
            int last = row.columnNames().size() - 1;
            while (row.next()) {
                visitor.accept(row.integer(last), missing.read(row));
            }
        }
    }

    /** Visits the number of each deleted row whose key is in the table again. */
    void forEachReturnedRow(LongConsumer visitor) {
        String keys = missing.keyNames();
        database.forEach(
                "SELECT rowid FROM " + missing.tableName() + " WHERE (" + keys + ") IN (" + stored(keys)
                        + " EXCEPT SELECT " + keys + " FROM " + kept + ")",
                row -> visitor.accept(row.integer(0)));
    }

    /** Counts the chosen rows in which a foreign key with an action, such as SET NULL, got another value. */
    long countChangedChildren(Predicate<RowAddress> isChosen) {
        long count = 0;
        try (Cursor row = database.query("SELECT DISTINCT * FROM " + changedChildren)) {
            int width = row.columnNames().size();
            while (row.next()) {
                count += isChosen.test(RowAddress.read(row, width)) ? 1 : 0;
            }
        }
        return count;
    }

    private void watchForeignKeys(WrittenTable target) {
        String differs = target.table().foreignKeys().stream()
                .filter(ForeignKey::changesChildren)
                .flatMap(key -> key.columns().stream())
                .map(column -> "old." + Sql.quote(column) + " IS NOT new." + Sql.quote(column))
                .collect(joining(" OR "));
        if (!differs.isEmpty()) {
            createTrigger(
                    "UPDATE",
                    target,
                    "INSERT INTO " + changedChildren + " SELECT "
                            + target.address().of("old") + " WHERE " + differs + ";");
        }
    }

    /** A query for some of the list's columns over the table, compared by their bytes whatever their collations. */
    private String stored(String columns) {
        return "SELECT * FROM (WITH stored (" + missing.columnNames() + ") AS (" + missing.selectStored() + ") SELECT +"
                + columns.replace(", ", " COLLATE BINARY, +") + " COLLATE BINARY FROM stored)";
    }

    /** The unary plus removes the rowid's affinity, which would keep SQLite from using the index. */
    private static String sameAddress(WrittenTable target, String row) {
        return Sql.join(
                target.address().size(),
                i -> "a" + i + " = +" + row + "."
                        + target.address().terms().get(i).sql(),
                " AND ");
    }

    private void createTrigger(String event, WrittenTable target, String statements) {
        database.createTemporaryTrigger("AFTER " + event, target.table().name(), "1", statements);
    }
}
