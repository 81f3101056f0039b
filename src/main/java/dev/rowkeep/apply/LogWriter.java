package dev.rowkeep.apply;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.apply.LoggedTable.Entry;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.schema.VirtualTable;
import dev.rowkeep.schema.WriteEffects;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Has SQLite write one table's entries into the {@link UndoLog}. */
final class LogWriter {
    private final Database database;
    private final Schema schema;
    private final LoggedTable logged;
    private final Table table;
    private final String log;
    private final List<String> triggers = new ArrayList<>();

    LogWriter(Database database, Schema schema, LoggedTable logged, String log) {
        this.database = database;
        this.schema = schema;
        this.logged = logged;
        this.table = logged.table();
        this.log = log;
    }

    void createTriggers() {
        List<Column> actionColumns = findActionColumns();
        createTrigger("AFTER INSERT", "1", logAddress(Entry.INSERTED, "new") + ";");
        createTrigger("AFTER DELETE", "1", logRow(Entry.DELETED, "old") + ";");
        createTrigger(
                "AFTER UPDATE",
                anyChanged(logged.columns()),
                logChanges(actionColumns.isEmpty() ? Entry.UPDATED : Entry.UPDATED_OUT_OF_ORDER) + ";");
        // SQLite leaves this trigger out of an UPDATE that sets no part of the address, under any of its names.
        String address = Column.quoteAll(logged.addressColumns());
        createTrigger(
                "AFTER UPDATE OF " + address + ", rowid, _rowid_, oid",
                anyChanged(logged.addressColumns()),
                logAddress(Entry.MOVED, "old") + ";");
        if (!actionColumns.isEmpty()) {
            // An ON UPDATE action runs before AFTER triggers, and it may write to this very row.
            createTrigger("BEFORE UPDATE", anyChanged(actionColumns), logRow(Entry.REPLACED, "old") + ";");
        }
    }

    /** REPLACE fires no delete trigger for the rows that it removes. See https://sqlite.org/lang_conflict.html. */
    void createReplaceTriggers() {
        String rowsInTheWay = Stream.concat(
                        table.findImplicitRowid().stream().map(rowid -> logRowsLikeNew(logged.address(), "1")),
                        table.keys().stream()
                                .map(key -> logRowsLikeNew(
                                        key.terms(), key.findWhere().orElse("1"))))
                .collect(joining());
        createTrigger("BEFORE INSERT", "1", rowsInTheWay);
        createTrigger("BEFORE UPDATE", "1", rowsInTheWay);
    }

    LoggedTable logged() {
        return logged;
    }

    void dropTriggers() {
        triggers.forEach(database::dropTemporaryTrigger);
    }

    /** A virtual table takes no triggers, so it is copied. Returns the job that logs how it then differs from the copy. */
    Runnable copyVirtualTable() {
        if (table.findVirtual().flatMap(VirtualTable::findContentOption).isPresent()) {
            throw LoggedTable.unsupported(table, "it does not store its text");
        }
        long version = database.integer("PRAGMA main.data_version");
        String stored = logged.columns().stream()
                        .map(column -> "t.%1$s AS %1$s".formatted(column.quoted()))
                        .collect(joining(", ", "SELECT ", ""))
                + " FROM " + table.quoted() + " AS t";
        String copy = database.createTemporaryTable("copy", "AS " + stored);
        String rowid = logged.address().get(0).sql();
        return () -> {
            if (database.integer("PRAGMA main.data_version") != version) {
                throw LoggedTable.unsupported(table, "another program wrote to the database after this run had begun");
            }
            database.execute(
                    logRow(Entry.REPLACED, "t") + " FROM (SELECT * FROM " + copy + " EXCEPT " + stored + ") AS t");
            database.execute(logAddress(Entry.INSERTED, "t") + " FROM " + table.quoted() + " AS t WHERE t." + rowid
                    + " NOT IN (SELECT " + rowid + " FROM " + copy + ")");
        };
    }

    /** The columns whose change starts an ON UPDATE action, if that can lead back to this table. */
    private List<Column> findActionColumns() {
        List<Column> columns = schema.referencesTo(table).stream()
                .filter(key -> key.onUpdate().changesChildren())
                .flatMap(key -> key.parentColumns().stream())
                .flatMap(name -> table.findColumn(name).stream())
                .toList();
        return !columns.isEmpty()
                        && new WriteEffects(schema, List.of(table), List.of(Trigger.Event.values())).mayWrite(table)
                ? columns
                : List.of();
    }

    /** The condition of a partial index may name its table, which therefore gets no alias. */
    private String logRowsLikeNew(List<Term> key, String condition) {
        String newRow = table.columns().stream()
                .map(column -> "new.%1$s AS %1$s".formatted(column.quoted()))
                .collect(joining(", ", "(SELECT ", ")"));
        return logRow(Entry.REPLACED, Sql.quote(table.name())) + " FROM " + table.quoted() + " WHERE (" + condition
                + ")"
                + key.stream()
                        .map(term -> " AND " + term.collated() + " = "
                                + (term.column() == null
                                        ? "(SELECT " + term.sql() + " FROM " + newRow + ")"
                                        : "new." + term.sql()))
                        .collect(joining())
                + ";";
    }

    private String logAddress(Entry entry, String row) {
        return insert(entry, row, Stream.empty(), Stream.empty());
    }

    private String logRow(Entry entry, String row) {
        return insert(
                entry,
                row,
                logged.columns().stream().map(column -> row + "." + column.quoted()),
                logged.foreignKeys().stream()
                        .map(key -> ParentKey.of(schema, key).isOrphan(row)));
    }

    private String logChanges(Entry entry) {
        return insert(
                entry,
                "new",
                logged.columns().stream()
                        .map(column -> "CASE WHEN " + changed(column) + " THEN ifnull(old." + column.quoted() + ", "
                                + LoggedTable.WAS_NULL.literal() + ") END"),
                logged.foreignKeys().stream()
                        .map(key -> "CASE WHEN "
                                + anyChanged(key.columns().stream()
                                        .map(table::column)
                                        .toList()) + " THEN "
                                + ParentKey.of(schema, key).isOrphan("old") + " END"));
    }

    /** An INSERT ... SELECT, to which FROM and WHERE may be added. */
    private String insert(Entry entry, String row, Stream<String> oldValues, Stream<String> missingParents) {
        List<String> values = Stream.of(
                        logged.address().stream().map(term -> row + "." + term.sql()), oldValues, missingParents)
                .flatMap(part -> part)
                .toList();
        return "INSERT INTO " + log + " (tag, " + LoggedTable.valueNames(values.size()) + ") SELECT "
                + logged.tag(entry) + ", " + String.join(", ", values);
    }

    private void createTrigger(String event, String condition, String statements) {
        triggers.add(database.createTemporaryTrigger(event, table.name(), condition, statements));
    }

    /** CASE, because a chain of ORs over a wide table would pass SQLite's limit on the depth of an expression. */
    private static String anyChanged(List<Column> columns) {
        return columns.stream()
                .map(column -> " WHEN " + changed(column) + " THEN 1")
                .collect(joining("", "CASE", " END"));
    }

    /** Only a column without affinity can hold both 1 and 1.0, or 0.0 and -0.0, which compare as equal. */
    private static String changed(Column column) {
        String differs = "old.%1$s IS NOT new.%1$s COLLATE BINARY";
        return (column.affinity() == Affinity.NONE
                        ? differs
                                + " OR typeof(old.%1$s) <> typeof(new.%1$s) OR (old.%1$s = 0 AND atan2(old.%1$s, -1) <> atan2(new.%1$s, -1))"
                        : differs)
                .formatted(column.quoted());
    }
}
