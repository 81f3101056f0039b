package dev.rowkeep.merge.plan;

import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.schema.WriteEffects;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The tables and columns that the database's triggers fill during a merge. */
final class TriggerEffects {
    /**
     * A column that a trigger sets to a value of its own making, such as the time.
     *
     * @param byOtherTable whether it is a trigger of another table, as for a count of children
     */
    record Stamp(String table, String column, String trigger, boolean byOtherTable) {}

    private static final Set<String> TIMES_AND_TOTALS = Set.of(
            "current_timestamp",
            "current_date",
            "current_time",
            "'now'",
            "unixepoch",
            "random",
            "randomblob",
            "count",
            "sum",
            "total",
            "avg",
            "min",
            "max");
    private final List<Trigger> triggers;
    private final List<Stamp> stamps = new ArrayList<>();

    /** Reads the triggers that these writes to the tables which the source has too can reach. No others fire. */
    TriggerEffects(Schema stored, Schema source, List<Trigger.Event> events) {
        List<Table> shared = stored.entries().stream()
                .filter(entry -> entry.type() == Table.Type.TABLE
                        && SharedTable.findEntry(source, entry.name()).isPresent())
                .map(stored::table)
                .toList();
        triggers = new WriteEffects(stored, shared, events).triggers();
        for (Trigger trigger : triggers) {
            for (Trigger.Write write : trigger.writes()) {
                write.assignments().forEach(assignment -> readAssignment(assignment, write.table(), trigger));
            }
        }
    }

    /** The triggers of other tables that insert into this one. */
    List<Trigger> filling(String table) {
        return triggers.stream()
                .filter(trigger -> !Sql.sameName(trigger.table(), table))
                .filter(trigger -> trigger.writes().stream().anyMatch(write -> write.is(Trigger.Event.INSERT, table)))
                .toList();
    }

    List<Stamp> stamps(String table) {
        return stamps.stream()
                .filter(stamp -> Sql.sameName(stamp.table(), table))
                .toList();
    }

    /** A trigger that only tidies a value, or copies one from another table, leaves the column worth comparing. */
    private void readAssignment(Clause assignment, String table, Trigger trigger) {
        boolean byOtherTable = !Sql.sameName(table, trigger.table());
        int equals = assignment.find("=").orElse(0);
        List<Token> value = assignment.from(equals).tokens();
        boolean isTimeOrTotal = value.stream().anyMatch(token -> TIMES_AND_TOTALS.contains(Sql.fold(token.text())));
        boolean adds = value.stream().anyMatch(token -> token.is("+") || token.is("-"));
        for (Token target : assignment.slice(0, equals).tokens()) {
            boolean readsItself = value.stream()
                    .anyMatch(token ->
                            token.type() != Token.Type.STRING && Sql.sameName(token.unquoted(), target.unquoted()));
            boolean isStamp = readsItself ? adds || (isTimeOrTotal && byOtherTable) : isTimeOrTotal || !byOtherTable;
            if (isStamp && target.type() != Token.Type.SYMBOL) {
                stamps.add(new Stamp(table, target.unquoted(), trigger.name(), byOtherTable));
            }
        }
    }
}
