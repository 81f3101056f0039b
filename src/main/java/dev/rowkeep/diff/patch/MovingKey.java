package dev.rowkeep.diff.patch;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.diff.ComparisonConnection;
import dev.rowkeep.diff.Side;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One of OLD's unique keys, and the values of it that updated rows are about to take. */
final class MovingKey {
    private final TableDiff diff;
    private final Table table;
    private final Key key;
    private final Database database;
    private final List<String> termColumns;
    private final String wanted;

    /** The condition selects the changes that may alter the key. */
    MovingKey(TableDiff diff, Key key, String condition, ComparisonConnection connection) {
        this.diff = diff;
        this.table = diff.pair().before().table();
        this.key = key;
        this.database = connection.database();
        this.termColumns =
                IntStream.range(0, key.terms().size()).mapToObj(i -> "term" + i).toList();
        List<String> columns = new ArrayList<>(List.of("number"));
        columns.addAll(eachTerm((term, slot) -> slot + " COLLATE " + Sql.quote(term.collation())));
        this.wanted = connection.createTable(columns);
        Side after = diff.pair().after();
        if (key.mentions(table).stream()
                .allMatch(column ->
                        after.findColumn(column).isPresent() && !diff.pair().ignores(column))) {
            database.execute("INSERT INTO " + wanted + " " + valuesIn(after, condition));
        }
        connection.createIndex(wanted, termColumns);
    }

    static boolean canEvaluate(TableDiff diff, Key key, ComparisonConnection connection) {
        String sql = "SELECT " + key.terms().stream().map(Term::sql).collect(joining(", ")) + " FROM "
                + diff.pair().before().sql() + " " + Sql.quote(diff.pair().name()) + " WHERE "
                + key.findWhere().orElse("1");
        return connection.database().canPrepare(sql)
                && key.terms().stream().allMatch(term -> connection.hasCollation(term.collation()));
    }

    /** Whether the key's value depends on the column. */
    boolean mentions(Column column) {
        return key.mentions(table).contains(column);
    }

    List<Column> inputs() {
        return key.inputs(table);
    }

    String label() {
        return String.join(", ", key.labels());
    }

    /** A query for the key's value in a table shaped like OLD's. It finds no row that a partial key leaves out. */
    String valueIn(String otherTable) {
        return "SELECT " + String.join(", ", eachTerm((term, slot) -> term.sql())) + " FROM " + otherTable + " "
                + alias() + " WHERE " + covers();
    }

    int size() {
        return termColumns.size();
    }

    /** A query for pairs of change numbers: one that wants a value, and one of those selected whose row holds it. */
    String blocksAmong(String condition) {
        return "SELECT w.number, h.number FROM (" + valuesIn(diff.pair().before(), condition) + ") h CROSS JOIN "
                + wanted
                + " w WHERE w.number <> h.number AND "
                + String.join(
                        " AND ",
                        eachTerm((term, slot) ->
                                "w." + slot + " = +h." + slot + " COLLATE " + Sql.quote(term.collation())));
    }

    /** Prepares the lookups of single values. */
    Searches searches() {
        return new Searches(
                database.statement("SELECT 1 FROM " + wanted + " WHERE number <> ? AND "
                        + String.join(" AND ", eachTerm((term, slot) -> slot + " = ?"))),
                database.statement("SELECT 1 FROM " + table.quoted() + " WHERE " + covers() + " AND "
                        + String.join(" AND ", eachTerm((term, slot) -> term.collated() + " = ?"))),
                database.statement("INSERT INTO " + wanted + " VALUES (" + Sql.parameters(size() + 1) + ")"));
    }

    record Searches(Statement wantedByOther, Statement stored, Statement want) {
        boolean isWantedByOther(long number, List<Value> value) {
            return wantedByOther.hasRow(numbered(number, value));
        }

        boolean isStored(List<Value> value) {
            return stored.hasRow(value.toArray(Value[]::new));
        }

        void reserve(long number, List<Value> value) {
            want.execute(numbered(number, value));
        }

        private static Value[] numbered(long number, List<Value> value) {
            return Stream.concat(Stream.of(Value.of(number)), value.stream()).toArray(Value[]::new);
        }
    }

    private String valuesIn(Side side, String condition) {
        return "SELECT " + TableDiff.NUMBER + " AS number, "
                + String.join(", ", eachTerm((term, slot) -> term.sql() + " AS " + slot)) + " FROM "
                + diff.joinedTo(side, alias()) + " WHERE (" + condition + ") AND " + covers();
    }

    /** The condition of a partial index may name its table. */
    private String alias() {
        return Sql.quote(table.name());
    }

    private String covers() {
        return "(" + key.findWhere().orElse("1") + ")";
    }

    private List<String> eachTerm(BiFunction<Term, String, String> sql) {
        return IntStream.range(0, termColumns.size())
                .mapToObj(i -> sql.apply(key.terms().get(i), termColumns.get(i)))
                .toList();
    }
}
