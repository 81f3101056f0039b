package dev.rowkeep.merge.plan;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the columns that no foreign key covers, but whose names or values say that they hold ids. */
final class UndeclaredReferences {
    private static final int MOST_KINDS = 50;

    private final Database source;
    private final List<SharedTable> tables;
    private final List<ParentTable> parents;
    private final Map<String, Long> childCounts = new HashMap<>();
    private final List<Suspect> suspects = new ArrayList<>();

    UndeclaredReferences(List<SharedTable> tables, Database source) {
        this.source = source;
        this.tables = tables;
        parents = tables.stream()
                .filter(table -> table.primaryKey().size() == 1
                        && table.findSourceSql(table.primaryKey().get(0)).isPresent())
                .map(table -> new ParentTable(table, source))
                .toList();
    }

    /** The columns that have a possible parent, or at least the name of an id. */
    List<Suspect> suspects() {
        return suspects;
    }

    List<ParentTable> parents() {
        return parents;
    }

    /** Whether the schema is in the habit of declaring its references. */
    boolean declaresKeys() {
        int keys = tables.stream()
                .mapToInt(table -> table.source().foreignKeys().size())
                .sum();
        return 2 * keys > tables.size();
    }

    boolean hasChildren(SharedTable table) {
        return countChildren(table) > 0;
    }

    /** How many other tables have a foreign key to this one, or a column that is named after it. */
    long countChildren(SharedTable parent) {
        NameWords name = NameWords.of(parent.name());
        return childCounts.computeIfAbsent(
                parent.name(),
                same -> tables.stream()
                        .filter(child -> !child.name().equals(parent.name()))
                        .map(SharedTable::source)
                        .filter(child -> child.foreignKeys().stream().anyMatch(key -> key.refersTo(parent.name()))
                                || child.columns().stream().anyMatch(name::isNamedBy))
                        .count());
    }

    /** Looks at a table's columns that are not known to be references, nor known not to be. */
    void examine(TablePlan plan, References references) {
        Set<Column> decided = references.decided(plan.table());
        List<References.Typed> typed = references.typed(plan.table());
        TableValues rows = new TableValues(source, plan.table().source());
        for (Column column : plan.columns()) {
            boolean isOwnId = plan.table().primaryKey().equals(List.of(column));
            if (!decided.contains(column) && (!isOwnId || plan.declaresLocalId()) && holdsNumbers(column, rows)) {
                examine(
                        plan,
                        column,
                        rows,
                        typed.stream()
                                .filter(each -> each.column().equals(column))
                                .map(each -> requireNonNull(each.kind()))
                                .toList());
            }
        }
    }

    /** A column whose parent varies is examined for each kind of row that no option names yet. */
    private void examine(TablePlan plan, Column column, TableValues rows, List<Reference.Kind> named) {
        Optional<Column> kindColumn = named.isEmpty()
                ? findKindColumn(plan, column)
                : Optional.of(named.get(0).column());
        List<Value> kinds =
                kindColumn.map(kind -> rows.distinct(kind, MOST_KINDS)).orElse(List.of());
        if (kinds.isEmpty() && named.isEmpty()) {
            add(new Suspect(this, plan, column, null, rows));
        }
        for (Value value : kinds) {
            Reference.Kind kind = new Reference.Kind(kindColumn.orElseThrow(), value);
            if (!named.contains(kind)) {
                add(new Suspect(
                        this,
                        plan,
                        column,
                        kind,
                        new TableValues(source, plan.table().source(), kind.sql())));
            }
        }
    }

    private void add(Suspect suspect) {
        if (!suspect.parents().isEmpty() || suspect.namesNoTable()) {
            suspects.add(suspect);
        }
    }

    /** A file that was made from CSV or from a data frame may hold its ids as '7' or 7.0. */
    private static boolean holdsNumbers(Column column, TableValues rows) {
        if (column.affinity() != Affinity.TEXT && column.affinity() != Affinity.REAL) {
            return !Sql.fold(column.declaredType()).startsWith("bool");
        }
        return NameWords.of(column).isId()
                && !rows.has("CAST(%1$s AS INTEGER) <> %1$s COLLATE BINARY".formatted(column.quoted()));
    }

    /** A column such as owner_type, which says row by row what table owner_id refers to. */
    private Optional<Column> findKindColumn(TablePlan plan, Column column) {
        NameWords name = NameWords.of(column);
        String subject = String.join("", name.words()).replaceFirst("id$", "");
        if (subject.matches("|value|data|content") || name.isMeasure() || column.equals(plan.localId())) {
            return Optional.empty();
        }
        return plan.columns().stream()
                .filter(other -> Sql.fold(other.name()).replaceAll("[\\W_]", "").equals(subject + "type"))
                .filter(other ->
                        parents.stream().noneMatch(parent -> name.likenessTo(parent.name()) == NameWords.Likeness.SAME))
                .findFirst();
    }
}
