package dev.rowkeep.alter.recover;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;

/**
 * The queries that read one table of the damaged copy, in the order of its B-tree.
 *
 * @param key the rowid, or the primary key of a WITHOUT ROWID table
 * @param columns quoted, in the order in which a row stores them
 */
record DamagedTable(Database database, String name, boolean hasRowid, List<KeyPart> key, List<String> columns) {
    record Leaves(long count, long rows) {}

    record KeyPart(String sql, String collation, boolean descending) {}

    /** @param sound a database in which the table has been made again, and which can say what it is like */
    static DamagedTable of(Database damaged, Database sound, Table table) {
        List<String> columns =
                table.writableColumns().stream().map(Column::quoted).toList();
        if (table.rowid() != Table.Rowid.NONE) {
            return withRowid(damaged, table.name(), table.findRowidSql().orElse("rowid"), columns);
        }
        List<KeyPart> key = sound.list(
                "SELECT x.name, x.coll, x.desc FROM pragma_index_list(?) i, pragma_index_xinfo(i.name) x"
                        + " WHERE i.origin = 'pk' AND x.key ORDER BY x.seqno",
                row -> new KeyPart(Sql.quote(row.text(0)), row.text(1), row.isTrue(2)),
                Value.of(table.name()));
        return new DamagedTable(damaged, table.name(), false, key, columns);
    }

    static DamagedTable withRowid(Database damaged, String name, String rowid, List<String> columns) {
        return new DamagedTable(damaged, name, true, List.of(new KeyPart(rowid, "BINARY", false)), columns);
    }

    /** SQLite searches a key of several columns only if they all have one direction. */
    boolean canSearch() {
        return key.stream().map(KeyPart::descending).distinct().count() == 1;
    }

    /**
     * The rows from a key on, each as its key and then its columns.
     *
     * @param comparison &gt;= or &gt; to go up, and &lt; to go down
     * @param from a key or its first columns; empty to start at one end
     */
    Cursor rows(String comparison, List<Value> from) {
        return query(keySql() + ", " + String.join(", ", columns), comparison, from);
    }

    /** The first key that {@link #rows} would give; an empty one if there is no row. */
    List<Value> firstKey(String comparison, List<Value> from) {
        try (Cursor row = query(keySql(), comparison, from)) {
            return row.next() ? List.of(row.values(0, key.size())) : List.of();
        }
    }

    /** SQL that is true for the row whose key is bound. */
    String keyEquals() {
        return condition("=", key.size());
    }

    /** Whether SQLite finds no fault in the table or its indexes. */
    boolean isSound() {
        return attempt("SELECT 1 FROM pragma_quick_check(?) WHERE quick_check = 'ok'")
                        .orElse(0L)
                == 1;
    }

    /** The good leaves that SQLite reaches from the table's root. */
    Leaves countLeaves() {
        String leaves = " FROM dbstat WHERE name = ? AND pagetype = 'leaf'";
        return new Leaves(
                attempt("SELECT count(*)" + leaves).orElse(0L),
                attempt("SELECT sum(ncell)" + leaves).orElse(Long.MAX_VALUE / 2));
    }

    private Optional<Long> attempt(String query) {
        try {
            return Optional.of(database.integer(query, Value.of(name)));
        } catch (SqliteFailure unknown) {
            return Optional.empty();
        }
    }

    private Cursor query(String results, String comparison, List<Value> from) {
        boolean down = comparison.equals("<");
        String order = Sql.join(
                key.size(),
                i -> key.get(i).sql()
                        + collate(i)
                        + (down ^ key.get(i).descending() ^ key.get(0).descending() ? " DESC" : ""),
                ", ");
        return database.statement("SELECT " + results + " FROM main." + Sql.quote(name) + " NOT INDEXED"
                        + (from.isEmpty() ? "" : " WHERE " + condition(comparison, from.size())) + " ORDER BY " + order)
                .query(from.toArray(Value[]::new));
    }

    private String condition(String comparison, int parts) {
        return "(" + Sql.join(parts, i -> key.get(i).sql(), ", ") + ") " + comparison + " ("
                + Sql.join(parts, i -> "?" + collate(i), ", ") + ")";
    }

    private String collate(int part) {
        return hasRowid ? "" : " COLLATE " + Sql.quote(key.get(part).collation());
    }

    private String keySql() {
        return Sql.join(key.size(), i -> key.get(i).sql(), ", ");
    }
}
