package dev.rowkeep.sqlite.android;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tests whether an index is sorted as this connection's collations would sort it. */
final class IndexOrder {
    private record Part(Optional<String> column, String collation, boolean descending) {
        String sorting() {
            return Sql.quote(column.orElseThrow()) + " COLLATE " + Sql.quote(collation) + (descending ? " DESC" : "");
        }
    }

    private final Database database;
    private final String table;
    private final String index;
    private final List<Part> parts;

    IndexOrder(Database database, String table, String index) {
        this.database = database;
        this.table = table;
        this.index = index;
        this.parts = database.list(
                "SELECT name, coll, \"desc\" FROM pragma_index_xinfo(?, 'main') WHERE key",
                row -> new Part(row.findText(0), row.text(1), row.isTrue(2)),
                Value.of(index));
    }

    boolean isBroken() {
        if (is("partial") || parts.stream().anyMatch(part -> part.column().isEmpty())) {
            return database
                    .list("SELECT * FROM pragma_integrity_check(?, 'main')", row -> row.text(0), Value.of(table))
                    .stream()
                    .anyMatch(fault -> fault.endsWith(" index " + index));
        }
        return hasMisplacedNeighbours();
    }

    /** One comparison an entry, where integrity_check would search the whole index for each. */
    private boolean hasMisplacedNeighbours() {
        boolean unique = is("unique");
        List<Statement> comparisons = parts.stream().map(this::comparison).toList();
        try (Cursor entry = database.query(entriesInOrder())) {
            Value[] previous = null;
            while (entry.next()) {
                Value[] current = entry.values(0, parts.size());
                long order = previous == null ? -1 : compare(previous, current, comparisons);
                if (order > 0 || (order == 0 && unique && Stream.of(current).noneMatch(Value::isNull))) {
                    return true;
                }
                previous = current;
            }
            return false;
        }
    }

    private String entriesInOrder() {
        List<String> columns =
                parts.stream().flatMap(part -> part.column().stream()).toList();
        return "SELECT " + Sql.quoteAll(columns) + " FROM main." + Sql.quote(table) + " INDEXED BY " + Sql.quote(index)
                + " ORDER BY " + parts.stream().map(Part::sorting).collect(joining(", "));
    }

    private Statement comparison(Part part) {
        return database.statement("""
                SELECT CASE WHEN ?1 IS NULL OR ?2 IS NULL THEN (?2 IS NULL) - (?1 IS NULL)
                WHEN ?1 < ?2 COLLATE %1$s THEN -1 ELSE ?1 > ?2 COLLATE %1$s END""".formatted(Sql.quote(part.collation())));
    }

    private long compare(Value[] first, Value[] second, List<Statement> comparisons) {
        for (int i = 0; i < first.length; i++) {
            long order = comparisons
                    .get(i)
                    .findFirst(row -> row.integer(0), first[i], second[i])
                    .orElseThrow();
            if (order != 0) {
                return parts.get(i).descending() ? -order : order;
            }
        }
        return 0;
    }

    private boolean is(String property) {
        String sql = "SELECT i." + Sql.quote(property) + " FROM pragma_index_list(?, 'main') i WHERE name = ?";
        return database.integer(sql, Value.of(table), Value.of(index)) != 0;
    }
}
