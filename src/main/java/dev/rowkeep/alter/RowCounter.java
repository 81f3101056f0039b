package dev.rowkeep.alter;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.schema.WriteEffects;
import dev.rowkeep.sqlite.Callback;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows that a user's statements write in each table, with those of triggers and foreign key actions.
 *
 * <p>SQLite's own count serves a plain INSERT, of which a dump has millions. For any other write, temporary triggers
 * report each row. The counts are kept here and not in a table, because a statement of rowkeep's between two of the
 * user's would spoil their {@code changes()} and {@code last_insert_rowid()}.
 */
final class RowCounter {
    private static final List<Trigger.Event> EVENTS = List.of(Trigger.Event.values());
    private static final Pattern UPSERT = Pattern.compile("\\bCONFLICT\\b", Pattern.CASE_INSENSITIVE);

    private record Mark(String savepoint, Map<String, TableCounts> counts, Map<String, Long> unexplained) {}

    private final Database database;
    private final String function;
    private final Deque<Mark> marks = new ArrayDeque<>();

    // These two are by a table's folded name, and go back to a mark when the script rolls back.
    private Map<String, TableCounts> counts = new LinkedHashMap<>();

    /** REPLACE deletes rows without a trigger. It shows as a fall in the rows that the counts do not explain. */
    private Map<String, Long> unexplained = new HashMap<>();

    // These hold until the schema changes.
    private final List<String> watched = new ArrayList<>();
    private final Map<String, Route> routes = new HashMap<>();
    private @Nullable Schema schema;

    private boolean hasTemporaryTriggers;

    /** How the rows of one kind of statement on one table are counted. */
    private record Route(String table, boolean byChanges) {}

    RowCounter(Database database) {
        this.database = database;
        function = Callback.register(
                database, code -> add(watched.get(code / EVENTS.size()), EVENTS.get(code % EVENTS.size()), 1));
    }

    void run(ScriptStatement statement, Runnable execution) {
        switch (statement.verb()) {
            case "INSERT", "REPLACE", "UPDATE", "DELETE" -> write(statement, execution);
            case "CREATE", "ALTER", "DROP" -> changeSchema(statement, execution);
            case "SAVEPOINT", "RELEASE", "ROLLBACK" -> {
                execution.run();
                followSavepoint(statement);
            }
            default -> execution.run();
        }
    }

    /** The counts so far, by the folded names of their tables. */
    Map<String, TableCounts> settle() {
        stopWatching();
        return new LinkedHashMap<>(counts);
    }

    /** The tables that were written, in the order of their first write. Those of SQLite and its modules are left out. */
    List<TableCounts> finish() {
        stopWatching();
        Schema last = Schema.read(database);
        return counts.values().stream()
                .filter(table -> last.findEntry(table.name())
                        .filter(entry -> entry.isInternal() || entry.type() == Table.Type.SHADOW)
                        .isEmpty())
                .toList();
    }

    private void write(ScriptStatement statement, Runnable execution) {
        ScriptStatement.Target target = statement.findTarget().orElse(null);
        if (target == null) {
            execution.run();
            return;
        }
        boolean isPlainInsert = statement.has(0, "INSERT")
                && !statement.replaces()
                && !UPSERT.matcher(statement.sql()).find();
        Route route = routes.computeIfAbsent(
                isPlainInsert + " " + statement.replaces() + " " + target.schema() + "." + target.name(),
                key -> route(target, isPlainInsert, statement.replaces()));
        execution.run();
        if (route.byChanges()
                && !watched.contains(route.table())
                && !(statement.insertsIntoOwnName() && isVirtual(route.table()))) {
            Trigger.Event event =
                    statement.has(0, "REPLACE") ? Trigger.Event.INSERT : Trigger.Event.valueOf(statement.verb());
            add(route.table(), event, database.statement("SELECT changes()").integer());
        }
    }

    private Route route(ScriptStatement.Target target, boolean isPlainInsert, boolean replaces) {
        if (hasTemporaryTriggers) {
            schema().entries().forEach(entry -> watch(entry, true));
        }
        String table = findName(target).orElse(null);
        if (table == null) {
            return new Route("", false);
        }
        // Reading the schema for each table of a dump would be quadratic. LIKE may be Android's, or withdrawn.
        if (isPlainInsert
                && database.integer(
                                "SELECT 1 FROM main.sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND (type = 'trigger'"
                                        + " OR sql GLOB '*[Rr][Ee][Pp][Ll][Aa][Cc][Ee]*')",
                                Value.of(table))
                        == 0) {
            return new Route(table, true);
        }
        schema().findEntry(table).ifPresent(entry -> watchFrom(entry, replaces));
        return new Route(table, true);
    }

    private void changeSchema(ScriptStatement statement, Runnable execution) {
        stopWatching();
        Optional<ScriptStatement.Target> target = statement.findTarget();
        Optional<String> old = target.flatMap(this::findName);
        boolean drops = statement.has(0, "DROP", "TABLE") && old.isPresent();
        if (drops && database.enforcesForeignKeys()) {
            // DROP TABLE first deletes the rows, which starts foreign key actions but none of the table's own triggers.
            schema().findEntry(old.get()).ifPresent(entry -> watchFrom(entry, false));
            unexplained.remove(Sql.fold(old.get()));
        }
        Optional<TableCounts> dropped =
                old.filter(table -> drops).map(table -> countsOf(table).plus(Trigger.Event.DELETE, rowsOf(table)));
        execution.run();
        dropped.ifPresent(this::put);
        stopWatching();
        hasTemporaryTriggers |= statement.createsTemporary() && statement.has(2, "TRIGGER");
        if (statement.has(0, "CREATE", "TABLE") && old.isEmpty()) {
            target.flatMap(this::findName)
                    .ifPresent(table -> add(table, Trigger.Event.INSERT, rowsOf(table))); // AS SELECT
        }
        old.ifPresent(table -> statement.findNewName().ifPresent(name -> {
            TableCounts renamed = counts.remove(Sql.fold(table));
            put(renamed == null ? countsOf(name) : countsOf(name).plus(renamed));
        }));
    }

    private void followSavepoint(ScriptStatement statement) {
        String name = statement.nameAt(statement.head().size() - 1);
        if (statement.has(0, "SAVEPOINT")) {
            marks.push(new Mark(name, new LinkedHashMap<>(counts), new HashMap<>(unexplained)));
            return;
        }
        while (marks.size() > 1 && !Sql.sameName(marks.element().savepoint(), name)) {
            marks.pop();
        }
        if (statement.has(0, "RELEASE")) {
            marks.poll();
        } else if (!marks.isEmpty()) {
            counts = new LinkedHashMap<>(marks.element().counts());
            unexplained = new HashMap<>(marks.element().unexplained());
            dropTriggers(); // The rollback may have removed some of them, and brought others back.
            stopWatching();
        }
    }

    /** Watches a table and all that a write to it can reach. */
    private void watchFrom(Schema.Entry entry, boolean replaces) {
        if (entry.type() == Table.Type.VIRTUAL) {
            return;
        }
        WriteEffects effects = new WriteEffects(schema(), List.of(schema().table(entry)), EVENTS);
        boolean mayReplace = replaces
                || effects.triggers().stream()
                        .flatMap(trigger -> trigger.writes().stream())
                        .anyMatch(Trigger.Write::replaces);
        watch(entry, mayReplace);
        effects.writtenTables().forEach(other -> watch(other, mayReplace));
    }

    private void watch(Schema.Entry entry, boolean mayReplace) {
        if (entry.type() != Table.Type.TABLE || entry.isInternal()) {
            return;
        }
        String table = entry.name();
        if (!watched.contains(table)) {
            for (int i = 0; i < EVENTS.size(); i++) {
                int code = watched.size() * EVENTS.size() + i;
                database.createTemporaryTrigger(
                        "AFTER " + EVENTS.get(i), table, "1", "SELECT " + function + "(" + code + ");");
            }
            watched.add(table);
        }
        if (mayReplace || schema().table(entry).hasReplacingKey()) {
            unexplained.computeIfAbsent(Sql.fold(table), key -> unexplainedRows(table));
        }
    }

    /** A trigger of rowkeep's must not be there when the user alters its table. */
    private void stopWatching() {
        unexplained.forEach((key, before) -> findName(new ScriptStatement.Target("main", key, 0))
                .ifPresent(table -> add(table, Trigger.Event.DELETE, before - unexplainedRows(table))));
        unexplained.clear();
        if (!watched.isEmpty()) {
            dropTriggers();
        }
        watched.clear();
        routes.clear();
        schema = null;
    }

    private void dropTriggers() {
        database.texts(
                        "SELECT name FROM temp.sqlite_master WHERE type = 'trigger' AND instr(sql, ?)",
                        Value.of(function))
                .forEach(trigger -> database.execute("DROP TRIGGER temp." + Sql.quote(trigger)));
    }

    /** The name of the file's own table or view that a statement means. A temporary table hides one. */
    private Optional<String> findName(ScriptStatement.Target target) {
        String search = "SELECT name FROM %s.sqlite_master WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE";
        Value name = Value.of(target.name());
        boolean isInMain = target.schema().isEmpty()
                ? database.findFirst(search.formatted("temp"), row -> true, name)
                        .isEmpty()
                : Sql.sameName(target.schema(), "main");
        return isInMain ? database.findFirst(search.formatted("main"), row -> row.text(0), name) : Optional.empty();
    }

    private boolean isVirtual(String table) {
        return schema().findEntry(table)
                .filter(entry -> entry.type() == Table.Type.VIRTUAL)
                .isPresent();
    }

    private long unexplainedRows(String table) {
        return rowsOf(table) - countsOf(table).inserted() + countsOf(table).deleted();
    }

    /** 0 where the rows cannot be read, as those of a full-text index without content. */
    private long rowsOf(String table) {
        try {
            return database.integer("SELECT count(*) FROM main." + Sql.quote(table) + " NOT INDEXED");
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return 0;
        }
    }

    private void add(String table, Trigger.Event event, long rows) {
        put(countsOf(table).plus(event, rows));
    }

    private TableCounts countsOf(String table) {
        return counts.getOrDefault(Sql.fold(table), new TableCounts(table, 0, 0, 0));
    }

    private void put(TableCounts table) {
        if (table.total() > 0) {
            counts.put(Sql.fold(table.name()), table);
        }
    }

    private Schema schema() {
        if (schema == null) {
            schema = Schema.read(database);
        }
        return schema;
    }
}
