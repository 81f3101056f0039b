package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds a table's references: the foreign keys of either file, as {@code --reference} amends them. */
final class References {
    static final String NONE = "none";

    private final Schema schema;
    private final MergeOptions options;
    private final Function<String, Optional<SharedTable>> tables;
    private final Map<String, List<Reference>> declared = new HashMap<>();

    References(Schema schema, MergeOptions options, Function<String, Optional<SharedTable>> tables) {
        this.schema = schema;
        this.options = options;
        this.tables = tables;
    }

    /**
     * The declared references, and one for each id that a column holds only by way of another reference. Such an id
     * needs translating even where the rest of a compound key is NULL.
     */
    List<Reference> of(SharedTable child) {
        Set<Reference> all = new LinkedHashSet<>(declared(child));
        for (Reference reference : declared(child)) {
            for (int i = 0; i < reference.parentColumns().size(); i++) {
                addOrigin(
                        reference.columns().get(i),
                        reference.parent(),
                        reference.parentColumns().get(i),
                        all,
                        new HashSet<>());
            }
        }
        return List.copyOf(all);
    }

    /** The columns of which the user or a foreign key has said whether they are references. */
    Set<Column> decided(SharedTable child) {
        Set<Column> columns = new HashSet<>(typed(child).keySet());
        declared(child).forEach(reference -> columns.addAll(reference.columns()));
        return columns;
    }

    /** Follows a parent column that is itself a reference, up to the primary key that its values come from. */
    private void addOrigin(
            Column column, String parentName, Column parentColumn, Set<Reference> all, Set<String> seen) {
        SharedTable parent = tables.apply(parentName).orElseThrow();
        if (!seen.add(parentName + "." + parentColumn.name())) {
            return;
        }
        List<Reference> further = declared(parent).stream()
                .filter(reference ->
                        reference.hasParentTable() && reference.columns().contains(parentColumn))
                .toList();
        if (further.isEmpty() && parent.primaryKey().equals(List.of(parentColumn))) {
            all.add(new Reference(List.of(column), parent.name(), List.of(parentColumn)));
        }
        for (Reference next : further) {
            addOrigin(
                    column,
                    next.parent(),
                    next.parentColumns().get(next.columns().indexOf(parentColumn)),
                    all,
                    seen);
        }
    }

    private List<Reference> declared(SharedTable child) {
        return declared.computeIfAbsent(child.name(), name -> {
            Map<Column, String> typed = typed(child);
            Stream<Reference> foreignKeys = Stream.of(child.stored(), child.source())
                    .flatMap(table -> table.foreignKeys().stream())
                    .flatMap(key -> find(child, key).stream())
                    .filter(reference -> !reference.overlaps(List.copyOf(typed.keySet())));
            Stream<Reference> byOption = typed.entrySet().stream()
                    .filter(entry -> !entry.getValue().equalsIgnoreCase(NONE)
                            && child.findSourceSql(entry.getKey()).isPresent())
                    .map(entry -> resolve(entry.getKey(), entry.getValue()));
            return Stream.concat(foreignKeys, byOption).distinct().toList();
        });
    }

    private Map<Column, String> typed(SharedTable child) {
        Map<Column, String> parents = new LinkedHashMap<>();
        options.references()
                .forEach(option -> QualifiedColumn.find(option.getKey(), schema)
                        .filter(found -> found.table().name().equals(child.name()))
                        .flatMap(found -> child.findColumn(found.column()))
                        .ifPresent(column -> parents.put(column, option.getValue())));
        return parents;
    }

    /** Empty if the merge writes none of the key's columns. */
    private Optional<Reference> find(SharedTable child, ForeignKey key) {
        return findColumns(child, key.columns())
                .filter(columns -> columns.stream().noneMatch(Column::isGenerated))
                .map(columns -> to(columns, key.parent(), key.parentColumns()));
    }

    private Reference resolve(Column column, String typedParent) {
        Optional<String> table = schema.findTable(typedParent).map(Table::name);
        Optional<QualifiedColumn> qualified = QualifiedColumn.find(typedParent, schema);
        if (table.isEmpty() && qualified.isPresent()) {
            Table parent = qualified.get().table();
            String name = qualified.get().column();
            String spelled =
                    parent.isRowidName(name) ? name : parent.column(name).name();
            return to(List.of(column), parent.name(), List.of(spelled));
        }
        Optional<SharedTable> parent = tables.apply(table.orElse(typedParent));
        if (parent.isPresent() && parent.get().primaryKey().size() != 1) {
            throw Failure.usage(
                    "--reference cannot tell which column of " + typedParent + " " + column.name() + " refers to",
                    "Name it, as in " + typedParent + ".COLUMN.");
        }
        return new Reference(
                List.of(column),
                parent.map(SharedTable::name).orElse(typedParent),
                parent.map(SharedTable::primaryKey).orElse(List.of()));
    }

    private Reference to(List<Column> columns, String parentName, List<String> parentColumns) {
        Optional<SharedTable> parent = tables.apply(parentName);
        return new Reference(
                columns,
                parent.map(SharedTable::name).orElse(parentName),
                parent.flatMap(table -> findColumns(table, parentColumns))
                        .filter(found -> found.size() == columns.size())
                        .orElse(List.of()));
    }

    /** Empty unless both files have all the columns. */
    private static Optional<List<Column>> findColumns(SharedTable table, List<String> names) {
        List<Column> columns = names.stream()
                .flatMap(name -> table.findColumn(name).stream())
                .filter(column -> table.findSourceSql(column).isPresent())
                .toList();
        return columns.size() == names.size() ? Optional.of(columns) : Optional.empty();
    }
}
