package dev.rowkeep.merge.plan;

import dev.rowkeep.input.notation.Epoch;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** Questions about the values that one file has in a table. Most are answered from its first and last rows. */
final class TableValues {
    /** So many rows are read from each end. */
    private static final int SAMPLE_ROWS = 500;

    /** Of a text or a blob, a sample keeps only so much. */
    private static final int LONGEST_VALUE = 200;

    /** No counter gets this far in an app's database, and times and random numbers do. */
    private static final long LARGE = 100_000_000;

    private static final long SPARSE = 1000;

    private final Database database;
    private final Table table;
    private final String from;
    private final Map<Column, List<Value>> samples = new HashMap<>();
    private long count = -1;

    TableValues(Database database, Table table) {
        this(database, table, "1");
    }

    /** Looks only at the rows that meet the condition. */
    TableValues(Database database, Table table, String condition) {
        this.database = database;
        this.table = table;
        from = " FROM " + table.quoted() + " WHERE " + condition;
    }

    long count() {
        count = count < 0 ? count("1") : count;
        return count;
    }

    long count(String condition) {
        return database.integer("SELECT count(*)" + from + " AND " + condition);
    }

    boolean has(String condition) {
        return database.integer("SELECT 1" + from + " AND " + condition + " LIMIT 1") == 1;
    }

    /** The greatest integer in an indexed column; 0 if there is none. */
    long highest(Column id) {
        return database.integer("SELECT max(" + id.quoted() + ")" + from + " AND " + id.quoted() + " < ''");
    }

    /** The column's values in the sample's rows, NULL included. */
    List<Value> sample(Column column) {
        return samples.computeIfAbsent(column, same -> sample(shortened(column), "1"));
    }

    /** The column's different integers and texts; none if it has more than so many. */
    List<Value> distinct(Column column, int most) {
        List<Value> values = database.list(
                "SELECT DISTINCT " + column.quoted() + " COLLATE BINARY" + from + " AND typeof(" + column.quoted()
                        + ") IN ('integer', 'text') LIMIT " + (most + 1),
                row -> row.value(0));
        return values.size() > most ? List.of() : values;
    }

    /** Some of the values of a primary key that the other file's lacks. */
    List<Value> notIn(TableValues other, Column key) {
        List<Value> absent = new ArrayList<>();
        try (Cursor row = database.query("SELECT " + key.quoted() + from + " AND " + key.quoted() + " NOTNULL")) {
            while (absent.size() < SAMPLE_ROWS && row.next()) {
                if (other.find(key, key, row.value(0)).isEmpty()) {
                    absent.add(row.value(0));
                }
            }
        }
        return absent;
    }

    /** The column's value in the row with this id, cut as in a sample. */
    Optional<Value> find(Column column, Column id, Value value) {
        return database.statement("SELECT " + shortened(column) + from + " AND " + id.quoted() + " = ?")
                .findFirst(row -> row.value(0), value);
    }

    /** A sample of the column's whole numbers, without 0 and -1, which stand for none. */
    NavigableSet<Long> ids(Column column) {
        String number = "CAST(" + column.quoted() + " AS INTEGER)";
        NavigableSet<Long> ids = new TreeSet<>();
        sample(number, number + " NOT IN (0, -1) AND " + number + " = " + column.quoted() + " COLLATE BINARY")
                .forEach(value -> ids.add(((Value.Int) value).value()));
        return ids;
    }

    /** Whether no two rows have the same values in the columns. Rows with a NULL there do not count. */
    boolean isUnique(List<Column> columns) {
        return !hasGroup(columns, "count(*) > 1");
    }

    /** Whether the column goes up with the rowid, row by row. */
    boolean countsRows(Column column) {
        return count() > 1
                && table.findRowidSql()
                        .filter(rowid -> database.integer(
                                        "SELECT min(%1$s) = max(%1$s)".formatted(column.quoted() + " - " + rowid)
                                                + from)
                                == 1)
                        .isPresent();
    }

    /** Whether at most one row in fifty repeats the values of another. */
    boolean isNearlyUnique(List<Column> columns) {
        return 50
                        * database.integer(
                                "SELECT total(n) FROM (SELECT count(*) - 1 AS n" + groups(columns) + " HAVING n > 0)")
                <= count();
    }

    /** Whether some rows that agree in the columns meet a condition on their aggregates. */
    boolean hasGroup(List<Column> columns, String having) {
        return database.integer("SELECT 1" + groups(columns) + " HAVING " + having + " LIMIT 1") == 1;
    }

    /** As {@link #hasGroup}, but NULL equals NULL. */
    boolean hasEqualRows(List<Column> columns, String having) {
        return database.integer("SELECT 1" + from + groupBy(columns) + " HAVING " + having + " LIMIT 1") == 1;
    }

    /** Whether ids that are data lie so far apart that two hardly ever follow each other. Dates do. */
    boolean idsAreSparse(Column id) {
        NavigableSet<Long> ids = ids(id);
        return !ids.isEmpty() && !isDate(ids.last()) && isSparse(ids);
    }

    private boolean isSparse(NavigableSet<Long> ids) {
        return (double) ids.last() - ids.first() >= SPARSE * (double) (count() - 1);
    }

    /** Whether most of the ids are plainly times, dates or random numbers, and not the values of a counter. */
    boolean idsAreData(Column id) {
        NavigableSet<Long> ids = ids(id);
        NavigableSet<Long> large = new TreeSet<>(ids);
        large.removeIf(value -> value > -LARGE && value < LARGE && !isDate(value));
        if (large.isEmpty() || 2 * large.size() < ids.size()) {
            return false;
        }
        // A counter that was started high lies just above a number such as 1000000000, and has few gaps.
        boolean startsRound = Long.toString(large.first()).matches("\\d000\\d*");
        return (count() > 1 && isSparse(large))
                || (!startsRound && (count() == 1 || isTime(large.first()) || isDate(large.first())));
    }

    static boolean isTime(long number) {
        return Epoch.candidates(Value.of(number), Value.of(number)).stream().anyMatch(epoch -> epoch != Epoch.JULIAN);
    }

    private String groups(List<Column> columns) {
        return from
                + Sql.join(columns.size(), i -> " AND " + columns.get(i).quoted() + " NOTNULL", "")
                + groupBy(columns);
    }

    private static String groupBy(List<Column> columns) {
        return " GROUP BY " + Sql.join(columns.size(), i -> columns.get(i).quoted() + " COLLATE BINARY", ", ");
    }

    private static boolean isDate(long number) {
        return Long.toString(number).matches("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");
    }

    private List<Value> sample(String expression, String condition) {
        String select = "SELECT " + expression + from + " AND " + condition;
        Optional<String> rowid = table.type() == Table.Type.TABLE ? table.findRowidSql() : Optional.empty();
        String order = rowid.map(sql -> " ORDER BY " + sql).orElse("");
        List<Value> values =
                new ArrayList<>(database.list(select + order + " LIMIT " + 2 * SAMPLE_ROWS, row -> row.value(0)));
        if (values.size() == 2 * SAMPLE_ROWS && rowid.isPresent()) {
            values.subList(SAMPLE_ROWS, values.size()).clear();
            values.addAll(database.list(select + order + " DESC LIMIT " + SAMPLE_ROWS, row -> row.value(0)));
        }
        return values;
    }

    private static String shortened(Column column) {
        return "iif(typeof(%1$s) IN ('text', 'blob'), substr(%1$s, 1, %2$d), %1$s)"
                .formatted(column.quoted(), LONGEST_VALUE);
    }
}
