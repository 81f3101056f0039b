package dev.rowkeep.merge;

import dev.rowkeep.merge.plan.MergePlan;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.model.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps true the full-text indexes that read their text from a table, where no trigger does. */
final class FullTextRebuilds {
    /** The statement that rebuilds each index, by its name. */
    private final Map<String, String> stale = new LinkedHashMap<>();

    /** Call this once a source has been merged. */
    void note(MergePlan plan, List<TableSummary> tables) {
        List<Schema.Entry> entries = plan.schema().entries();
        for (Schema.Entry entry : entries) {
            entry.findContentOption()
                    .flatMap(content -> Names.find(entries, Schema.Entry::name, content))
                    .filter(content -> tables.stream()
                            .anyMatch(table -> feeds(table, content) && misses(entry.name(), table, plan)))
                    .flatMap(content -> entry.findVirtual())
                    .ifPresent(index -> stale.put(index.name(), index.rebuildSql()));
        }
    }

    /** Rebuilds the indexes, and returns their names. */
    List<String> rebuild(Database database) {
        stale.values().forEach(database::execute);
        return List.copyOf(stale.keySet());
    }

    /** A view may draw on any table. */
    private static boolean feeds(TableSummary table, Schema.Entry content) {
        return content.type() == Table.Type.VIEW || content.name().equals(table.name());
    }

    private static boolean misses(String index, TableSummary table, MergePlan plan) {
        return plan.hasCreated(index)
                || (table.tally().count(Outcome.Kind.DELETED) > 0 && !plan.isKeptByTrigger(index, Trigger.Event.DELETE))
                || (table.tally().count(Outcome.Kind.INSERTED) > 0
                        && !plan.isKeptByTrigger(index, Trigger.Event.INSERT))
                || (table.tally().count(Outcome.Kind.UPDATED) > 0
                        && !plan.isKeptByTrigger(index, Trigger.Event.UPDATE));
    }
}
