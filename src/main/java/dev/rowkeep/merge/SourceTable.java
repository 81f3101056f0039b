package dev.rowkeep.merge;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.input.Cell;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table of the source, with the references of each row translated, and owns its map. */
public final class SourceTable {

    private static final Set<Value> NO_PARENT = Set.of(Value.of(0), Value.of(-1));

    private final Database source;
    private final TablePlan plan;
    private final @Nullable IdMap map;
    private final List<ParentFinder> parents = new ArrayList<>();
    private final Map<Column, String> columnSql = new LinkedHashMap<>();
    private String from;
    private String condition = "";
    private Optional<String> positionSql;

    /** The referenced keys are the lists of columns by which other rows refer to this table's. */
    public SourceTable(Database source, TablePlan plan, List<List<Column>> referencedKeys) {
        this.source = source;
        this.plan = plan;
        from = plan.table().source().quoted();
        positionSql = plan.table().source().findRowidSql();
        Stream.concat(plan.columns().stream(), referencedKeys.stream().flatMap(List::stream))
                .forEach(column ->
                        columnSql.put(column, plan.table().findSourceSql(column).orElseThrow()));
        if (!referencedKeys.stream().allMatch(this::canSearch)) {
            copyWithIndexes(referencedKeys);
        }
        map = referencedKeys.isEmpty()
                ? null
                : new IdMap(
                        source,
                        Stream.concat(
                                        Stream.ofNullable(plan.localId()),
                                        referencedKeys.stream().flatMap(List::stream))
                                .distinct()
                                .toList());
    }

    public TablePlan plan() {
        return plan;
    }

    /** Empty if no row can refer to this table. */
    public Optional<IdMap> findMap() {
        return Optional.ofNullable(map);
    }

    /** Call this before reading. In a cycle a parent may not be in its map yet, and must be looked for in its table. */
    public void connect(Function<String, SourceTable> tables, boolean inCycle) {
        for (Reference reference : plan.references()) {
            Statement query = reference.hasParentTable()
                    ? tables.apply(reference.parent()).prepareSearch(reference.parentColumns(), inCycle)
                    : null;
            boolean idsLast = reference.hasParentTable()
                    && tables.apply(reference.parent()).plan().hasLastingIds();
            parents.add(new ParentFinder(
                    reference,
                    query,
                    reference.parent().equals(plan.name()),
                    withoutParent(reference.columns().get(0), idsLast)));
        }
    }

    /** Where no foreign key forbids it, 0 and -1 mean none, and an id that cannot come to mean another row may stay. */
    private Function<Value, Optional<Value>> withoutParent(Column column, boolean idsLast) {
        boolean isDeclared = plan.table().declaresReference(column);
        Optional<Value> chosen = Optional.ofNullable(plan.policies().orphans().get(column));
        return value ->
                !isDeclared && (NO_PARENT.contains(Affinity.INTEGER.apply(value)) || (idsLast && chosen.isEmpty()))
                        ? Optional.of(value)
                        : chosen;
    }

    long highest(Column id) {
        return source.integer("SELECT max(%1$s) FROM %2$s WHERE %1$s < ''".formatted(columnSql.get(id), from));
    }

    /** From now on, only the rows whose key the query gives are counted and visited. */
    void restrictTo(List<Column> key, String query) {
        condition = key.stream().map(columnSql::get).collect(joining(", ", " WHERE (", ") IN (" + query + ")"));
    }

    public long countRows() {
        return source.integer("SELECT count(*) FROM " + from + condition);
    }

    /** The rows in the source's order, or in that of their lists if they are to be appended. */
    final class Rows implements AutoCloseable {
        private final Cursor cursor = source.query(select() + order(condition));
        private long count;

        @Nullable
        SourceRow next() {
            return cursor.next() ? read(cursor, positionSql.isPresent() ? cursor.integer(0) : ++count) : null;
        }

        @Override
        public void close() {
            cursor.close();
        }
    }

    public void forEach(Consumer<SourceRow> reader) {
        try (Rows rows = new Rows()) {
            for (SourceRow row = rows.next(); row != null; row = rows.next()) {
                reader.accept(row);
            }
        }
    }

    /** Reads a row of a table that has a map. */
    public SourceRow read(long position) {
        return source.statement(select() + " WHERE " + positionSql.orElseThrow() + " = ?")
                .findFirst(row -> read(row, position), Value.of(position))
                .orElseThrow();
    }

    private String order(String where) {
        String terms = Stream.concat(
                        plan.findAppendedList().stream()
                                .flatMap(list -> list.place().stream())
                                .map(columnSql::get),
                        positionSql.stream())
                .collect(joining(", "));
        return terms.isEmpty() && where.isEmpty()
                ? " NOT INDEXED"
                : where + (terms.isEmpty() ? "" : " ORDER BY " + terms);
    }

    private String select() {
        return "SELECT " + positionSql.orElse("0")
                + columnSql.values().stream().map(sql -> ", " + sql).collect(joining()) + " FROM " + from;
    }

    private SourceRow read(Cursor cursor, long position) {
        Value[] values = new Value[plan.stored().columns().size()];
        Arrays.fill(values, Value.NULL);
        @Nullable Cell[] cells = new Cell[values.length];
        int index = 1;
        for (Column column : plan.columns()) {
            Value value = cursor.value(index++);
            values[column.position()] = value;
            cells[column.position()] = column.equals(plan.localId())
                    ? null
                    : Cell.of(column.affinity().apply(value));
        }
        SourceRow row = new SourceRow(plan.name(), position, values, cells, new ArrayList<>(parents.size()));
        for (ParentFinder parent : parents) {
            parent.translate(row);
        }
        return row;
    }

    /** The query of a {@link ParentFinder} for references to this table. */
    private Statement prepareSearch(List<Column> key, boolean inCycle) {
        IdMap ids = requireNonNull(map);
        if (!inCycle && isPosition(key)) {
            return source.statement("SELECT position, state, position, " + ids.sqlOf(key.get(0)) + " FROM "
                    + ids.table() + " WHERE position = ?");
        }
        String position = "p." + positionSql.orElseThrow();
        return source.statement("SELECT " + position + ", m.state"
                + key.stream()
                        .map(column -> ", p." + columnSql.get(column) + ", m." + ids.sqlOf(column))
                        .collect(joining())
                + " FROM " + from + " p LEFT JOIN " + ids.table() + " m ON m.position = " + position + " WHERE "
                + Sql.join(key, column -> "p." + columnSql.get(column) + " = ?", " AND ") + " LIMIT 2");
    }

    private boolean isPosition(List<Column> key) {
        return key.size() == 1 && positionSql.equals(Optional.ofNullable(columnSql.get(key.get(0))));
    }

    private boolean canSearch(List<Column> key) {
        Table table = plan.table().source();
        List<Column> columns = key.stream()
                .flatMap(column -> table.findColumn(column.name()).stream())
                .toList();
        return isPosition(key)
                || (positionSql.isPresent()
                        && columns.stream().map(Term::of).allMatch(Term::hasBuiltInCollation)
                        && table.identifyingKeys().stream().anyMatch(own -> own.isOn(columns)));
    }

    /** Reads from a copy from now on, in which every row has a position and every referenced key an index. */
    private void copyWithIndexes(List<List<Column>> keys) {
        String definitions = columnSql.keySet().stream()
                .map(column -> ", c" + column.position() + declaration(column))
                .collect(joining());
        String copy = source.createTemporaryTable("copy", "(position INTEGER PRIMARY KEY" + definitions + ")");
        source.execute("INSERT INTO " + copy + " SELECT " + positionSql.orElse("NULL") + ", "
                + String.join(", ", columnSql.values()) + " FROM " + from + " NOT INDEXED");
        columnSql.replaceAll((column, sql) -> "c" + column.position());
        from = copy;
        positionSql = Optional.of("position");
        for (List<Column> key : keys) {
            source.execute("CREATE INDEX temp." + source.temporaryName("index") + " ON " + copy + "("
                    + key.stream().map(columnSql::get).collect(joining(", ")) + ")");
        }
    }

    private String declaration(Column stored) {
        Column column = plan.table().source().findColumn(stored.name()).orElse(stored);
        // A bare REFERENCES finds its parent under the collation of the primary key, which may not be the column's.
        Term term = plan.table().source().findPrimaryKey().stream()
                .flatMap(key -> key.terms().stream())
                .filter(each -> column.equals(each.column()))
                .findFirst()
                .orElse(Term.of(column));
        return " " + column.affinity().declaration()
                + (term.hasBuiltInCollation() ? " COLLATE " + Sql.quote(term.collation()) : "");
    }
}
