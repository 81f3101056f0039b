package dev.rowkeep.apply.undo;

import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import java.util.List;

/** Finds the other tables that an undo has to restore together with one that is written. */
final class DependentTables {
    private DependentTables() {}

    /** Virtual tables are left to the triggers, which usually keep them equal to an ordinary table. */
    static List<Table> of(Schema schema, Table table) {
        return schema.entries().stream()
                .filter(entry -> entry.type() != Table.Type.VIRTUAL && dependsOn(schema, entry.name(), table))
                .map(schema::table)
                .toList();
    }

    private static boolean dependsOn(Schema schema, String other, Table table) {
        List<ForeignKey> references = schema.referencesTo(table).stream()
                .filter(key -> key.child().equals(other))
                .toList();
        if (references.stream().anyMatch(ForeignKey::changesChildren)) {
            return true;
        }
        // Triggers write all of a view's rows. A child row that a trigger inserted would block the undo of its parent.
        boolean anyWriteCounts = table.type() == Table.Type.VIEW || !references.isEmpty();
        return table.triggers().stream()
                .anyMatch(trigger -> anyWriteCounts ? trigger.writesTo(other) : cascadesTo(trigger, other));
    }

    /** Many apps cascade with a trigger where others declare a foreign key. */
    private static boolean cascadesTo(Trigger trigger, String table) {
        return trigger.event() == Trigger.Event.DELETE
                && trigger.writes().stream().anyMatch(write -> write.is(Trigger.Event.DELETE, table));
    }
}
