package dev.rowkeep.apply;

import static java.util.stream.Collectors.toSet;

import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Records the previous state of each row that is written, in a temporary table. Triggers fill that table, so it sees
 * what foreign key actions do, and a rollback to a savepoint removes its entries along with the writes.
 */
public final class UndoLog {
    private final Database database;

    private final Map<String, String> definitionsAtStart;
    private final List<LoggedTable> tables = new ArrayList<>();
    private final Map<String, LogWriter> writers = new HashMap<>();
    private final Set<String> visited = new HashSet<>();
    private final Set<String> visitedForDeletes = new HashSet<>();
    private final List<String> triggers = new ArrayList<>();
    private final List<Runnable> comparisons = new ArrayList<>();
    private final Set<String> writtenByTriggers;
    private final boolean someTriggerReplaces;
    private final List<LogWriter> blindToReplace = new ArrayList<>();
    private boolean recordsReplacedRows;
    private String log = "";
    private int width;

    /** Call this before the run changes the schema. */
    public UndoLog(Database database) {
        this.database = database;
        definitionsAtStart = readDefinitions();
        List<Trigger.Write> writes = Trigger.readAll(database).stream()
                .flatMap(trigger -> trigger.writes().stream())
                .toList();
        writtenByTriggers =
                writes.stream().map(write -> Sql.fold(write.table())).collect(toSet());
        someTriggerReplaces = writes.stream().anyMatch(Trigger.Write::replaces);
    }

    /**
     * Starts recording a table and those that an undo has to restore together with it.
     *
     * @param deletes whether the run may delete its rows. If not, no ON DELETE action needs recording, and SQLite takes
     *     longer for each trigger the more there are
     */
    public void record(Schema schema, Table first, boolean deletes) {
        LogWriter earlier = writers.get(first.name());
        // An earlier step may have recorded it, and this one added columns.
        if (earlier != null && !earlier.logged().table().sql().equals(first.sql())) {
            earlier.dropTriggers();
            blindToReplace.remove(earlier);
            startLogging(schema, first, earlier.logged().number()).convertEntries(earlier.logged(), database, log);
        }
        boolean followsDeletes = deletes || !writtenByTriggers.isEmpty();
        Deque<Table> waiting = new ArrayDeque<>(List.of(first));
        while (!waiting.isEmpty()) {
            Table table = waiting.remove();
            boolean isNew = visited.add(table.name());
            if (isNew) {
                recordAlone(schema, table);
            }
            if (followsDeletes ? visitedForDeletes.add(table.name()) : isNew) {
                waiting.addAll(dependentsOf(schema, table, followsDeletes));
            }
        }
    }

    /** From now on, also records the rows that a REPLACE removes, as a user's own SQL may say. */
    public void recordReplacedRows() {
        if (!recordsReplacedRows) {
            recordsReplacedRows = true;
            blindToReplace.forEach(LogWriter::createReplaceTriggers);
        }
    }

    private void recordAlone(Schema schema, Table table) {
        table.triggers().forEach(trigger -> triggers.add(trigger.name()));
        if (table.type() != Table.Type.VIEW) {
            startLogging(schema, table, tables.size());
        }
    }

    private LoggedTable startLogging(Schema schema, Table table, int number) {
        LoggedTable logged = LoggedTable.of(schema, table, number);
        widenTo(logged.width());
        if (number < tables.size()) {
            tables.set(number, logged);
        } else {
            tables.add(logged);
        }
        LogWriter writer = new LogWriter(database, schema, logged, log);
        if (table.type() == Table.Type.VIRTUAL) {
            comparisons.add(writer.copyVirtualTable());
            return logged;
        }
        writers.put(table.name(), writer);
        writer.createTriggers();
        if (recordsReplacedRows || triggerMayReplaceRows(table)) {
            writer.createReplaceTriggers();
        } else {
            blindToReplace.add(writer);
        }
        return logged;
    }

    /** A statement's OR REPLACE also holds in the triggers that it fires. */
    private boolean triggerMayReplaceRows(Table table) {
        return writtenByTriggers.contains(Sql.fold(table.name())) && (table.hasReplacingKey() || someTriggerReplaces);
    }

    public List<String> tableNames() {
        return remainingTables().map(logged -> logged.table().name()).toList();
    }

    /** A run drops a table that it has created, if that got no row. */
    private Stream<LoggedTable> remainingTables() {
        Set<String> existing = readDefinitions().keySet();
        return tables.stream().filter(logged -> existing.contains(logged.table().name()));
    }

    /** Call this once after the last write of a transaction. Returns whether any row was written. */
    public boolean finish() {
        comparisons.forEach(Runnable::run);
        return width > 0 && database.statement("SELECT 1 FROM " + log).hasRow();
    }

    /** Passes on a check of each written row, then the reversed writes from the last to the first, and empties the log. */
    public void drain(Consumer<UndoOperation> operations) {
        remainingTables().forEach(table -> table.forEachCheck(database, log, operations));
        database.forEach("SELECT * FROM " + log + " ORDER BY rowid DESC", entry -> {
            long tag = entry.integer(0);
            tables.get(LoggedTable.numberOf(tag))
                    .findReversal(LoggedTable.entryOf(tag), entry)
                    .ifPresent(operations);
        });
        database.execute("DELETE FROM " + log);
    }

    /** What the operations will not take back, as phrases. */
    public List<String> listLastingEffects(boolean withCounters) {
        List<String> effects = new ArrayList<>();
        if (!triggers.isEmpty()) {
            effects.add("the effects of triggers (" + String.join(", ", triggers) + ") on tables other than "
                    + String.join(", ", tableNames()));
        }
        readDefinitions().forEach((table, sql) -> {
            if (!sql.equals(definitionsAtStart.get(table))) {
                effects.add((definitionsAtStart.containsKey(table) ? "the new columns of " : "the new table ") + table);
            }
        });
        tables.stream()
                .map(LoggedTable::table)
                .filter(table -> withCounters && table.hasAutoincrement())
                .forEach(table -> effects.add("the AUTOINCREMENT counter of " + table.name()));
        return effects;
    }

    private void widenTo(int needed) {
        if (width == 0) {
            log = database.createTemporaryTable("undo", "(tag, " + LoggedTable.valueNames(needed) + ")");
            width = needed;
        }
        for (; width < needed; width++) {
            database.execute("ALTER TABLE temp." + log + " ADD COLUMN v" + width);
        }
    }

    private Map<String, String> readDefinitions() {
        Map<String, String> definitions = new LinkedHashMap<>();
        database.forEach(
                "SELECT name, sql FROM main.sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'",
                table -> definitions.put(table.text(0), table.text(1)));
        return definitions;
    }

    /** Virtual tables are left to the triggers, which usually keep them equal to an ordinary table. */
    private static List<Table> dependentsOf(Schema schema, Table table, boolean deletes) {
        List<ForeignKey> references = schema.referencesTo(table);
        List<String> names = new ArrayList<>();
        references.stream()
                .filter(key -> deletes ? key.changesChildren() : key.onUpdate().changesChildren())
                .forEach(key -> names.add(key.child()));
        for (Trigger trigger : table.triggers()) {
            for (Trigger.Write write : trigger.writes()) {
                // Triggers write all of a view's rows, and many apps cascade with a trigger. A child row that a trigger
                // inserted would block the undo of its parent.
                if (table.type() == Table.Type.VIEW
                        || (trigger.event() == Trigger.Event.DELETE && write.verb() == Trigger.Event.DELETE)
                        || references.stream().anyMatch(key -> Sql.sameName(key.child(), write.table()))) {
                    names.add(write.table());
                }
            }
        }
        return names.stream()
                .flatMap(name -> schema.findEntry(name).stream())
                .filter(entry -> entry.type() != Table.Type.VIRTUAL)
                .map(schema::table)
                .toList();
    }
}
