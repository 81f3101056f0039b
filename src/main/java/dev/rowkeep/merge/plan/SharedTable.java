package dev.rowkeep.merge.plan;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.VirtualTable;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A table that both files have.
 *
 * @param stored as the database has it, with the rowid as its primary key if it declares none
 * @param source as the source has it
 */
public record SharedTable(Table stored, Table source) {
    /** Empty if either file lacks the table. */
    static Optional<SharedTable> find(String name, Schema stored, Schema source, MergeOptions options) {
        return findTable(stored, name)
                .flatMap(ours -> findTable(source, name)
                        .map(theirs -> new SharedTable(withRowidIfNeeded(ours, options.keyOf(stored, ours)), theirs)));
    }

    static Optional<Schema.Entry> findEntry(Schema schema, String name) {
        return schema.findEntry(name).filter(entry -> entry.type() != Table.Type.VIEW);
    }

    public String name() {
        return stored.name();
    }

    /** SQL for the source's values of a stored column. Empty if the source has none. */
    public Optional<String> findSourceSql(Column column) {
        return source.isRowidName(column.name())
                ? source.findRowidSql()
                : source.findColumn(column.name()).map(Column::quoted);
    }

    /** A stored column by any of its names. */
    Optional<Column> findColumn(String name) {
        return stored.findColumn(name).or(() -> stored.findRowidAlias().filter(alias -> stored.isRowidName(name)));
    }

    /** The first column of an R-Tree is its primary key, though no pragma says so. */
    public List<Column> primaryKey() {
        return isRTree(stored) ? stored.columns().subList(0, 1) : stored.primaryKeyColumns();
    }

    /** Whether a foreign key of either file has the column. */
    public boolean declaresReference(Column column) {
        return Stream.of(stored, source)
                .flatMap(table -> table.foreignKeys().stream())
                .flatMap(key -> key.columns().stream())
                .anyMatch(name -> Sql.sameName(name, column.name()));
    }

    /** How {@code --reference} names this table's primary key. */
    String asParent() {
        return name().equalsIgnoreCase(References.NONE)
                ? name() + "." + primaryKey().get(0).name()
                : name();
    }

    /** Whether a row of the source meets the condition, in which %1$s stands for the column. */
    boolean sourceHas(Database database, Column column, String condition) {
        return findSourceSql(column)
                .filter(sql -> database.hasRow(
                        "SELECT 1 FROM " + source.quoted() + " WHERE " + condition.formatted(sql) + " LIMIT 1"))
                .isPresent();
    }

    private static Table withRowidIfNeeded(Table table, List<String> key) {
        boolean needsRowid = table.findPrimaryKey().isEmpty() || key.stream().anyMatch(table::isRowidName);
        return table.findImplicitRowid()
                .filter(rowid -> needsRowid && !isRTree(table))
                .map(rowid -> table.withRowidColumn(rowid.name()))
                .orElse(table);
    }

    private static boolean isRTree(Table table) {
        return table.findVirtual().filter(VirtualTable::isRTree).isPresent();
    }

    private static Optional<Table> findTable(Schema schema, String name) {
        return findEntry(schema, name).map(schema::table);
    }
}
