package dev.rowkeep.diff;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Memory;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;

/** The connection that compares, and its temporary tables, which SQLite keeps on disk and drops with it. */
public record ComparisonConnection(Database database) {
    private static final long CACHE_KIB = Memory.AVAILABLE.share(48_000);

    /** Creates a table from the definitions of its columns, and returns its name for SQL. */
    public String createTable(List<String> columns) {
        return database.createTemporaryTable("diff", "(" + String.join(", ", columns) + ")");
    }

    /** Indexes a table. That is much quicker once it is filled. */
    public void createIndex(String table, List<String> columns) {
        database.createTemporaryIndex(table, String.join(", ", columns));
    }

    /** Lookups in another order than the table's need a large page cache. A plain scan is quicker without. */
    public void enlargeCaches() {
        database.texts("SELECT name FROM pragma_database_list")
                .forEach(schema -> database.execute("PRAGMA " + Sql.quote(schema) + ".cache_size = -" + CACHE_KIB));
    }

    /** A COLLATE clause. BINARY replaces a collation that this connection lacks. */
    public String collate(String collation) {
        return " COLLATE " + (hasCollation(collation) ? Sql.quote(collation) : "BINARY");
    }

    /** The stand-in that a reading connection has for an unknown collation fails only once it compares. */
    public boolean hasCollation(String collation) {
        try {
            database.execute("SELECT 'a' = 'b' COLLATE " + Sql.quote(collation));
            return true;
        } catch (SqliteFailure unknown) {
            return false;
        }
    }

    /** Copies a table with its rowids but without its keys. A generated column that cannot be computed is NULL. */
    Side copy(Database source, Table table) {
        String name = createTable(table.columns().stream()
                .map(column -> column.quoted() + " " + column.affinity().declaration())
                .toList());
        String rowid = Table.ROWID_NAMES.stream()
                .filter(table::isRowidName)
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        "the columns of " + table.name() + " hide every name of the rowid",
                        "Name the other tables to compare only those."));
        String values = Sql.join(
                table.columns(),
                column -> !column.isGenerated()
                                || source.canPrepare("SELECT " + column.quoted() + " FROM " + table.quoted())
                        ? column.quoted()
                        : "NULL",
                ", ");
        int width = table.columns().size() + 1;
        try (Cursor row = source.query(
                        "SELECT " + table.findRowidSql().orElse("NULL") + ", " + values + " FROM " + table.quoted());
                Statement insert = database.prepare("INSERT INTO " + name + "(" + rowid + ", "
                        + Sql.quoteAll(table.columnNames()) + ") VALUES (" + Sql.parameters(width) + ")")) {
            while (row.next()) {
                insert.execute(row.values(0, width));
            }
        }
        return new Side(table, name, rowid);
    }
}
