package dev.rowkeep.apply;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Tuple;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lets temporary values past CHECK constraints, and tests the tables at the end instead. Two rows can then trade
 * values even where the constraints allow no third one.
 */
final class SuspendedChecks {
    private record Watched(long line, String countViolations, long before) {}

    private final Database database;
    private final Schema schema;
    private final boolean enforced;
    private final Set<String> written = new HashSet<>();
    private final Map<String, Watched> watched = new LinkedHashMap<>();
    private boolean suspended;

    SuspendedChecks(Database database, Schema schema) {
        this.database = database;
        this.schema = schema;
        this.enforced = database.integer("PRAGMA ignore_check_constraints") == 0;
    }

    /** Call this before each operation. */
    void prepare(Operation operation, Table table) {
        if (enforced && operation.temporary() && written.add(table.name())) {
            boolean spreads =
                    !table.triggers().isEmpty() || !schema.referencesTo(table).isEmpty();
            schema.entries().stream()
                    .filter(entry ->
                            entry.isOrdinaryTable() && (spreads || entry.name().equals(table.name())))
                    .forEach(entry -> watch(entry, operation.line()));
        }
        // Each switch makes SQLite compile every statement again.
        if (!watched.isEmpty() && suspended != operation.temporary()) {
            suspended = operation.temporary();
            database.execute("PRAGMA ignore_check_constraints = " + suspended);
        }
    }

    /** A conflict for the first table that now breaks its constraints in more rows than it did. */
    Optional<Outcome.Conflict> findConflict() {
        return watched.entrySet().stream()
                .filter(table -> database.integer(table.getValue().countViolations())
                        > table.getValue().before())
                .findFirst()
                .map(table -> new Outcome.Conflict(
                        table.getValue().line(),
                        Tuple.EMPTY,
                        new Problem(
                                Reason.CHECK,
                                "a temporary value, from this line or a later one, is still in " + table.getKey()
                                        + " and fails a CHECK constraint",
                                "Replace each temporary value in a later operation.")));
    }

    private void watch(Schema.Entry table, long line) {
        Clause create = Clause.of(table.sql());
        String violated = IntStream.range(0, create.tokens().size())
                .filter(i -> create.tokens().get(i).is("CHECK"))
                .mapToObj(i -> "NOT (" + create.from(i).items().get(0).text() + ")")
                .collect(joining(" OR "));
        if (!violated.isEmpty()) {
            String count = "SELECT count(*) FROM main." + Sql.quote(table.name()) + " WHERE " + violated;
            watched.computeIfAbsent(table.name(), name -> new Watched(line, count, database.integer(count)));
        }
    }
}
