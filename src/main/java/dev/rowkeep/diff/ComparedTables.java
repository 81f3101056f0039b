package dev.rowkeep.diff;

import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses the tables whose rows are compared. */
final class ComparedTables {
    private ComparedTables() {}

    /** The names as the schemas spell them. Fails for one that neither has. */
    static List<String> resolve(List<String> typed, Schema before, Schema after) {
        return typed.stream()
                .map(name -> Names.find(after.entries(), Schema.Entry::name, name)
                        .orElseGet(() -> before.entry(name))
                        .name())
                .distinct()
                .toList();
    }

    /** The named tables, or all. A virtual table counts once: either itself, or the shadow tables behind it. */
    static List<Schema.Entry> choose(Schema schema, List<String> named) {
        List<Schema.Entry> chosen = new ArrayList<>();
        for (Schema.Entry entry : schema.entries()) {
            boolean wanted = named.isEmpty()
                    ? entry.type() != Table.Type.SHADOW && !entry.isInternal()
                    : named.stream().anyMatch(name -> Sql.sameName(name, entry.name()));
            if (wanted && entry.isOrdinaryTable()) {
                chosen.add(entry);
            } else if (wanted && entry.type() == Table.Type.VIRTUAL) {
                chosen.addAll(tablesWithRowsOf(entry, schema));
            }
        }
        return chosen.stream().distinct().toList();
    }

    private static List<Schema.Entry> tablesWithRowsOf(Schema.Entry virtual, Schema schema) {
        List<Schema.Entry> owned = schema.entries().stream()
                .filter(entry ->
                        entry.isOrdinaryTable() && schema.findOwner(entry).equals(Optional.of(virtual)))
                .toList();
        if (!schema.canOpen(virtual)) {
            return owned; // Its module or tokenizer is unknown here.
        }
        List<Schema.Entry> shadows = owned.stream()
                .filter(entry -> entry.type() == Table.Type.SHADOW)
                .toList();
        if (shadows.isEmpty()) {
            return List.of(); // It stores nothing.
        }
        if (virtual.findContentOption().isEmpty()) {
            return List.of(virtual);
        }
        // A full-text index without its own copy of the text.
        return isKeptByTriggers(virtual, schema) ? List.of() : shadows;
    }

    private static boolean isKeptByTriggers(Schema.Entry virtual, Schema schema) {
        return schema.entries().stream()
                .filter(entry -> entry.type() == Table.Type.TABLE)
                .flatMap(entry -> schema.table(entry).triggers().stream())
                .anyMatch(trigger -> trigger.writesTo(virtual.name()));
    }
}
