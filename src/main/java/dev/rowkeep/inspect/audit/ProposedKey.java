package dev.rowkeep.inspect.audit;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;

/** Tests whether columns could be a table's key. They compare under their own collations, as a new index would. */
public final class ProposedKey {
    private final List<Column> columns;
    private final RowFinder rows;

    public ProposedKey(Database database, Table table, List<Column> columns) {
        this.columns = columns;
        this.rows = new RowFinder(database, table, columns);
    }

    /** The rows with a NULL in any of the columns. */
    public FaultyRows nulls() {
        return rows.where(anyNull(columns));
    }

    /** The rows whose key another row has too. As in a unique index, a key with a NULL equals no other. */
    public FaultyRows duplicates() {
        return rows.repeating(comparable(columns), noNull(columns));
    }

    /** Expressions that group as the columns do. Android's collations need sort keys to work on any number of rows. */
    static List<String> comparable(List<Column> columns) {
        return columns.stream()
                .map(column -> AndroidSqlite.isCollation(column.collation())
                        ? AndroidSqlite.sortKey(column.quoted(), column.collation())
                        : column.quoted())
                .toList();
    }

    static String anyNull(List<Column> columns) {
        return Sql.join(columns, column -> column.quoted() + " IS NULL", " OR ");
    }

    static String noNull(List<Column> columns) {
        return Sql.join(columns, column -> column.quoted() + " IS NOT NULL", " AND ");
    }
}
