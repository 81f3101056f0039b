package dev.rowkeep.schema;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A table, view or virtual table.
 *
 * @param keys the primary key first, then the others in the order of their creation
 */
public record Table(
        String name,
        Type type,
        Rowid rowid,
        boolean strict,
        List<Column> columns,
        List<Key> keys,
        List<Index> indexes,
        List<ForeignKey> foreignKeys,
        List<Trigger> triggers,
        String sql) {

    public static final List<String> ROWID_NAMES = List.of("rowid", "_rowid_", "oid");

    public enum Type {
        TABLE,
        VIEW,
        VIRTUAL,
        /** A table in which a virtual table keeps its data. */
        SHADOW
    }

    public enum Rowid {
        /** An INTEGER PRIMARY KEY column is the rowid. */
        ALIAS,
        IMPLICIT,
        NONE
    }

    /** Columns alone, with no rowid, key or trigger. It stands in for what SQLite cannot describe. */
    public static Table ofColumns(String name, Type type, boolean strict, List<Column> columns, String sql) {
        return new Table(name, type, Rowid.NONE, strict, columns, List.of(), List.of(), List.of(), List.of(), sql);
    }

    /** The name for SQL, qualified so that no temporary table can stand in for it. */
    public String quoted() {
        return "main." + Sql.quote(name);
    }

    public List<String> columnNames() {
        return Column.names(columns);
    }

    /** The columns that hold data of their own: all but the generated ones. An FTS4 table's language is among them. */
    public List<Column> writableColumns() {
        return columns.stream().filter(column -> !column.isGenerated()).toList();
    }

    /** Finds a column in any letter case. */
    public Optional<Column> findColumn(String name) {
        return Names.find(columns, Column::name, name);
    }

    /** The column that the user named, or a failure that suggests near names. */
    public Column column(String name) {
        return findColumn(name)
                .orElseThrow(() -> Failure.usage(
                        this.name + " has no column " + name, Suggestions.advise(name, columnNames(), "columns")));
    }

    /** Finds a column, or the rowid by any of its names. */
    public Optional<Column> findColumnOrRowid(String name) {
        return isRowidName(name) ? findRowidColumn() : findColumn(name);
    }

    /** The text that declares a column of an ordinary table. */
    public Clause definitionOf(Column column) {
        return Clause.of(sql).items().get(column.position());
    }

    /** The primary key and the unique keys that cover every row with plain columns. */
    public List<Key> identifyingKeys() {
        return keys.stream().filter(Key::identifiesRows).toList();
    }

    public Optional<Key> findPrimaryKey() {
        return keys.stream().filter(key -> key.kind() == Key.Kind.PRIMARY).findFirst();
    }

    /** Empty if there is no primary key. */
    public List<Column> primaryKeyColumns() {
        return findPrimaryKey().map(Key::columns).orElse(List.of());
    }

    public boolean isRowidAlias(Column column) {
        return findRowidAlias().filter(column::equals).isPresent();
    }

    public Optional<Column> findRowidAlias() {
        return rowid == Rowid.ALIAS ? Optional.of(keys.get(0).columns().get(0)) : Optional.empty();
    }

    /** SQL for the rowid. Empty if there is none, or if columns have taken all three of its names. */
    public Optional<String> findRowidSql() {
        return switch (rowid) {
            case NONE -> Optional.empty();
            case ALIAS -> findRowidAlias().map(Column::quoted);
            case IMPLICIT ->
                ROWID_NAMES.stream().filter(free -> findColumn(free).isEmpty()).findFirst();
        };
    }

    /** Whether the name is one of the rowid's three, and no column has taken it. */
    public boolean isRowidName(String name) {
        return ROWID_NAMES.stream().anyMatch(free -> Sql.sameName(free, name))
                && findColumn(name).isEmpty();
    }

    /** The rowid of a table without an INTEGER PRIMARY KEY, as if it were a column after the last one. */
    public Optional<Column> findImplicitRowid() {
        return findRowidSql()
                .filter(free -> rowid == Rowid.IMPLICIT)
                .map(free -> Column.plain(columns.size(), free, Affinity.INTEGER));
    }

    /** The INTEGER PRIMARY KEY, or else the {@link #findImplicitRowid() implicit rowid}. */
    public Optional<Column> findRowidColumn() {
        return findRowidAlias().or(this::findImplicitRowid);
    }

    /**
     * The implicit rowid, unless one of the keys identifies every row. An export writes it as the first column, and an
     * import expects it there.
     */
    public Optional<Column> findRowidKey(Database database) {
        return findImplicitRowid()
                .filter(implicit -> identifyingKeys().stream().allMatch(key -> hasNull(database, key)));
    }

    private boolean hasNull(Database database, Key key) {
        List<Column> nullable =
                key.columns().stream().filter(column -> !column.notNull()).toList();
        String anyNull = Sql.join(nullable, column -> column.quoted() + " IS NULL", " OR ");
        return !nullable.isEmpty() && database.hasRow("SELECT 1 FROM " + quoted() + " WHERE " + anyNull);
    }

    public Optional<VirtualTable> findVirtual() {
        return type == Type.VIRTUAL ? Optional.of(VirtualTable.parse(name, sql)) : Optional.empty();
    }

    /** The columns that the values of a COLUMNS option name. See {@link Names#split}. */
    public List<Column> columns(List<String> lists) {
        return Names.split(lists, columnNames()).stream().map(this::column).toList();
    }

    /** This table as if its rowid were an INTEGER PRIMARY KEY of this name, after the last column. */
    public Table withRowidColumn(String rowidName) {
        Column alias = Column.plain(columns.size(), rowidName, Affinity.INTEGER);
        Stream<Key> unique = keys.stream()
                .map(key -> key.kind() == Key.Kind.PRIMARY
                        ? new Key(Key.Kind.UNIQUE, key.terms(), key.index(), key.onConflict())
                        : key);
        Key primary = new Key(Key.Kind.PRIMARY, List.of(Term.of(alias)), null, ConflictClause.ABORT);
        return new Table(
                name,
                type,
                Rowid.ALIAS,
                strict,
                Stream.concat(columns.stream(), Stream.of(alias)).toList(),
                Stream.concat(Stream.of(primary), unique).toList(),
                indexes,
                foreignKeys,
                triggers,
                sql);
    }

    public boolean hasAutoincrement() {
        return Token.stream(sql).anyMatch(token -> token.is("AUTOINCREMENT"));
    }

    /** Whether a key says ON CONFLICT REPLACE, so that a write may delete another row. */
    public boolean hasReplacingKey() {
        return keys.stream().anyMatch(key -> key.onConflict() == ConflictClause.REPLACE);
    }

    public boolean hasCheck() {
        return Token.stream(sql).anyMatch(token -> token.is("CHECK"));
    }

    public boolean hasTrigger(Trigger.Event event) {
        return triggers.stream().anyMatch(trigger -> trigger.event() == event);
    }

    /** The SQL of the indexes and triggers that DROP TABLE takes along. */
    public List<String> readDependentsSql(Database database) {
        return database.texts(
                "SELECT sql FROM main.sqlite_master WHERE type IN ('index', 'trigger') AND sql NOTNULL"
                        + " AND tbl_name = ? COLLATE NOCASE ORDER BY rowid",
                Value.of(name));
    }

    /** Statements that file a table's statistics and AUTOINCREMENT counter under another name, out of DROP TABLE's reach. */
    public List<String> moveRecordsSql(Database database, String from, String to) {
        return database.texts(
                "SELECT printf('UPDATE %s SET %s = %Q WHERE %s = %Q', name, owner, ?2, owner, ?1)"
                        + " FROM (SELECT name, iif(name = 'sqlite_sequence', 'name', 'tbl') AS owner FROM main.sqlite_master"
                        + " WHERE name GLOB 'sqlite_stat[1-4]' OR (name = 'sqlite_sequence' AND ?3))",
                Value.of(from), Value.of(to), Value.of(hasAutoincrement() ? 1 : 0));
    }
}
