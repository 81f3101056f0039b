package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a table's references: the foreign keys of either file, as {@code --reference} amends them. */
final class References {
    /** What one {@code --reference} says of a column. */
    record Typed(Column column, String parent, Reference.@Nullable Kind kind) {}

    static final String NONE = "none";

    /** PARENT:COLUMN=VALUE */
    private static final Pattern WITH_KIND = Pattern.compile("([^=]+):([^:=]+)=(.*)");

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
            Set<Reference> origins = new LinkedHashSet<>();
            for (int i = 0; i < reference.parentColumns().size(); i++) {
                addOrigin(
                        reference.columns().get(i),
                        reference.parent(),
                        reference.parentColumns().get(i),
                        origins,
                        new HashSet<>());
            }
            origins.forEach(origin -> all.add(origin.onlyFor(reference.kind())));
        }
        return List.copyOf(all);
    }

    /** The columns of which the user or a foreign key has said whether they are references. */
    Set<Column> decided(SharedTable child) {
        Set<Column> columns = new HashSet<>();
        typed(child).stream().filter(each -> each.kind() == null).forEach(each -> columns.add(each.column()));
        declared(child).stream().filter(each -> each.kind() == null).forEach(each -> columns.addAll(each.columns()));
        return columns;
    }

    /** The value of {@code --reference} without the kind of row that may follow the parent. */
    static String parentIn(String value) {
        return WITH_KIND.matcher(value).replaceFirst("$1");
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
            List<Typed> typed = typed(child);
            Stream<Reference> foreignKeys = Stream.of(child.stored(), child.source())
                    .flatMap(table -> table.foreignKeys().stream())
                    .flatMap(key -> find(child, key).stream())
                    .filter(reference -> !reference.overlaps(
                            typed.stream().map(Typed::column).toList()));
            Stream<Reference> byOption = typed.stream()
                    .filter(each -> !each.parent().equalsIgnoreCase(NONE)
                            && child.findSourceSql(each.column()).isPresent())
                    .map(each -> resolve(each.column(), each.parent()).onlyFor(each.kind()));
            return Stream.concat(foreignKeys, byOption).distinct().toList();
        });
    }

    /** Fails if two options say different things of one column in the same rows. */
    List<Typed> typed(SharedTable child) {
        List<Typed> all = options.references().stream()
                .flatMap(option -> QualifiedColumn.find(option.getKey(), schema)
                        .filter(found -> found.table().name().equals(child.name()))
                        .flatMap(found -> child.findColumn(found.column()))
                        .map(column -> new Typed(column, parentIn(option.getValue()), kindIn(option.getValue(), child)))
                        .stream())
                .toList();
        for (Typed first : all) {
            for (Typed second : all) {
                boolean overlap = first.kind() == null
                        || second.kind() == null
                        || first.kind().equals(second.kind());
                if (overlap
                        && first.column().equals(second.column())
                        && !first.parent().equalsIgnoreCase(second.parent())) {
                    throw Failure.usage(
                            "--reference gives " + child.name() + "."
                                    + first.column().name() + " two parents, " + first.parent() + " and "
                                    + second.parent(),
                            "Remove one of them.");
                }
            }
        }
        return all;
    }

    private static Reference.@Nullable Kind kindIn(String value, SharedTable child) {
        Matcher parts = WITH_KIND.matcher(value);
        if (!parts.matches()) {
            return null;
        }
        Column column = child.stored().column(parts.group(2));
        Affinity affinity = column.affinity() == Affinity.TEXT ? Affinity.TEXT : Affinity.NUMERIC;
        return new Reference.Kind(column, affinity.apply(Value.of(parts.group(3))));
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
