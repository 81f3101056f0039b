package dev.rowkeep.merge.plan;

import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A table whose rows are the entries of lists, such as the tracks of playlists.
 *
 * @param parent the columns that say which list a row is in; empty if the table is one list
 * @param entry the columns that say what is in the list
 * @param isKey whether the parent and the position are a key of the table
 * @param appends whether {@code --list} names the table
 */
public record OrderedList(List<Column> parent, Column position, List<Column> entry, boolean isKey, boolean appends) {
    /** The list that {@code --list} names. */
    static OrderedList named(TablePlan plan, Column position, TableValues source) {
        Optional<List<Column>> key =
                plan.keys().stream().filter(own -> own.contains(position)).findFirst();
        List<Column> parent = key.or(() -> findIndex(plan, position))
                .map(columns -> without(columns, List.of(position)))
                .orElseGet(() -> findParent(plan, position, source).stream().toList());
        return new OrderedList(parent, position, entry(plan, parent, position), key.isPresent(), true);
    }

    /** The list that a key of a parent and a position makes. */
    static Optional<OrderedList> findByKey(TablePlan plan, TableValues source) {
        for (List<Column> key : plan.keys()) {
            // A parent may be known by any name, but a rank or a step beside it is then as likely a plain key.
            boolean hasPosition =
                    key.stream().anyMatch(column -> NameWords.of(column).matches("(.* )?(position|pos|index|idx)"));
            List<Column> parent = key.stream()
                    .filter(column -> hasPosition ? !NameWords.of(column).isPosition() : isId(plan, column))
                    .toList();
            List<Column> rest = without(key, parent);
            if (parent.isEmpty() || rest.size() != 1 || rest.get(0).affinity() == Affinity.TEXT) {
                continue;
            }
            Column position = rest.get(0);
            OrderedList list = new OrderedList(parent, position, entry(plan, parent, position), true, false);
            if (!list.entry().isEmpty()
                    && (NameWords.of(position).isPosition() || (list.holdsIds(plan) && list.countsUp(source)))) {
                return Optional.of(list);
            }
        }
        return Optional.empty();
    }

    /** The list that an index of a parent and a position suggests, in a table with another key or none. */
    static Optional<OrderedList> findByIndex(TablePlan plan, Predicate<Column> isReference, TableValues source) {
        return plan.compared().stream()
                .filter(column -> NameWords.of(column).matches("position|pos|(sort|display) ?(order|index)"))
                .flatMap(position -> findIndex(plan, position)
                        .map(index -> without(index, List.of(position)))
                        .or(() -> findParent(plan, position, source)
                                .map(List::of)
                                .filter(parent -> !source.isUnique(parent)))
                        .filter(parent -> parent.stream().allMatch(isReference))
                        .map(parent -> new OrderedList(parent, position, entry(plan, parent, position), false, false))
                        .stream())
                .filter(list -> source.isUnique(list.place())
                        && source.has(list.position().quoted() + " IN (0, 1)"))
                .findFirst();
    }

    /** The parent and the position. */
    public List<Column> place() {
        return Stream.concat(parent.stream(), Stream.of(position)).toList();
    }

    /** The parent and the entry. */
    List<Column> identity() {
        return Stream.concat(parent.stream(), entry.stream()).toList();
    }

    /** Whether the entries are rows of another table. */
    boolean holdsIds(TablePlan plan) {
        return entry.stream().allMatch(column -> isId(plan, column));
    }

    private boolean countsUp(TableValues source) {
        return source.hasGroup(parent, "count(*) > 1")
                && !source.hasGroup(
                        parent,
                        "min(%1$s) NOT IN (0, 1) OR max(%1$s) - min(%1$s) >= count(*)".formatted(position.quoted()));
    }

    /** What another key has beside the parent, or else the row's other ids, or else all its other columns. */
    private static List<Column> entry(TablePlan plan, List<Column> parent, Column position) {
        List<Column> others = without(without(plan.compared(), parent), List.of(position));
        List<Column> ids = others.stream().filter(column -> isId(plan, column)).toList();
        return plan.keys().stream()
                .filter(key -> !key.contains(position))
                .map(key -> without(key, parent))
                .findFirst()
                .orElse(ids.isEmpty() ? others : ids);
    }

    private static Optional<List<Column>> findIndex(TablePlan plan, Column position) {
        return plan.indexedColumns()
                .filter(index -> index.indexOf(position) == index.size() - 1
                        && index.size() > 1
                        && plan.columns().containsAll(index))
                .findFirst();
    }

    /** The first id that several rows share, and within which no position repeats. */
    private static Optional<Column> findParent(TablePlan plan, Column position, TableValues source) {
        boolean isOneList = source.count() > 1 && source.isUnique(List.of(position));
        return plan.compared().stream()
                .filter(column -> isId(plan, column) || NameWords.of(column).suggestsOwnTable())
                .sorted(Comparator.comparing(column -> !NameWords.of(column).suggestsOwnTable()))
                .filter(column -> source.isUnique(List.of(column, position)))
                .filter(column ->
                        !isOneList || source.hasGroup(List.of(column), "count(*) > 1 AND " + column.quoted() + " > 0"))
                .findFirst();
    }

    private static boolean isId(TablePlan plan, Column column) {
        return plan.isReference(column) || NameWords.of(column).mayBeId();
    }

    private static List<Column> without(List<Column> columns, List<Column> others) {
        return columns.stream().filter(column -> !others.contains(column)).toList();
    }
}
