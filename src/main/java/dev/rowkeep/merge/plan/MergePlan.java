package dev.rowkeep.merge.plan;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The plan for one source. Making it creates the tables and columns that the options ask for. */
public final class MergePlan {
    private final Database database;
    private final Database source;
    private final MergeOptions options;
    private final Notices notices;
    private final Schema sourceSchema;
    private final List<String> remarks = new ArrayList<>();
    private final List<String> created = new ArrayList<>();
    private final Map<String, List<String>> addedColumns = new HashMap<>();
    private final Map<String, TablePlan> plans = new LinkedHashMap<>();
    private final UndeclaredReferences undeclared;
    private final List<String> extraColumns = new ArrayList<>();
    private final TriggerEffects triggers;
    private final References references;
    private Schema schema;

    /** Call this inside a transaction on both files. */
    public MergePlan(Database database, Database source, MergeOptions options, Notices notices) {
        this.database = database;
        this.source = source;
        this.options = options;
        this.notices = notices;
        sourceSchema = Schema.read(source);
        schema = Schema.readForUpsert(database);
        triggers = new TriggerEffects(
                schema,
                sourceSchema,
                options.hasBase()
                        ? List.of(Trigger.Event.values())
                        : List.of(Trigger.Event.INSERT, Trigger.Event.UPDATE));
        TableSelection selection = new TableSelection(source, sourceSchema, options, notices);
        List<Schema.Entry> candidates = selection.candidates();
        createTables(candidates);
        List<String> written = candidates.stream()
                .filter(entry -> selection.isWritten(entry, schema, triggers))
                .map(Schema.Entry::name)
                .toList();
        addColumns(written);
        references = new References(schema, options, this::findShared);
        written.forEach(name -> plan(findShared(name).orElseThrow(), true));
        undeclared = new UndeclaredReferences(
                schema.entries(Schema.Role.USER, Schema.Role.EXTENSION).stream()
                        .filter(entry -> entry.type() == Table.Type.TABLE)
                        .flatMap(entry -> findShared(entry.name()).stream())
                        .toList(),
                source);
        plans.values().forEach(plan -> undeclared.examine(plan, references));
        planParents();
        warnOfVersions();
    }

    /** The database's schema, with what this plan has added. */
    public Schema schema() {
        return schema;
    }

    /** The tables, parents first. Those that refer to each other are in one group. */
    public List<List<TablePlan>> groups() {
        return TableOrder.of(plans);
    }

    /** The references of a table that nothing declares, but that its names and values leave no doubt of. */
    public List<Reference> evidentReferences(String child) {
        return undeclared.suspects().stream()
                .filter(suspect -> suspect.question().table().equals(child)
                        && suspect.question().isSettled()
                        && !suspect.hasKind())
                .flatMap(suspect -> Stream.ofNullable(
                                plans.get(suspect.parents().get(0)))
                        .map(parent -> new Reference(
                                List.of(suspect.column()),
                                parent.name(),
                                parent.table().primaryKey())))
                .toList();
    }

    UndeclaredReferences undeclared() {
        return undeclared;
    }

    TablePlan table(String name) {
        return requireNonNull(plans.get(name));
    }

    Stream<Suspect> suspects(TablePlan table) {
        return undeclared.suspects().stream()
                .filter(suspect -> suspect.table().name().equals(table.name()));
    }

    /** Whether {@code --reference} names the column. */
    boolean isTyped(TablePlan table, Column column) {
        return references.typed(table.table()).stream()
                .anyMatch(typed -> typed.column().equals(column));
    }

    TableValues sourceValues(TablePlan table) {
        return new TableValues(source, table.table().source());
    }

    TableValues storedValues(TablePlan table, String condition) {
        return new TableValues(database, table.stored(), condition);
    }

    KeySearch searchKey(TablePlan table, TableValues stored) {
        return new KeySearch(
                table, stored, sourceValues(table), likelyReferences(table), undeclared.hasChildren(table.table()));
    }

    /** A list whose positions no key guards. */
    Optional<OrderedList> findList(TablePlan table, TableValues stored) {
        return OrderedList.findByIndex(table, likelyReferences(table)::contains, sourceValues(table))
                .filter(list -> stored.isUnique(list.place()));
    }

    private List<Column> likelyReferences(TablePlan table) {
        List<Column> settled = suspects(table)
                .filter(suspect -> suspect.isSettled())
                .map(Suspect::column)
                .toList();
        return table.compared().stream()
                .filter(column -> table.isReference(column) || settled.contains(column))
                .toList();
    }

    /** The columns that only the source had, as TABLE.COLUMN. They were added or are ignored. */
    public List<String> extraColumns() {
        return extraColumns;
    }

    /** Call this after the rows are written. An id that the source has used up then stays used up in a new table. */
    public void copyCounters() {
        created.forEach(name -> new SchemaCopy(database, source, notices).copyCounter(schema.table(name)));
    }

    /** What was done to the schema, as sentences. */
    public List<String> remarks() {
        return remarks;
    }

    /** Whether the database's triggers add to a full-text index after such a write. */
    public boolean isKeptByTrigger(String index, Trigger.Event event) {
        return triggers.filling(index).stream().anyMatch(trigger -> trigger.event() == event);
    }

    public boolean hasCreated(String table) {
        return created.contains(table);
    }

    private void createTables(List<Schema.Entry> candidates) {
        List<Schema.Entry> missing = candidates.stream()
                .filter(entry -> SharedTable.findEntry(schema, entry.name()).isEmpty())
                .toList();
        if (options.create() && !missing.isEmpty()) {
            new SchemaCopy(database, source, notices)
                    .createTables(missing, schema.entries().isEmpty());
            missing.forEach(entry -> created.add(entry.name()));
            remarks.add((created.size() == 1 ? "New table: " : "New tables: ") + String.join(", ", created) + ".");
            schema = Schema.readForUpsert(database);
        }
    }

    private void addColumns(List<String> written) {
        for (String name : written) {
            SharedTable table = findShared(name).orElseThrow();
            List<String> added = new SchemaCopy(database, source, notices).addColumns(table, options.extraColumns());
            added.forEach(column -> extraColumns.add(table.name() + "." + column));
            if (!added.isEmpty() && options.extraColumns() == ColumnRules.Extra.ADD) {
                addedColumns.put(table.name(), added);
                remarks.add("New columns in " + table.name() + ": " + String.join(", ", added) + ".");
            }
        }
        schema = addedColumns.isEmpty() ? schema : Schema.readForUpsert(database);
    }

    private void plan(SharedTable table, boolean written) {
        List<TriggerEffects.Stamp> stamps = triggers.stamps(table.name());
        TablePlan plan = TablePlan.of(
                table,
                written,
                references.of(table),
                options,
                schema,
                stamps.stream().map(TriggerEffects.Stamp::column).toList(),
                addedColumns.getOrDefault(table.name(), List.of()),
                source);
        plans.put(table.name(), plan);
        for (Column column : written ? plan.stamped() : List.<Column>of()) {
            stamps.stream()
                    .filter(stamp -> Sql.sameName(stamp.column(), column.name()))
                    .max(Comparator.comparing(TriggerEffects.Stamp::byOtherTable))
                    .ifPresent(this::mention);
        }
    }

    private void mention(TriggerEffects.Stamp stamp) {
        String message = stamp.table() + "." + stamp.column() + " is not compared, because the trigger "
                + stamp.trigger() + " sets it";
        if (stamp.byOtherTable()) {
            notices.warn(
                    Warning.TRIGGER_COUNT,
                    message
                            + ". A new row starts from the source's value, so a count may come out "
                            + "too high. To keep that value, add "
                            + ShellCommand.option("--skip-trigger", stamp.trigger()));
        } else {
            notices.note(message);
        }
    }

    /** Adds the tables that are not written, but that a written one refers to or seems to. */
    private void planParents() {
        Deque<String> needed = new ArrayDeque<>();
        undeclared.suspects().forEach(suspect -> needed.addAll(suspect.parents()));
        needed.addAll(plans.keySet());
        for (Set<String> seen = new HashSet<>(); !needed.isEmpty(); ) {
            SharedTable table = findShared(needed.remove()).orElseThrow();
            if (seen.add(table.name())) {
                if (!plans.containsKey(table.name())) {
                    plan(table, false);
                }
                references.of(table).stream()
                        .filter(Reference::hasParentTable)
                        .map(Reference::parent)
                        .forEach(needed::add);
            }
        }
    }

    private void warnOfVersions() {
        long ours = database.integer("PRAGMA main.user_version");
        long theirs = source.integer("PRAGMA main.user_version");
        if (ours != theirs) {
            notices.warn(
                    Warning.VERSION_DIFFERS,
                    "user_version is " + ours + " in " + database.name() + " and " + theirs + " in " + source.name()
                            + ", so a column may mean something else in each. Consider migrating the older file first");
        }
    }

    private Optional<SharedTable> findShared(String name) {
        return SharedTable.find(name, schema, sourceSchema, options);
    }

    /**
     * Puts parents before their children. Tables that refer to each other in a cycle form one group. This is Tarjan's
     * algorithm for strongly connected components.
     */
    private static final class TableOrder {
        private final Map<String, TablePlan> tables;
        private final Map<String, Integer> visited = new HashMap<>();
        private final List<TablePlan> stack = new ArrayList<>();
        private final Set<String> grouped = new HashSet<>();
        private final List<List<TablePlan>> groups = new ArrayList<>();

        private TableOrder(Map<String, TablePlan> tables) {
            this.tables = tables;
        }

        static List<List<TablePlan>> of(Map<String, TablePlan> tables) {
            TableOrder order = new TableOrder(tables);
            tables.keySet().forEach(order::visit);
            return order.groups;
        }

        /** Returns the lowest number of a table on the stack that this one leads to. */
        private int visit(String name) {
            Integer known = visited.get(name);
            if (known != null) {
                return grouped.contains(name) ? Integer.MAX_VALUE : known;
            }
            TablePlan table = requireNonNull(tables.get(name));
            int number = visited.size();
            int depth = stack.size();
            visited.put(name, number);
            stack.add(table);
            int lowest = number;
            for (Reference reference : table.references()) {
                lowest = reference.hasParentTable() ? Math.min(lowest, visit(reference.parent())) : lowest;
            }
            if (lowest == number) {
                List<TablePlan> group = stack.subList(depth, stack.size());
                groups.add(List.copyOf(group));
                group.forEach(member -> grouped.add(member.name()));
                group.clear();
            }
            return lowest;
        }
    }
}
