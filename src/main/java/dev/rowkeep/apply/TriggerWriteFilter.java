package dev.rowkeep.apply;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Tuple;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps triggers from writing to the tables that an undo file restores. The file already takes back what they did
 * there, so a trigger that maintains a count would otherwise change it twice. Triggers still act on other tables, such
 * as a full-text index.
 */
final class TriggerWriteFilter {
    private final Database database;
    private final boolean isNeeded;

    /** One row: whether the next write is the operation's own, and the operation's line if it is a deletion. */
    private final String state;

    /** The rows that a trigger would have deleted along with a row of the run's, and that no operation has deleted. */
    private final String spared;

    TriggerWriteFilter(Database database, List<Table> restored) {
        this.database = database;
        isNeeded = restored.stream().anyMatch(table -> !table.triggers().isEmpty());
        state = database.createTemporaryTable("own_write", "AS SELECT 0 AS allowed, NULL AS deletion");
        spared = database.createTemporaryTable("spared", "(name, address, line, PRIMARY KEY (name, address))");
        for (Table table : restored) {
            if (isNeeded && table.type() != Table.Type.VIRTUAL) {
                createTrigger("INSERT", table, "");
                createTrigger("UPDATE", table, "");
                createTrigger("DELETE", table, noteSparedRow(table));
            }
        }
    }

    /** Call this before each operation that writes a row. */
    void allowNextWrite(long line, boolean isDeletion) {
        if (isNeeded) {
            database.statement("UPDATE " + state + " SET allowed = 1, deletion = ?")
                    .execute(isDeletion ? Value.of(line) : Value.NULL);
        }
    }

    /** Call this at the end. It finds the deleted rows that have gained children which a trigger ties to them. */
    void forEachConflict(Consumer<Outcome.Conflict> visitor) {
        database.forEach(
                "SELECT line, name, address FROM " + spared + " GROUP BY line",
                row -> visitor.accept(new Outcome.Conflict(
                        row.integer(0),
                        Tuple.EMPTY,
                        new Problem(
                                Reason.TRIGGER,
                                "a trigger would also delete the row of " + row.text(1) + " with " + row.text(2)
                                        + ", which the run did not insert",
                                "Change or delete that row first."))));
    }

    /**
     * SQLite fires temporary triggers before the file's own, so an operation's write always comes first. RAISE(IGNORE)
     * skips one write of the calling trigger, which then goes on.
     */
    private void createTrigger(String event, Table table, String statements) {
        database.createTemporaryTrigger(
                "BEFORE " + event,
                table.name(),
                "1",
                statements + " SELECT RAISE(IGNORE) FROM " + state + " WHERE NOT allowed; UPDATE " + state
                        + " SET allowed = 0;");
    }

    private String noteSparedRow(Table table) {
        String row = Value.of(table.name()).literal() + ", "
                + Address.find(table).orElseThrow().terms().stream()
                        .map(term -> Value.of(term.label() + " = ").literal() + " || quote(old." + term.sql() + ")")
                        .collect(joining(" || ', ' || "));
        return "DELETE FROM " + spared + " WHERE (name, address) = (" + row + ") AND (SELECT allowed FROM " + state
                + "); INSERT INTO " + spared + " SELECT " + row + ", deletion FROM " + state
                + " WHERE NOT allowed AND deletion ON CONFLICT DO NOTHING;";
    }
}
