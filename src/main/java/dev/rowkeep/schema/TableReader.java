package dev.rowkeep.schema;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** Builds one {@link Table} from SQLite's pragmas and the text of its definition. */
final class TableReader {
    private static final int HIDDEN_COLUMN = 1;

    /** An index or a trigger, as sqlite_master has it. The SQL is empty for the index of a constraint. */
    record Dependent(boolean isTrigger, String name, String table, String sql) {}

    private final Database database;
    private final Schema.Entry entry;
    private final TableDefinition definition;

    TableReader(Database database, Schema.Entry entry) {
        this.database = database;
        this.entry = entry;
        this.definition = new TableDefinition(entry);
    }

    /** The indexes and triggers in the order of their creation, by the folded name of their table. */
    static Map<String, List<Dependent>> readDependents(Database database) {
        return database
                .list(
                        "SELECT type = 'trigger', name, tbl_name, sql FROM main.sqlite_master WHERE type IN ('index', 'trigger')",
                        row -> new Dependent(row.isTrue(0), row.text(1), row.text(2), row.text(3)))
                .stream()
                .collect(Collectors.groupingBy(dependent -> Sql.fold(dependent.table())));
    }

    Table read(List<Dependent> dependents, boolean forUpsert) {
        List<Column> columns = columns();
        List<Index> indexes = indexes(columns, dependents);
        List<Key> keys = new ArrayList<>();
        Optional<Key> alias = findRowidAlias(columns, indexes);
        alias.ifPresent(keys::add);
        indexes.stream().filter(Index::unique).map(this::key).forEach(keys::add);
        if (forUpsert) {
            keys.replaceAll(this::withoutMissingCollations);
        }
        keys.sort(Comparator.comparing(key -> key.kind() != Key.Kind.PRIMARY));
        Table.Rowid rowid = entry.hasRowid() ? Table.Rowid.IMPLICIT : Table.Rowid.NONE;
        return new Table(
                entry.name(),
                entry.type(),
                alias.isPresent() ? Table.Rowid.ALIAS : rowid,
                entry.strict(),
                columns,
                List.copyOf(keys),
                indexes,
                foreignKeys(),
                dependents.stream()
                        .filter(Dependent::isTrigger)
                        .map(trigger -> Trigger.parse(trigger.name(), trigger.table(), trigger.sql()))
                        .toList(),
                entry.sql());
    }

    List<ForeignKey> foreignKeys() {
        if (!definition.hasReferences()) {
            return List.of();
        }
        record Part(int id, String parent, String from, Optional<String> to, String onUpdate, String onDelete) {}
        List<Part> parts = database.list(
                "SELECT id, \"table\", \"from\", \"to\", on_update, on_delete"
                        + " FROM pragma_foreign_key_list(?, 'main') ORDER BY id DESC, seq",
                row -> new Part(
                        (int) row.integer(0), row.text(1), row.text(2), row.findText(3), row.text(4), row.text(5)),
                Value.of(entry.name()));
        List<ForeignKey> foreignKeys = new ArrayList<>();
        for (List<Part> key : parts.stream()
                .collect(Collectors.groupingBy(Part::id, LinkedHashMap::new, Collectors.toList()))
                .values()) {
            Part first = key.get(0);
            List<String> declared =
                    key.stream().flatMap(part -> part.to().stream()).toList();
            foreignKeys.add(new ForeignKey(
                    first.id(),
                    entry.name(),
                    key.stream().map(Part::from).toList(),
                    first.parent(),
                    declared.isEmpty() ? primaryKeyNames(first.parent()) : declared,
                    !declared.isEmpty(),
                    ForeignKey.Action.valueOf(first.onUpdate().replace(' ', '_')),
                    ForeignKey.Action.valueOf(first.onDelete().replace(' ', '_')),
                    definition.isDeferred(first.id())));
        }
        return List.copyOf(foreignKeys);
    }

    private List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        try (Cursor row = database.query(
                "SELECT name, type, \"notnull\", dflt_value, hidden FROM pragma_table_xinfo(?, 'main')"
                        + " WHERE hidden <> ? OR name = ?",
                Value.of(entry.name()),
                Value.of(HIDDEN_COLUMN),
                entry.findVirtual()
                        .flatMap(VirtualTable::findLanguageColumn)
                        .map(Value::of)
                        .orElse(Value.NULL))) {
            while (row.next()) {
                if (row.value(0) instanceof Value.Text name && !name.isValid()) {
                    throw invalidName("the column " + name.value() + " of " + entry.name());
                }
                TableDefinition.ColumnDefinition declared = definition.column(columns.size());
                String type = row.text(1);
                columns.add(new Column(
                        columns.size(),
                        row.text(0),
                        type,
                        entry.strict() && type.equalsIgnoreCase("ANY") ? Affinity.NONE : Affinity.of(type),
                        declared.collation(),
                        row.isTrue(2),
                        declared.onNull(),
                        row.findText(3).map(TableReader::defaultExpression).orElse(null),
                        declared.generatedSql(),
                        row.integer(4) == HIDDEN_COLUMN));
            }
        }
        if (columns.isEmpty() && entry.isOrdinaryTable()) {
            throw invalidName("the table " + entry.name()); // SQLite did not find it by its decoded name.
        }
        return List.copyOf(columns);
    }

    /** The driver cannot put such a name into SQL, and SQLite would read the nearest spelling as a string. */
    private SqliteFailure invalidName(String owner) {
        return new SqliteFailure(
                database.name(),
                SqliteFailure.Code.UNSUPPORTED,
                "the name of " + owner + " is not valid UTF-8",
                "Rename it with the program that made this file. Other tables still work.");
    }

    private static String defaultExpression(String declared) {
        Clause value = Clause.of(declared);
        return value.tokens().size() == 1 && value.startsWithName()
                ? Value.of(value.tokens().get(0).unquoted()).literal()
                : value.text();
    }

    /** The primary key of a WITHOUT ROWID table is not among the dependents, and comes first. */
    private List<Index> indexes(List<Column> columns, List<Dependent> dependents) {
        Map<String, String> definitions = new LinkedHashMap<>();
        dependents.stream()
                .filter(other -> !other.isTrigger())
                .forEach(index -> definitions.put(index.name(), index.sql()));
        List<String> order = List.copyOf(definitions.keySet());
        List<Index> indexes = new ArrayList<>();
        try (Cursor row = database.query(
                "SELECT name, origin, \"unique\" FROM pragma_index_list(?, 'main')", Value.of(entry.name()))) {
            while (row.next()) {
                String sql = definitions.get(row.text(0));
                Index.Origin origin = origin(row.text(1));
                if (sql != null || origin == Index.Origin.PRIMARY_KEY) {
                    indexes.add(index(row.text(0), origin, row.isTrue(2), Clause.of(sql == null ? "" : sql), columns));
                }
            }
        }
        indexes.sort(Comparator.comparing(index -> order.indexOf(index.name())));
        return List.copyOf(indexes);
    }

    private static Index.Origin origin(String code) {
        return switch (code) {
            case "pk" -> Index.Origin.PRIMARY_KEY;
            case "u" -> Index.Origin.UNIQUE_CONSTRAINT;
            default -> Index.Origin.CREATE_INDEX;
        };
    }

    private Index index(String name, Index.Origin origin, boolean unique, Clause create, List<Column> columns) {
        List<Term> terms = database.list(
                "SELECT seqno, cid, coll FROM pragma_index_xinfo(?, 'main') WHERE key",
                row -> {
                    Column column = row.integer(1) < 0 ? null : columns.get((int) row.integer(1));
                    String sql =
                            column == null ? expression(create.items().get((int) row.integer(0))) : column.quoted();
                    return new Term(column, sql, row.text(2));
                },
                Value.of(name));
        OptionalInt where = create.find("WHERE");
        return new Index(
                name,
                origin,
                unique,
                terms,
                where.isPresent() ? create.from(where.getAsInt() + 1).text() : null);
    }

    private static String expression(Clause term) {
        int last = term.tokens().size() - 1;
        return (term.has(last, "ASC") || term.has(last, "DESC") ? term.slice(0, last) : term).text();
    }

    /** A primary key without an index is the rowid, however it was spelled. See https://sqlite.org/rowidtable.html. */
    private Optional<Key> findRowidAlias(List<Column> columns, List<Index> indexes) {
        if (!entry.isOrdinaryTable()
                || indexes.stream().anyMatch(index -> index.origin() == Index.Origin.PRIMARY_KEY)) {
            return Optional.empty();
        }
        List<String> names = primaryKeyNames(entry.name());
        return columns.stream()
                .filter(column -> names.contains(column.name()))
                .findFirst()
                .map(column -> new Key(Key.Kind.PRIMARY, List.of(Term.of(column)), null, definition.onConflict(names)));
    }

    private Key key(Index index) {
        Key.Kind kind = index.origin() == Index.Origin.PRIMARY_KEY ? Key.Kind.PRIMARY : Key.Kind.UNIQUE;
        if (index.where() != null) {
            kind = Key.Kind.PARTIAL;
        } else if (index.terms().stream().anyMatch(term -> term.column() == null)) {
            kind = Key.Kind.EXPRESSION;
        }
        ConflictClause onConflict = index.origin() == Index.Origin.CREATE_INDEX
                ? ConflictClause.ABORT
                : definition.onConflict(index.terms().stream().map(Term::label).toList());
        return new Key(kind, index.terms(), index, onConflict);
    }

    private Key withoutMissingCollations(Key key) {
        List<Term> terms = key.terms().stream()
                .map(term -> database.lacksCollation(term.collation())
                        ? new Term(term.column(), term.sql(), "BINARY")
                        : term)
                .toList();
        return new Key(key.kind(), terms, key.index(), key.onConflict());
    }

    private List<String> primaryKeyNames(String table) {
        return database.texts("SELECT name FROM pragma_table_info(?, 'main') WHERE pk ORDER BY pk", Value.of(table));
    }
}
