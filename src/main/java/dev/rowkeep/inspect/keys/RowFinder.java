package dev.rowkeep.inspect.keys;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Counts and samples the rows of a table that meet a condition. */
final class RowFinder {
    private static final int MOST_SAMPLES = 10;

    private final Database database;
    private final Table table;
    private final List<Column> shown;

    RowFinder(Database database, Table table, List<Column> columns) {
        this.database = database;
        this.table = table;
        Set<Column> identified = new LinkedHashSet<>();
        if (table.findRowidSql().isEmpty()) {
            table.findPrimaryKey().ifPresent(key -> identified.addAll(key.columns()));
        }
        identified.addAll(columns);
        this.shown = List.copyOf(identified);
    }

    Offenders where(String condition) {
        long count = database.integer("SELECT count(*) FROM " + table.quoted() + " WHERE " + condition);
        return sample(count, condition, List.of());
    }

    /** The rows, among those that meet the condition, that share all of the expressions' values with another. */
    Offenders repeating(List<String> expressions, String condition) {
        String list = String.join(", ", expressions);
        String groups =
                " FROM " + table.quoted() + " WHERE " + condition + " GROUP BY " + list + " HAVING count(*) > 1";
        long count = database.integer("SELECT sum(size) FROM (SELECT count(*) AS size" + groups + ")");
        String inFirstGroups = "(" + list + ") IN (SELECT " + list + groups + " LIMIT " + MOST_SAMPLES + ")";
        return sample(count, condition + " AND " + inFirstGroups, expressions);
    }

    private Offenders sample(long count, String condition, List<String> order) {
        if (count == 0) {
            return Offenders.NONE;
        }
        String columns = Stream.concat(
                        Stream.of(table.findRowidSql().orElse("NULL")),
                        shown.stream().map(Column::quoted))
                .collect(joining(", "));
        String sorting = Stream.concat(order.stream(), Stream.of("1")).collect(joining(", "));
        String sql = "SELECT " + columns + " FROM " + table.quoted() + " WHERE " + condition + " ORDER BY " + sorting
                + " LIMIT " + MOST_SAMPLES;
        return new Offenders(count, database.list(sql, this::read));
    }

    private Offenders.Sample read(Cursor row) {
        Map<String, Value> values = new LinkedHashMap<>();
        for (int i = 0; i < shown.size(); i++) {
            values.put(shown.get(i).name(), row.value(i + 1));
        }
        return new Offenders.Sample(row.value(0).isNull() ? null : row.integer(0), values);
    }
}
