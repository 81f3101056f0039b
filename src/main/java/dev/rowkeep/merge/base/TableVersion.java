package dev.rowkeep.merge.base;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.merge.plan.SharedTable;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One table as the base or the source has it, read as rows of the database's table. */
final class TableVersion {
    private final Database file;
    private final SharedTable table;
    private final List<Column> columns;
    private final String select;
    private final Statement byKey;

    /**
     * @param key the database's primary key, under whose collations a row is found
     * @param absent the SQL for a column that this file lacks
     */
    TableVersion(
            Database file, SharedTable table, List<Column> columns, List<Term> key, Function<Column, String> absent) {
        this.file = file;
        this.table = table;
        this.columns = columns;
        select = columns.stream()
                .map(column -> table.findSourceSql(column).orElseGet(() -> absent.apply(column)))
                .collect(joining(", ", "SELECT ", " FROM " + table.source().quoted()));
        byKey = file.statement(select
                + key.stream()
                        .map(term -> sqlOf(List.of(requireNonNull(term.column()))) + " COLLATE "
                                + Sql.quote(term.collation()) + " = ?")
                        .collect(joining(" AND ", " WHERE ", "")));
    }

    Optional<Row> find(List<Value> key) {
        return byKey.findFirst(this::read, key.toArray(Value[]::new));
    }

    boolean has(List<Value> key) {
        return byKey.hasRow(key.toArray(Value[]::new));
    }

    Optional<Row> findBy(List<Column> others, List<Value> values) {
        return file.statement(select + " WHERE (" + sqlOf(others) + ") = (" + Sql.parameters(values.size()) + ")")
                .findFirst(this::read, values.toArray(Value[]::new));
    }

    /** The row with the next higher id. */
    Optional<Row> findAfter(Column id, Value value) {
        return file.statement(select + " WHERE %1$s > ? ORDER BY %1$s LIMIT 1".formatted(sqlOf(List.of(id))))
                .findFirst(this::read, value);
    }

    /** The condition leaves out text and blobs, which sort after all numbers. */
    long highest(Column id) {
        return file.integer("SELECT max(%1$s) FROM %2$s WHERE %1$s < ''".formatted(sqlOf(List.of(id)), quoted()));
    }

    String quoted() {
        return table.source().quoted();
    }

    /** The columns under this file's names, separated by commas. */
    String sqlOf(List<Column> some) {
        return some.stream()
                .map(column -> table.findSourceSql(column).orElseThrow())
                .collect(joining(", "));
    }

    private Row read(Cursor cursor) {
        @Nullable Cell[] cells = new Cell[table.stored().columns().size()];
        for (int i = 0; i < columns.size(); i++) {
            cells[columns.get(i).position()] = Cell.of(columns.get(i).affinity().apply(cursor.value(i)));
        }
        return new Row(Outcome.NO_LINE, cells, null, "");
    }
}
