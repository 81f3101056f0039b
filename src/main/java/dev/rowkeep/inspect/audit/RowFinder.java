package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.ValueExcerpt;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Counts and samples the rows of a table that meet a condition. */
final class RowFinder {
    private static final int MOST_SAMPLES = 10;

    private final Database database;
    private final Table table;
    private final List<Column> shown;
    private final String source;

    /** Samples show the given columns. Conditions may name the table as SQL does. */
    RowFinder(Database database, Table table, List<Column> columns) {
        this(database, table, columns, table.quoted());
    }

    private RowFinder(Database database, Table table, List<Column> columns, String source) {
        this.database = database;
        this.table = table;
        this.source = source;
        Set<Column> identified = new LinkedHashSet<>();
        if (table.findRowidSql().isEmpty()) {
            identified.addAll(table.primaryKeyColumns());
        }
        identified.addAll(columns);
        this.shown = List.copyOf(identified);
    }

    /** A finder that uses no index, for when one may be corrupt. */
    RowFinder withoutIndexes() {
        return new RowFinder(database, table, shown, table.quoted() + " NOT INDEXED");
    }

    FaultyRows where(String condition) {
        try (Cursor rows = database.query(select() + " FROM " + source + " WHERE " + condition)) {
            return collect(rows, () -> true);
        }
    }

    /** The rows, among those that meet the condition, that share all of the expressions' values with another. */
    FaultyRows repeating(List<String> expressions, String condition) {
        String groups = groups(source, expressions, condition);
        long count = database.integer("SELECT sum(size) FROM (SELECT count(*) AS size" + groups + ")");
        if (count == 0) {
            return FaultyRows.NONE;
        }
        String list = String.join(", ", expressions);
        String samples = select() + " FROM " + source + " WHERE " + condition + " AND (" + list + ") IN (SELECT " + list
                + groups + " LIMIT " + MOST_SAMPLES + ") ORDER BY " + list + ", 1 LIMIT " + MOST_SAMPLES;
        return new FaultyRows(count, database.list(samples, this::read));
    }

    /** The end of a SELECT that gives one row for each group of such rows. */
    static String groups(String source, List<String> expressions, String condition) {
        return " FROM " + source + " WHERE " + condition + " GROUP BY " + String.join(", ", expressions)
                + " HAVING count(*) > 1";
    }

    /** The start of a SELECT whose rows {@link #collect} takes. */
    String select() {
        return Stream.concat(
                        Stream.of(table.findRowidSql().orElse("NULL")),
                        shown.stream().map(column -> ValueExcerpt.start(column.quoted())))
                .collect(joining(", ", "SELECT ", ""));
    }

    /** Counts and samples the rows of the cursor for which the test is true. */
    FaultyRows collect(Cursor rows, BooleanSupplier isFaulty) {
        List<FaultyRows.Sample> samples = new ArrayList<>();
        long count = 0;
        while (rows.next()) {
            if (isFaulty.getAsBoolean() && ++count <= MOST_SAMPLES) {
                samples.add(read(rows));
            }
        }
        return new FaultyRows(count, samples);
    }

    private FaultyRows.Sample read(Cursor row) {
        Map<String, Value> values = new LinkedHashMap<>();
        for (int i = 0; i < shown.size(); i++) {
            values.put(shown.get(i).name(), row.value(i + 1));
        }
        return new FaultyRows.Sample(row.value(0).isNull() ? null : row.integer(0), values);
    }
}
