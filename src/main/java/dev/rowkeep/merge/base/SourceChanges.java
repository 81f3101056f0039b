package dev.rowkeep.merge.base;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.SchemaChange;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.merge.plan.MergePlan;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.ThreeWayRule;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a source has changed since the base, as {@code diff} finds it. The merge visits only the rows that are new or
 * edited, and their parents, whose place in the database the references need.
 */
public final class SourceChanges {
    // Why a row is visited.
    private static final int IS_PARENT = 0;
    private static final int HAS_CHANGED = 1;
    private static final int MUST_COME_BACK = 2;

    private final Database database;
    private final MergePlan mergePlan;
    private final Database base;
    private final Database source;
    private final ThreeWayRule rule;
    private final Map<String, BaseTable> tables = new LinkedHashMap<>();

    /** For each table, a temporary one on the source's connection with the keys of the rows to visit. */
    private final Map<String, String> visited = new HashMap<>();

    private final Deletions deletions;

    /** The comparison has the source as its older side, so that its lists are made on the source's connection. */
    public SourceChanges(Database database, MergePlan plan, DatabaseDiff diff, Database base, ThreeWayRule rule) {
        source = diff.connection().database();
        this.database = database;
        this.base = base;
        mergePlan = plan;
        this.rule = rule;
        Schema baseSchema = Schema.read(base);
        deletions = new Deletions(database, plan, rule);
        for (List<TablePlan> group : plan.groups()) {
            for (TablePlan each : group) {

                WrittenTable target = new WrittenTable(database, plan.schema(), each.stored(), List.of());
                tables.put(each.name(), new BaseTable(target, each, source, base, findTable(baseSchema, each.name())));
            }
            deletions.addGroup(group.stream().map(each -> table(each.name())).toList());
            group.forEach(each -> listChanges(table(each.name()), findTable(baseSchema, each.name()), diff));
        }
        if (rule.prefers(ThreeWayRule.Prefer.SOURCE)) {
            listParentsToRestore();
        }
        tables.values().forEach(this::listParents);
    }

    public BaseTable table(String name) {
        return requireNonNull(tables.get(name));
    }

    public ThreeWayRule rule() {
        return rule;
    }

    public Deletions deletions() {
        return deletions;
    }

    /** A query on the source's connection for the {@link BaseTable#key() keys} of the rows to visit. */
    public String selectVisited(BaseTable table) {
        return "SELECT " + keyNames(table) + " FROM " + visited.get(table.plan().name());
    }

    /** Whether the database has deleted a row that the source's changes refer to, and {@code --prefer} is source. */
    public boolean mustComeBack(BaseTable table, List<Value> key) {
        return source.statement(selectVisited(table) + " WHERE why = " + MUST_COME_BACK + " AND (" + keyNames(table)
                        + ") = (" + Sql.parameters(key.size()) + ")")
                .hasRow(key.toArray(Value[]::new));
    }

    /** See {@link MergePlan#evidentReferences}. The merge does not translate these, but heeds a parent's deletion. */
    public List<Reference> evidentReferences(String child) {
        return mergePlan.evidentReferences(child);
    }

    /** Whether the base has a row that the database no longer has. */
    public boolean isDeletedInDatabase(String name, List<Value> key) {
        return table(name).findStored(key).isEmpty()
                && table(name).findInBase(key).isPresent();
    }

    /** The plan has already spoken of new tables and of versions. */
    public void warnOfSchemaChanges(Notices notices) {
        List<SchemaChange> sinceBase = DatabaseDiff.compareSchemas(base, source).stream()
                .filter(change -> !change.type().equals("pragma")
                        && !(change.type().equals("table") && change.kind() == SchemaChange.Kind.ADDED))
                .toList();
        List<SchemaChange> lacking = sinceBase.isEmpty() ? sinceBase : DatabaseDiff.compareSchemas(database, source);
        List<String> lost = sinceBase.stream()
                .filter(change -> lacking.stream()
                        .anyMatch(other -> other.type().equals(change.type())
                                && other.name().equals(change.name())))
                .map(SchemaChange::describe)
                .toList();
        if (!lost.isEmpty()) {
            notices.warn(
                    Warning.SCHEMA_NOT_COPIED,
                    "only rows are merged, and not these changes to the schema of " + source.name() + ": "
                            + String.join("; ", lost));
        }
    }

    public void checkBeforeCommit() {
        tables.values().forEach(table -> table.parked().requireNoneParked());
    }

    private void listChanges(BaseTable table, @Nullable Table inBase, DatabaseDiff diff) {
        TablePlan plan = table.plan();
        String list = source.createTemporaryTable(
                "visited", "(" + keyNames(table) + ", why, UNIQUE (" + keyNames(table) + "))");
        visited.put(plan.name(), list);
        if (!plan.written()) {
            return;
        }
        if (inBase == null
                || table.compared().stream()
                        .anyMatch(column ->
                                inBase.findColumnOrRowid(column.name()).isEmpty())) {
            source.execute("INSERT OR IGNORE INTO " + list + " SELECT "
                    + table.source().sqlOf(table.key()) + ", " + HAS_CHANGED + " FROM "
                    + table.source().quoted());
        }
        if (inBase != null) {
            Table inSource = plan.table().source();
            TableDiff rows = diff.compareTable(inSource, Column.names(table.key()));
            for (RowChange.Kind kind : RowChange.Kind.values()) {
                rows.read(kind, change -> {
                    List<Value> key = table.keyOf(column -> column.affinity()
                            .apply(change.latest()
                                    .get(inSource.findColumnOrRowid(column.name())
                                            .orElseThrow()
                                            .position())));
                    if (key.contains(Value.NULL)) {
                        throw nullKey(table);
                    } else if (kind == RowChange.Kind.INSERTED) {
                        deletions.add(table, key); // Only the base has the row.
                    } else {
                        visit(
                                table,
                                table.keyOf(column -> change.before()
                                        .get(inSource.findColumnOrRowid(column.name())
                                                .orElseThrow()
                                                .position())),
                                HAS_CHANGED);
                    }
                    return true;
                });
            }
        }
        if (source.integer("SELECT 1 FROM " + list + " WHERE "
                        + Sql.join(table.key().size(), i -> "k" + i + " ISNULL", " OR "))
                == 1) {
            throw nullKey(table);
        }
    }

    private Failure nullKey(BaseTable table) {
        return Failure.usage(
                source.name() + " has changed a row of " + table.plan().name()
                        + " whose primary key holds NULL, so --base cannot tell which row it is",
                "Give such rows a key in all three files. `rowkeep keys-check` lists them.");
    }

    /** A row that is listed again goes to the end of the list. */
    private void visit(BaseTable table, List<Value> key, int why) {
        source.statement("REPLACE INTO " + visited.get(table.plan().name()) + " VALUES (" + Sql.parameters(key.size())
                        + ", " + why + ")")
                .execute(key.toArray(Value[]::new));
    }

    private void listParents(BaseTable child) {
        for (Reference reference : references(child)) {
            BaseTable parent = table(reference.parent());
            // The unary plus leaves the comparison to the parent's affinity.
            String values = reference.columns().stream()
                    .map(column -> "+" + child.source().sqlOf(List.of(column)))
                    .collect(joining(", "));
            source.execute("INSERT OR IGNORE INTO " + visited.get(reference.parent()) + " SELECT "
                    + parent.source().sqlOf(parent.key())
                    + ", " + IS_PARENT + " FROM " + parent.source().quoted() + " WHERE ("
                    + parent.source().sqlOf(reference.parentColumns())
                    + ") IN (SELECT " + values + " FROM " + child.source().quoted() + " WHERE ("
                    + child.source().sqlOf(child.key())
                    + ") IN (" + selectVisited(child) + " WHERE why <> " + IS_PARENT + "))");
        }
    }

    /** Follows the references that will be written up to the rows that the database has deleted, and on from those. */
    private void listParentsToRestore() {
        Map<String, Long> done = new HashMap<>();
        for (boolean found = true; found; ) {
            found = false;
            for (BaseTable table : tables.values()) {
                String name = table.plan().name();
                Statement next = source.statement(
                        "SELECT rowid, * FROM " + visited.get(name) + " WHERE rowid > ? ORDER BY rowid LIMIT 1");
                for (Optional<Value[]> entry = next.findFirst(
                                row -> row.values(0, table.key().size() + 1), Value.of(done.getOrDefault(name, 0L)));
                        entry.isPresent();
                        entry = next.findFirst(row -> row.values(0, table.key().size() + 1), entry.get()[0])) {
                    done.put(name, ((Value.Int) entry.get()[0]).value());
                    listParentsToRestore(table, List.of(entry.get()).subList(1, entry.get().length));
                    found = true;
                }
            }
        }
    }

    private void listParentsToRestore(BaseTable child, List<Value> key) {
        Row row = child.source().find(key).orElseThrow();
        Row before = child.findInBase(key).orElse(null);
        List<Column> edited = before == null ? child.compared() : ThreeWayRule.edited(row, before, child.compared());
        boolean isInserted =
                before == null || (child.findStored(key).isEmpty() && (!edited.isEmpty() || mustComeBack(child, key)));
        for (Reference reference : references(child)) {
            BaseTable parent = table(reference.parent());
            Reference.Kind kind = reference.kind();
            boolean applies =
                    kind == null || BaseTable.valuesOf(row).apply(kind.column()).equals(kind.value());
            if (applies && parent.plan().written() && (isInserted || reference.overlaps(edited))) {
                parent.source()
                        .findBy(
                                reference.parentColumns(),
                                Cells.values(row, reference.columns()).values())
                        .map(found -> parent.keyOf(BaseTable.valuesOf(found)))
                        .filter(its -> isDeletedInDatabase(reference.parent(), its) && !mustComeBack(parent, its))
                        .ifPresent(its -> visit(parent, its, MUST_COME_BACK));
            }
        }
    }

    private static List<Reference> references(BaseTable child) {
        return child.plan().references().stream()
                .filter(Reference::hasParentTable)
                .toList();
    }

    private static String keyNames(BaseTable table) {
        return Sql.join(table.key().size(), i -> "k" + i, ", ");
    }

    private static @Nullable Table findTable(Schema schema, String name) {
        return schema.findEntry(name)
                .filter(entry -> entry.type() != Table.Type.VIEW)
                .map(schema::table)
                .orElse(null);
    }
}
