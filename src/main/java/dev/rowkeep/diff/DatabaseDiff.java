package dev.rowkeep.diff;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The differences between two databases. Until it is closed, it holds a read transaction on both. */
public final class DatabaseDiff implements AutoCloseable {
    private static final String ATTACHED = "newer";

    private final Database after;
    private final ComparisonConnection connection;
    private final Schema oldSchema;
    private final Schema newSchema;
    private final boolean attached;
    private final Transaction snapshot;
    private final List<SchemaChange> schemaChanges = new ArrayList<>();
    private final List<TableDiff> tables = new ArrayList<>();

    private DatabaseDiff(Database before, Database after) {
        this.after = after;
        this.connection = new ComparisonConnection(before);
        this.oldSchema = Schema.read(before);
        this.newSchema = Schema.read(after);
        // SQLite attaches only a database with the same text encoding. Any other is copied, table by table.
        this.attached = before.text("PRAGMA encoding").equals(after.text("PRAGMA encoding"));
        if (attached) {
            before.attach(after, ATTACHED);
        }

        this.snapshot = Transaction.begin(before, Transaction.Lock.DEFERRED);
    }

    /**
     * Compares the named tables, or all.
     *
     * @param keyLists the columns to pair rows by, in each table that has them; none for each table's own key
     * @param ignoredLists the columns to leave out, in each table that has them
     */
    public static DatabaseDiff compare(
            Database before, Database after, List<String> names, List<String> keyLists, List<String> ignoredLists) {
        return compare(before, after, names, keyLists, ignoredLists, failure -> {
            throw failure;
        });
    }

    /** Compares likewise, but leaves out a table whose rows cannot be paired, and passes on the reason. */
    public static DatabaseDiff compare(
            Database before,
            Database after,
            List<String> names,
            List<String> keyLists,
            List<String> ignoredLists,
            Consumer<Failure> onIncomparable) {
        DatabaseDiff diff = new DatabaseDiff(before, after);
        List<String> named = resolveNames(names, diff.oldSchema, diff.newSchema);
        diff.schemaChanges.addAll(SchemaComparison.compare(before, after, named));
        List<Table> shared = chooseTables(diff.oldSchema, named).stream()
                .filter(entry -> diff.findInNew(entry.name()).isPresent())
                .map(diff.oldSchema::table)
                .toList();
        List<String> columns =
                shared.stream().flatMap(table -> table.columnNames().stream()).toList();
        List<String> key = Names.split(keyLists, columns);
        List<String> ignored = Names.split(ignoredLists, columns);
        diff.checkIgnored(shared, ignored, columns);
        diff.checkKey(shared, key, !named.isEmpty());
        for (Table table : shared) {
            try {
                diff.compare(table, diff.hasAll(table, key) ? key : List.of(), ignored);
            } catch (Failure failure) {
                if (failure.kind() != Failure.Kind.USAGE) {
                    throw failure;
                }
                onIncomparable.accept(failure);
            }
        }
        return diff;
    }

    /** Begins a comparison whose tables the caller then names one by one. */
    public static DatabaseDiff open(Database before, Database after) {
        return new DatabaseDiff(before, after);
    }

    public static List<SchemaChange> compareSchemas(Database before, Database after) {
        return SchemaComparison.compare(before, after, List.of());
    }

    /** Compares one of OLD's tables with its namesake, by these columns. */
    public TableDiff compareTable(Table table, List<String> key) {
        compare(table, key, List.of());
        return tables.get(tables.size() - 1);
    }

    public List<SchemaChange> schemaChanges() {
        return schemaChanges;
    }

    /** The tables that both databases have, in OLD's order. */
    public List<TableDiff> tables() {
        return tables;
    }

    /** Compares a table again, pairing rows that are equal in every column. Rows that only moved then cancel out. */
    public TableDiff compareByContent(TableDiff table) {
        return TableDiff.compareByContent(table.pair(), connection);
    }

    /**
     * A unique key under which rows that were paired by their id might pair up otherwise: its values differ within a
     * pair, or rows were both inserted and deleted.
     */
    public static Optional<Key> findBetterKey(TableDiff rows) {
        Table table = rows.pair().before().table();
        if (!table.findRowidColumn().stream().toList().equals(rows.key())) {
            return Optional.empty();
        }
        boolean mayHaveNewIds = rows.count(RowChange.Kind.INSERTED) > 0 && rows.count(RowChange.Kind.DELETED) > 0;
        return table.identifyingKeys().stream()
                .filter(key -> Collections.disjoint(key.columns(), rows.key())
                        && rows.pair().compared().containsAll(key.columns()))
                .filter(key -> mayHaveNewIds || rows.has(rows.alters(key.columns())))
                .findFirst();
    }

    public boolean isIdentical() {
        return schemaChanges.isEmpty() && tables.stream().noneMatch(TableDiff::hasChanges);
    }

    public Schema oldSchema() {
        return oldSchema;
    }

    public ComparisonConnection connection() {
        return connection;
    }

    @Override
    public void close() {
        snapshot.close();
        if (attached) {
            // NEW's own connection must be its last, since only that one removes the files of WAL mode.
            connection.database().execute("DETACH " + ATTACHED);
        }
    }

    private void compare(Table table, List<String> key, List<String> ignored) {
        try {
            Table newer = findInNew(table.name()).orElseThrow();
            Side oldSide = Pairing.canSearch(table)
                    ? new Side(table, table.quoted(), null)
                    : connection.copy(connection.database(), table);
            Side newSide = attached && Pairing.canSearch(newer)
                    ? new Side(newer, ATTACHED + "." + Sql.quote(newer.name()), null)
                    : connection.copy(after, newer);
            TablePair pair = new TablePair(oldSide, newSide, ignored);
            tables.add(TableDiff.compare(
                    pair,
                    key.stream().map(name -> field(table, name)).distinct().toList(),
                    connection));
        } catch (SqliteFailure failure) {
            String advice = failure.code() == SqliteFailure.Code.SQL
                    ? "Name the other tables to compare only those."
                    : failure.advice();
            String place =
                    failure.isDamage() ? " in " + (isSound(after, table) ? connection.database() : after).name() : "";
            throw new Failure(
                            failure.kind(), "cannot compare " + table.name() + place + ": " + failure.detail(), advice)
                    .causedBy(failure);
        }
    }

    private static boolean isSound(Database database, Table table) {
        try {
            return database.text("SELECT * FROM pragma_quick_check(?, 'main')", Value.of(table.name()))
                    .equals("ok");
        } catch (SqliteFailure failure) {
            return !failure.isDamage();
        }
    }

    private Optional<Table> findInNew(String name) {
        return newSchema
                .findEntry(name)
                .filter(entry -> entry.type() != Table.Type.VIEW)
                .map(newSchema::table);
    }

    private void checkKey(List<Table> shared, List<String> key, boolean named) {
        if (named) {
            for (Table table : shared) {
                Table newer = findInNew(table.name()).orElseThrow();
                key.forEach(name -> Stream.of(table, newer).forEach(version -> field(version, name)));
            }
        } else if (!key.isEmpty() && shared.stream().noneMatch(table -> hasAll(table, key))) {
            throw Failure.usage(
                    "no table has the columns " + String.join(", ", key) + " in both databases",
                    "Check --key against `rowkeep inspect DB TABLE`.");
        }
    }

    /** A column that only NEW has is never compared, but naming it is no mistake. */
    private void checkIgnored(List<Table> shared, List<String> ignored, List<String> columns) {
        for (String name : ignored) {
            if (shared.stream()
                    .flatMap(table -> Stream.of(table, findInNew(table.name()).orElseThrow()))
                    .noneMatch(table -> table.findColumnOrRowid(name).isPresent())) {
                throw Failure.usage(
                        "--ignore names " + name + ", which is no column of a compared table",
                        Suggestions.advise(name, columns.stream().distinct().toList(), "columns"));
            }
        }
    }

    private boolean hasAll(Table table, List<String> columns) {
        Table newer = findInNew(table.name()).orElseThrow();
        return columns.stream()
                .allMatch(name -> table.findColumnOrRowid(name).isPresent()
                        && newer.findColumnOrRowid(name).isPresent());
    }

    private static Column field(Table table, String name) {
        return table.findColumnOrRowid(name).orElseGet(() -> table.column(name));
    }

    /** The names as the schemas spell them. Fails for one that neither has. */
    private static List<String> resolveNames(List<String> typed, Schema before, Schema after) {
        return typed.stream()
                .map(name -> Names.find(after.entries(), Schema.Entry::name, name)
                        .orElseGet(() -> before.entry(name))
                        .name())
                .distinct()
                .toList();
    }

    /** The named tables, or all. A virtual table counts once: either itself, or the shadow tables behind it. */
    private static List<Schema.Entry> chooseTables(Schema schema, List<String> named) {
        List<Schema.Entry> chosen = new ArrayList<>();
        for (Schema.Entry entry : schema.entries()) {
            boolean wanted = named.isEmpty()
                    ? entry.type() != Table.Type.SHADOW && !entry.isInternal()
                    : named.stream().anyMatch(name -> Sql.sameName(name, entry.name()));
            if (wanted && entry.isOrdinaryTable()) {
                chosen.add(entry);
            } else if (wanted && entry.type() == Table.Type.VIRTUAL) {
                chosen.addAll(tablesWithRowsOf(entry, schema));
            }
        }
        return chosen.stream().distinct().toList();
    }

    private static List<Schema.Entry> tablesWithRowsOf(Schema.Entry virtual, Schema schema) {
        List<Schema.Entry> owned = schema.entries().stream()
                .filter(entry ->
                        entry.isOrdinaryTable() && schema.findOwner(entry).equals(Optional.of(virtual)))
                .toList();
        if (!schema.canOpen(virtual)) {
            return owned; // Its module or tokenizer is unknown here.
        }
        List<Schema.Entry> shadows = owned.stream()
                .filter(entry -> entry.type() == Table.Type.SHADOW)
                .toList();
        if (shadows.isEmpty()) {
            return List.of(); // It stores nothing.
        }
        if (virtual.findContentOption().isEmpty()) {
            return List.of(virtual);
        }
        // A full-text index without its own copy of the text.
        return isKeptByTriggers(virtual, schema) ? List.of() : shadows;
    }

    private static boolean isKeptByTriggers(Schema.Entry virtual, Schema schema) {
        return schema.entries().stream()
                .filter(entry -> entry.type() == Table.Type.TABLE)
                .flatMap(entry -> schema.table(entry).triggers().stream())
                .anyMatch(trigger -> trigger.writesTo(virtual.name()));
    }
}
