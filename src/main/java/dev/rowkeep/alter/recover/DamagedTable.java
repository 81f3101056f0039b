package dev.rowkeep.alter.recover;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * The queries that read one table of the damaged copy, in the order of its B-tree.
 *
 * @param key the rowid, or the primary key of a WITHOUT ROWID table
 * @param columns quoted, in the order in which a row stores them
 */
record DamagedTable(Database database, String name, boolean hasRowid, List<KeyPart> key, List<String> columns) {
    /** Where reading starts. It goes backwards from before a key, and otherwise forwards. */
    enum Start {
        AT,
        AFTER,
        BEFORE
    }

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

    /**
     * Passes on the rows from a key on, each as its key and then its columns, for as long as the reader wants more.
     *
     * @param from a key or its first columns; empty to start at one end
     * @return whether the table's end was reached
     */
    boolean read(Start start, List<Value> from, Predicate<Cursor> reader) {
        return read(keySql() + ", " + String.join(", ", columns), start, from, reader);
    }

    /** The first key that {@link #read} would give; an empty one if there is no row. */
    List<Value> firstKey(Start start, List<Value> from) {
        List<Value> first = new ArrayList<>();
        read(keySql(), start, from, row -> !first.addAll(List.of(row.values(0, key.size()))));
        return first;
    }

    /** SQL that is true for the row whose key is bound. */
    String keyEquals() {
        return Sql.join(key.size(), i -> compare(i, "="), " AND ");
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

    /** With (a, b) &lt; (?, ?) SQLite would look on both sides of the key, so it is a = ? AND b &lt; ?, and then a &lt; ?. */
    private boolean read(String results, Start start, List<Value> from, Predicate<Cursor> reader) {
        int parts = from.size();
        do {
            Start step = start == Start.AT && parts < from.size() ? Start.AFTER : start;
            try (Cursor rows = database.statement(select(results, step, parts))
                    .query(from.subList(0, parts).toArray(Value[]::new))) {
                while (rows.next()) {
                    if (!reader.test(rows)) {
                        return false;
                    }
                }
            }
        } while (--parts > 0);
        return true;
    }

    private String select(String results, Start start, int parts) {
        IntPredicate falls = i -> (start == Start.BEFORE) != key.get(i).descending();
        String where = Sql.join(
                parts,
                i -> compare(i, i < parts - 1 ? "=" : (falls.test(i) ? "<" : ">") + (start == Start.AT ? "=" : "")),
                " AND ");
        String order = Sql.join(key.size(), i -> key.get(i).sql() + collate(i) + (falls.test(i) ? " DESC" : ""), ", ");
        return "SELECT " + results + " FROM main." + Sql.quote(name) + " NOT INDEXED"
                + (parts == 0 ? "" : " WHERE " + where) + " ORDER BY " + order;
    }

    private String compare(int part, String operator) {
        return key.get(part).sql() + " " + operator + " ?" + collate(part);
    }

    private String collate(int part) {
        return hasRowid ? "" : " COLLATE " + Sql.quote(key.get(part).collation());
    }

    private String keySql() {
        return Sql.join(key.size(), i -> key.get(i).sql(), ", ");
    }
}
