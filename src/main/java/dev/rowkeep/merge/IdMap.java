package dev.rowkeep.merge;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * What became of each row of a source table, and the values that it has in the database in the columns that other
 * rows refer to. The map is a temporary table of the source's connection, so it lives on disk.
 */
public final class IdMap {
    /** The values are those of {@link IdMap#columns()}. */
    public record Entry(long position, MergeState state, List<Value> values) {}

    private static final List<MergeState> STATES = List.of(MergeState.values());
    private static final int ROWS_PER_STATEMENT = 32;

    private final Database source;
    private final List<Column> columns;
    private final String table;

    IdMap(Database source, List<Column> columns) {
        this.source = source;
        this.columns = columns;
        table = source.createTemporaryTable(
                "map", "(position INTEGER PRIMARY KEY, state" + Sql.join(columns.size(), i -> ", v" + i, "") + ")");
    }

    public List<Column> columns() {
        return columns;
    }

    /** The table's name for SQL. Its first columns are position and state. */
    String table() {
        return table;
    }

    /** The name under which the table holds a column's values. */
    String sqlOf(Column column) {
        return "v" + columns.indexOf(column);
    }

    static MergeState state(Value stored) {
        return stored instanceof Value.Int code ? STATES.get((int) code.value()) : MergeState.PENDING;
    }

    public void put(List<Entry> entries) {
        int width = 2 + columns.size();
        int step = entries.size() >= ROWS_PER_STATEMENT && width * ROWS_PER_STATEMENT <= Sql.MOST_PARAMETERS
                ? ROWS_PER_STATEMENT
                : 1;
        int whole = entries.size() - entries.size() % step;
        Statement insert = source.statement(
                "REPLACE INTO " + table + " VALUES " + Sql.join(step, i -> "(" + Sql.parameters(width) + ")", ", "));
        for (int first = 0; first < whole; first += step) {
            Value[] values = new Value[step * width];
            for (int i = 0; i < step; i++) {
                Entry entry = entries.get(first + i);
                values[i * width] = Value.of(entry.position());
                values[i * width + 1] = Value.of(STATES.indexOf(entry.state()));
                for (int column = 0; column < columns.size(); column++) {
                    values[i * width + 2 + column] = entry.values().get(column);
                }
            }
            insert.execute(values);
        }
        if (whole < entries.size()) {
            put(entries.subList(whole, entries.size()));
        }
    }

    /** Numbers the new rows in the source's order, from the given id up, and returns how many there are. */
    public long numberNewRows(Column id, long first) {
        return source.update(
                "UPDATE " + table + " SET " + sqlOf(id)
                        + " = ?1 + n FROM (SELECT position AS p, row_number() OVER (ORDER BY position) - 1 AS n FROM "
                        + table + " WHERE state = ?2) WHERE position = p",
                Value.of(first),
                Value.of(STATES.indexOf(MergeState.NEW)));
    }

    /** Gives each new row the id that the function makes of its own, in the source's order. */
    void numberNewRows(Column id, UnaryOperator<Value> choose) {
        Statement change = source.statement("UPDATE " + table + " SET " + sqlOf(id) + " = ? WHERE position = ?");
        try (Cursor row = source.query(
                "SELECT position, " + sqlOf(id) + " FROM " + table + " WHERE state = ?",
                Value.of(STATES.indexOf(MergeState.NEW)))) {
            while (row.next()) {
                change.execute(choose.apply(row.value(1)), row.value(0));
            }
        }
    }

    /** The id that {@link #numberNewRows} gave a row. */
    public Optional<Value> findNumber(Column id, long position) {
        return source.statement("SELECT " + sqlOf(id) + " FROM " + table + " WHERE position = ? AND state = ?")
                .findFirst(row -> row.value(0), Value.of(position), Value.of(STATES.indexOf(MergeState.NEW)));
    }
}
