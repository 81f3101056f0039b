package dev.rowkeep.diff.patch;

import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The operations that turn OLD's rows into NEW's. */
public final class Patch {
    private final DatabaseDiff diff;
    private final Notices notices;

    public Patch(DatabaseDiff diff, Notices notices) {
        this.diff = diff;
        this.notices = notices;
    }

    /** Warns of what a patch cannot reproduce, then passes on its steps for as long as the reader returns true. */
    public void read(Predicate<PatchStep> reader) {
        diff.schemaChanges()
                .forEach(change ->
                        notices.warn(Warning.PATCH_INCOMPLETE, change.describe() + ", which a patch cannot express"));
        List<TableDiff> tables = childrenFirst();
        tables.forEach(this::warnOfTriggers);
        tables.forEach(this::warnOfCascades);
        Set<String> reached = new HashSet<>();
        for (TableDiff table : tables) {
            reached.add(Sql.fold(table.pair().name()));
            boolean mayCascade = table.pair().before().table().foreignKeys().stream()
                    .anyMatch(key ->
                            key.onDelete() == ForeignKey.Action.CASCADE && reached.contains(Sql.fold(key.parent())));
            new TablePatch(diff, table, mayCascade, notices, reader).read();
        }
    }

    /** Children reach their final state before a parent is deleted, so that its cascade finds nothing to do. */
    private List<TableDiff> childrenFirst() {
        Map<String, TableDiff> waiting = new LinkedHashMap<>();
        diff.tables().forEach(table -> waiting.put(table.pair().name(), table));
        List<TableDiff> ordered = new ArrayList<>();
        diff.tables().forEach(table -> visit(table.pair().name(), waiting, ordered));
        return ordered.stream().filter(TableDiff::hasChanges).toList();
    }

    private void visit(String name, Map<String, TableDiff> waiting, List<TableDiff> ordered) {
        TableDiff table = waiting.remove(name);
        if (table != null) {
            references(table).forEach(key -> visit(key.child(), waiting, ordered));
            ordered.add(table);
        }
    }

    private void warnOfTriggers(TableDiff table) {
        List<String> triggers = table.pair().before().table().triggers().stream()
                .filter(trigger -> table.count(cause(trigger.event())) > 0)
                .map(Trigger::name)
                .toList();
        if (!triggers.isEmpty()) {
            notices.warn(
                    Warning.PATCH_ACTS_AGAIN,
                    table.pair().name() + " has triggers that will act again when the patch is applied: "
                            + String.join(", ", triggers)
                            + ". To leave out the tables that they write, name the others");
        }
    }

    private void warnOfCascades(TableDiff table) {
        for (ForeignKey key : references(table)) {
            boolean onDelete = key.onDelete().changesChildren() && table.count(RowChange.Kind.DELETED) > 0;
            if (onDelete || (key.onUpdate().changesChildren() && changesParentKey(table, key))) {
                String action = onDelete
                        ? "ON DELETE " + key.onDelete().sql()
                        : "ON UPDATE " + key.onUpdate().sql();
                notices.warn(
                        Warning.PATCH_ACTS_AGAIN,
                        key.child() + " refers to " + key.parent() + " " + action + ", which will act again when"
                                + " the patch is applied, unless with --pragma foreign_keys=off");
            }
        }
    }

    private static boolean changesParentKey(TableDiff table, ForeignKey key) {
        List<Column> columns = table.pair().compared().stream()
                .filter(column -> key.parentColumns().stream().anyMatch(name -> Sql.sameName(name, column.name())))
                .toList();
        return table.has(table.alters(columns));
    }

    private List<ForeignKey> references(TableDiff table) {
        return diff.oldSchema().referencesTo(table.pair().before().table());
    }

    private static RowChange.Kind cause(Trigger.Event event) {
        return switch (event) {
            case INSERT -> RowChange.Kind.INSERTED;
            case UPDATE -> RowChange.Kind.UPDATED;
            case DELETE -> RowChange.Kind.DELETED;
        };
    }
}
