package dev.rowkeep.schema;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Follows triggers and foreign key actions through the schema, to tell how far a write can reach. */
public final class WriteEffects {
    private final Schema schema;
    private final Set<String> visited = new HashSet<>();
    private final Set<String> written = new HashSet<>();
    private final List<Trigger> fired = new ArrayList<>();
    private boolean inDoubt;

    /** The effects of these writes to each of the tables. Without a DELETE among them, no primary key changes. */
    public WriteEffects(Schema schema, List<Table> tables, List<Trigger.Event> events) {
        this.schema = schema;
        for (Table table : tables) {
            List<ForeignKey> references = events.contains(Trigger.Event.DELETE)
                    ? schema.referencesTo(table)
                    : schema.referencesToOtherKeys(table);
            events.forEach(event -> follow(table, references, event, false));
        }
    }

    /** The triggers that may fire, at once or by way of others. */
    public List<Trigger> triggers() {
        return fired;
    }

    /** The tables and views that a trigger or a foreign key action may write to. */
    public List<Schema.Entry> writtenTables() {
        return inDoubt
                ? schema.entries()
                : written.stream()
                        .flatMap(name -> schema.findEntry(name).stream())
                        .toList();
    }

    /** Whether a trigger or a foreign key action may write to the table. Only an ordinary one is ever ruled out. */
    public boolean mayWrite(Table table) {
        return inDoubt
                || (table.type() == Table.Type.TABLE ? written.contains(Sql.fold(table.name())) : !written.isEmpty());
    }

    private void follow(Table table, List<ForeignKey> references, Trigger.Event event, boolean replaces) {
        for (ForeignKey key : event == Trigger.Event.INSERT ? List.<ForeignKey>of() : references) {
            ForeignKey.Action action = event == Trigger.Event.DELETE ? key.onDelete() : key.onUpdate();
            if (action.changesChildren()) {
                visit(key.child(), action == ForeignKey.Action.CASCADE ? event : Trigger.Event.UPDATE, false);
            }
        }
        for (Trigger trigger : table.triggers()) {
            if (trigger.event() == event) {
                if (fired.stream().noneMatch(known -> known.name().equals(trigger.name()))) {
                    fired.add(trigger);
                }
                // A statement's OR REPLACE also holds in the triggers that it fires.
                trigger.writes().forEach(write -> visit(write.table(), write.verb(), replaces || write.replaces()));
            }
        }
    }

    private void visit(String name, Trigger.Event event, boolean replaces) {
        written.add(Sql.fold(name));
        if (!visited.add(event + " " + replaces + " " + Sql.fold(name))) {
            return;
        }
        try {
            schema.findEntry(name).map(schema::table).ifPresent(table -> {
                follow(table, schema.referencesTo(table), event, replaces);
                if (replaces || table.hasReplacingKey()) {
                    follow(table, schema.referencesTo(table), Trigger.Event.DELETE, replaces);
                }
            });
        } catch (Failure unreadable) {
            inDoubt = true;
        }
    }
}
