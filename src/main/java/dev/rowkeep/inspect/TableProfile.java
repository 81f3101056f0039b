package dev.rowkeep.inspect;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Index;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.WorkLimit;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One table or view in depth.
 *
 * @param rows empty if it cannot be read, or is a view that takes too long to count
 * @param profiles the columns that could be measured
 * @param references other tables' foreign keys to this one
 * @param problem why some of the rows or columns could not be read
 */
public record TableProfile(
        Table table,
        OptionalLong rows,
        OptionalLong size,
        Map<Column, ColumnProfile> profiles,
        List<ForeignKey> references,
        List<Map<Column, ValueExcerpt>> firstRows,
        Optional<String> problem) {

    private static final int FIRST_ROWS = 5;

    /** With {@code exact}, distinct values are counted to the end however large the table is. */
    public static TableProfile read(Database database, String name, boolean exact) {
        return Transaction.snapshot(database, () -> gather(database, name, exact));
    }

    private static TableProfile gather(Database database, String name, boolean exact) {
        Schema schema = Schema.read(database);
        Schema.Entry entry = schema.entry(name);
        Table table = withoutColumns(entry);
        OptionalLong rows = OptionalLong.empty();
        Map<Column, ColumnProfile> profiles = new HashMap<>();
        List<Map<Column, ValueExcerpt>> firstRows = List.of();
        Optional<String> problem = Optional.empty();
        try {
            table = schema.table(entry);
            rows = countRows(database, table);
            if (rows.isPresent()) {
                ColumnProfiler profiler = new ColumnProfiler(database, table, rows.getAsLong(), exact);
                table.columns()
                        .forEach(column -> profiler.profile(column).ifPresent(found -> profiles.put(column, found)));
            }
            List<Column> readable = new ArrayList<>();
            for (Column column : table.columns()) {
                Optional<String> reason =
                        profiles.containsKey(column) ? Optional.empty() : findWhyUnreadable(database, table, column);
                if (reason.isPresent()) {
                    problem = reason;
                } else {
                    readable.add(column);
                }
            }
            firstRows = readable.isEmpty() ? List.of() : firstRows(database, table, readable);
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            problem = Optional.of(failure.detail());
        }
        return new TableProfile(
                table, rows, measure(database, table), profiles, schema.referencesTo(table), firstRows, problem);
    }

    public Optional<ColumnProfile> findProfile(Column column) {
        return Optional.ofNullable(profiles.get(column));
    }

    /** Stands in for a view or a virtual table that SQLite cannot compile. */
    static Table withoutColumns(Schema.Entry entry) {
        return Table.ofColumns(entry.name(), entry.type(), entry.strict(), List.of(), entry.sql());
    }

    /** A generated column may call a function that only the app has. */
    private static Optional<String> findWhyUnreadable(Database database, Table table, Column column) {
        try {
            database.prepare("SELECT " + column.quoted() + " FROM " + table.quoted())
                    .close();
            return Optional.empty();
        } catch (SqliteFailure failure) {
            return Optional.of(failure.detail());
        }
    }

    private static List<Map<Column, ValueExcerpt>> firstRows(Database database, Table table, List<Column> columns) {
        String excerpts = Sql.join(columns, column -> ValueExcerpt.select(column.quoted()), ", ");
        String sql = "SELECT " + excerpts + " FROM " + table.quoted() + " NOT INDEXED LIMIT " + FIRST_ROWS;
        Function<Cursor, Map<Column, ValueExcerpt>> reader = row -> {
            Map<Column, ValueExcerpt> values = new LinkedHashMap<>();
            for (int i = 0; i < columns.size(); i++) {
                values.put(columns.get(i), ValueExcerpt.read(row, i * ValueExcerpt.COLUMNS));
            }
            return values;
        };
        return WorkLimit.attempt(database, () -> database.list(sql, reader)).orElse(List.of());
    }

    /** Empty for a view that takes too long to count. */
    static OptionalLong countRows(Database database, Table table) {
        // An index may be damaged, or need a collation that is missing.
        String sql = "SELECT count(*) FROM " + table.quoted() + " NOT INDEXED";
        if (table.type() != Table.Type.VIEW) {
            return OptionalLong.of(database.integer(sql));
        }
        return WorkLimit.attempt(database, () -> OptionalLong.of(database.integer(sql)))
                .orElse(OptionalLong.empty());
    }

    /** The bytes of the table with its indexes. Empty for what has no pages of its own. */
    static OptionalLong measure(Database database, Table table) {
        if (table.type() == Table.Type.VIEW || table.type() == Table.Type.VIRTUAL) {
            return OptionalLong.empty();
        }
        // Named through "temp", so that a user's table called dbstat cannot stand in. See
        // https://sqlite.org/dbstat.html.
        Statement pages = database.statement("SELECT pgsize FROM temp.dbstat('main', 1) WHERE name = ?");
        return OptionalLong.of(Stream.concat(
                        Stream.of(table.name()), table.indexes().stream().map(Index::name))
                .mapToLong(tree ->
                        pages.findFirst(row -> row.integer(0), Value.of(tree)).orElse(0L))
                .sum());
    }
}
