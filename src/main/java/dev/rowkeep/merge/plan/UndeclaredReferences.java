package dev.rowkeep.merge.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.merge.plan.NameWords.Likeness;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the columns that no foreign key covers, but whose names or values say that they hold ids. */
final class UndeclaredReferences {
    /**
     * A column that seems to hold ids.
     *
     * @param parents the tables that it may refer to, the likeliest first. The question has an answer for each
     * @param kind what follows the parent in an answer that holds only for some rows
     * @param hasFavourite false if nothing speaks more for the first parent than for none
     * @param stops false if the column is so unlikely to be a reference that a warning will do
     */
    record Suspect(
            Column column, List<String> parents, String kind, Question question, boolean hasFavourite, boolean stops) {
        String name() {
            return question.table() + "." + column.name();
        }
    }

    /** A table with a primary key of one column. */
    private record Parent(SharedTable table, NameWords name, Column id, TableValues values, long highest) {
        boolean hasGaps() {
            return values.count() < highest;
        }
    }

    /**
     * What speaks for one parent of a column.
     *
     * @param found the share of the column's values that are ids of the parent
     * @param chance how likely unrelated numbers of that size are to be ids of the parent, given the gaps between those
     */
    private record Evidence(Parent parent, Likeness likeness, double found, double chance, boolean spansIds) {
        boolean isNamed() {
            return likeness.isAtLeast(Likeness.LAST_WORD);
        }
    }

    /** Apps delete a parent and leave its children, so a real reference may lack some. */
    private static final double NEARLY_ALL = 0.9;

    private static final double HALF = 0.5;
    private static final double UNLIKELY = 1e-3;
    private static final double VERY_UNLIKELY = 1e-6;

    /** Fewer different values than this may be any count or code. */
    private static final int FEWEST_FOR_SPREAD = 8;

    private static final int MOST_KINDS = 50;

    private final Database source;
    private final List<SharedTable> tables;
    private final List<Parent> parents = new ArrayList<>();
    private final Map<String, Long> childCounts = new HashMap<>();
    private final List<Suspect> suspects = new ArrayList<>();
    private final Set<String> namedLikeIds = new LinkedHashSet<>();

    /** Whether the schema is in the habit of declaring its references. */
    private final boolean declaresKeys;

    UndeclaredReferences(List<SharedTable> tables, Database source) {
        this.source = source;
        this.tables = tables;
        declaresKeys = 2
                        * tables.stream()
                                .mapToInt(table -> table.source().foreignKeys().size())
                                .sum()
                > tables.size();
        for (SharedTable table : tables) {
            if (table.primaryKey().size() == 1
                    && table.findSourceSql(table.primaryKey().get(0)).isPresent()) {
                Column id = table.primaryKey().get(0);
                TableValues values = new TableValues(source, table.source());
                long highest = id.affinity() == Affinity.TEXT ? 0 : values.highest(id);
                parents.add(new Parent(table, NameWords.of(table.name()), id, values, highest));
            }
        }
    }

    List<Suspect> suspects() {
        return suspects;
    }

    /** The columns, as TABLE.COLUMN, that are named like ids but after no table. */
    List<String> namedLikeIds() {
        return List.copyOf(namedLikeIds);
    }

    /** Whether a foreign key or the name of a column leads to the table. */
    boolean hasChildren(SharedTable table) {
        return countChildren(table) > 0;
    }

    /** Looks at a table's columns that are not known to be references, nor known not to be. */
    void examine(TablePlan plan, References references) {
        Set<Column> decided = references.decided(plan.table());
        List<References.Typed> typed = references.typed(plan.table());
        TableValues values = new TableValues(source, plan.table().source());
        for (Column column : plan.columns()) {
            boolean isOwnId = plan.table().primaryKey().equals(List.of(column));
            if (decided.contains(column) || (isOwnId && !plan.declaresLocalId()) || !holdsNumbers(column, values)) {
                continue;
            }
            List<Reference.Kind> named = typed.stream()
                    .filter(each -> each.column().equals(column))
                    .map(each -> requireNonNull(each.kind()))
                    .toList();
            List<Reference.Kind> kinds =
                    named.stream()
                            .map(Reference.Kind::column)
                            .findFirst()
                            .or(() -> findKindColumn(plan, column))
                            .stream()
                            .flatMap(kind -> values.distinct(kind, MOST_KINDS).stream()
                                    .map(value -> new Reference.Kind(kind, value)))
                            .toList();
            if (kinds.isEmpty() && named.isEmpty()) {
                examine(plan, column, null, values);
            }
            kinds.stream()
                    .filter(kind -> !named.contains(kind))
                    .forEach(kind -> examine(
                            plan,
                            column,
                            kind,
                            new TableValues(source, plan.table().source(), kind.sql())));
        }
    }

    private void examine(TablePlan plan, Column column, Reference.@Nullable Kind kind, TableValues values) {
        NavigableSet<Long> ids = values.ids(column);
        if (ids.isEmpty()) {
            return;
        }
        boolean isOwnId = column.equals(plan.localId());
        List<Evidence> evidence = isOwnId ? weighOwnId(plan, column, ids) : weigh(plan, column, kind, ids, values);
        if (!evidence.isEmpty()) {
            suspects.add(suspect(plan, column, kind, ids, evidence));
        }
        if (!isOwnId && NameWords.of(column).isId() && evidence.stream().noneMatch(Evidence::isNamed)) {
            namedLikeIds.add(plan.name() + "." + column.name());
        }
    }

    /** A file that was made from CSV or from a data frame may hold its ids as '7' or 7.0. */
    private static boolean holdsNumbers(Column column, TableValues values) {
        if (column.affinity() != Affinity.TEXT && column.affinity() != Affinity.REAL) {
            return !Sql.fold(column.declaredType()).startsWith("bool");
        }
        return NameWords.of(column).isId()
                && !values.has("CAST(%1$s AS INTEGER) <> %1$s COLLATE BINARY".formatted(column.quoted()));
    }

    /** A table's own id is a reference only where a name says so, since any two counters share their values. */
    private List<Evidence> weighOwnId(TablePlan plan, Column column, NavigableSet<Long> ids) {
        boolean isNamedAfterItself = NameWords.of(column).likenessTo(NameWords.of(plan.name())) == Likeness.SAME;
        boolean isCounter = plan.table().source().hasAutoincrement() || hasChildren(plan.table());
        return parents.stream()
                .filter(parent -> !isNamedAfterItself && !parent.table().name().equals(plan.name()))
                .filter(parent ->
                        likeness(plan, column, parent).isAtLeast(isCounter ? Likeness.SAME : Likeness.LAST_WORD))
                .map(parent -> weigh(parent, likeness(plan, column, parent), ids))
                .filter(each -> each.likeness() == Likeness.SAME
                        || (each.found() >= NEARLY_ALL && !refersOtherwise(plan, column, each.parent())))
                .toList();
    }

    private List<Evidence> weigh(
            TablePlan plan, Column column, Reference.@Nullable Kind kind, NavigableSet<Long> ids, TableValues values) {
        NameWords name = NameWords.of(column);
        boolean hasKind = kind != null;
        // Codes such as service_id count up from 0, and flags stop at 1.
        boolean isCode = name.namesItsSubject()
                && !name.suggestsOwnTable()
                && ids.last() < FEWEST_FOR_SPREAD
                && values.has(column.quoted() + " = 0");
        boolean mayBeId = hasKind || (name.mayBeId() && !isCode);
        List<Evidence> evidence = new ArrayList<>();
        boolean isFlag = !name.mayBeId()
                && !name.matches("parent|.*id")
                && !hasKind
                && ids.equals(Set.of(1L))
                && values.has(column.quoted() + " = 0")
                && name.words().size() == 1
                && values.count(column.quoted() + " = 1") > 2;
        for (Parent parent : isFlag ? List.<Parent>of() : parents) {
            Likeness likeness = kind != null && kind.value() instanceof Value.Text text
                    ? NameWords.of(text.value()).likenessTo(parent.name())
                    : likeness(plan, column, parent);
            if (likeness.isAtLeast(Likeness.LAST_WORD)) {
                Evidence each = weigh(parent, likeness, ids);
                boolean isEnough =
                        likeness == Likeness.LAST_WORD ? each.found() >= HALF : each.found() > 0 || name.mayBeId();
                evidence.addAll(isEnough ? List.of(each) : List.of());
            } else if (hasOwnIds(parent)
                    && ids.first() <= parent.highest()
                    && !name.isMeasure()
                    && (mayBeId || parent.hasGaps() || ids.size() >= FEWEST_FOR_SPREAD)) {
                Evidence each = weigh(parent, likeness, ids);
                boolean isEnough = hasKind
                        ? each.found() >= HALF
                        : each.chance() < UNLIKELY || each.spansIds() || (mayBeId && each.found() >= NEARLY_ALL);
                evidence.addAll(isEnough ? List.of(each) : List.of());
            }
        }
        // Any counter spreads over the ids of a table with as many rows.
        boolean byValuesAlone =
                !mayBeId && !evidence.isEmpty() && evidence.stream().noneMatch(Evidence::isNamed);
        return byValuesAlone && values.countsRows(column) ? List.of() : evidence;
    }

    private static Evidence weigh(Parent parent, Likeness likeness, NavigableSet<Long> ids) {
        String id = parent.id().quoted();
        long found = parent.values()
                .count(id + " IN (" + ids.stream().map(String::valueOf).collect(joining(",")) + ")");
        double share = (double) found / ids.size();
        if (share < HALF) {
            return new Evidence(parent, likeness, share, 1, false);
        }
        double range = Math.max(Math.abs((double) ids.first()), Math.abs((double) ids.last()));
        double density = parent.hasGaps()
                ? Math.min(1, parent.values().count(id + " BETWEEN " + -range + " AND " + range) / range)
                : 1;
        // Of so many ids drawn at random, one would lie within a few of their mean gaps from each end.
        double margin = parent.highest() * Math.min(0.2, 5.0 / ids.size());
        boolean spans = share == 1
                && ids.size() >= FEWEST_FOR_SPREAD
                && parent.highest() - ids.last() <= margin
                && ids.first() <= 1 + 2 * margin;
        double chance = share == 1 || density < UNLIKELY ? Math.pow(density, (double) found) : 1;
        return new Evidence(parent, likeness, share, chance, spans);
    }

    private Suspect suspect(
            TablePlan plan, Column column, Reference.@Nullable Kind kind, NavigableSet<Long> ids, List<Evidence> all) {
        Comparator<Evidence> byStrength = Comparator.comparing(
                        (Evidence each) -> each.isNamed() && each.found() >= HALF)
                .thenComparing(each -> each.chance() < VERY_UNLIKELY)
                .thenComparing(Evidence::likeness);
        List<Evidence> ranked = all.stream()
                .sorted(byStrength
                        .thenComparing(each -> each.found() * ids.size()
                                        >= NEARLY_ALL * each.parent().values().count()
                                && ids.size() > 2)
                        .thenComparing(each -> countChildren(each.parent().table()))
                        .thenComparing(each -> -each.parent().highest())
                        .reversed())
                .toList();
        Evidence best = ranked.get(0);
        NameWords name = NameWords.of(column);
        String suffix = kind == null ? "" : kind.typed();
        boolean isStrong = (best.isNamed() && best.found() >= HALF)
                || (best.chance() < VERY_UNLIKELY && (ids.size() > 2 || name.mayBeId()));
        boolean mayBeCounter = column.equals(plan.localId()) && !name.namesItsSubject() && ids.last() == ids.size();
        boolean isSettled = isStrong
                && (ranked.size() == 1 || byStrength.compare(best, ranked.get(1)) > 0)
                && !mayBeCounter
                && !name.matches("(originator|remote|external|server|foreign|cloud|sync) .*");
        List<Evidence> shown = isSettled ? List.of(best) : ranked;
        String child = plan.name() + "." + column.name() + "=";
        List<Question.Answer> answers = new ArrayList<>();
        shown.forEach(each -> answers.add(new Question.Answer(
                "--reference", child + each.parent().table().asParent() + suffix, describe(each, ids))));
        answers.add(
                new Question.Answer("--reference", child + References.NONE + suffix, "if it is no id of this file"));
        return new Suspect(
                column,
                shown.stream().map(each -> each.parent().table().name()).toList(),
                suffix,
                new Question(plan.name(), column.name() + suffix, answers, isSettled),
                isSettled
                        || best.spansIds()
                        || best.chance() < UNLIKELY
                        || (kind == null
                                && (best.isNamed() || !name.namesItsSubject())
                                && !name.matches("originator .*")),
                !isLeftUndeclared(plan, column)
                        || kind != null
                        || all.stream()
                                .anyMatch(each -> each.isNamed() || each.spansIds() || each.chance() < UNLIKELY));
    }

    /** An app that declares its references would have declared owner_id. In a key, the doubt could cost a stored row. */
    private boolean isLeftUndeclared(TablePlan plan, Column column) {
        return declaresKeys
                && NameWords.of(column).namesItsSubject()
                && plan.keys().stream().noneMatch(key -> key.contains(column));
    }

    private static String describe(Evidence evidence, NavigableSet<Long> ids) {
        return (evidence.isNamed() ? "by name; " : "") + Math.round(evidence.found() * ids.size()) + " of "
                + Counts.plural(ids.size(), "value") + " found"
                + (evidence.chance() < UNLIKELY
                        ? ", hardly by chance"
                        : evidence.spansIds() ? ", over all its ids" : "");
    }

    private static Likeness likeness(TablePlan plan, Column column, Parent parent) {
        NameWords name = NameWords.of(column);
        Likeness likeness = name.likenessTo(parent.name());
        boolean isOwnTable = parent.table().name().equals(plan.name());
        if (isOwnTable
                && name.words().size() == 1
                && !name.suggestsOwnTable()
                && !name.mayBeId()
                && !name.matches(".*id")) {
            return Likeness.NONE; // A column rating in a table of ratings holds the rating.
        }
        if (likeness.isAtLeast(Likeness.ENDING)) {
            return likeness;
        }
        if (name.isId()
                && name.namesItsSubject()
                && !isOwnTable
                && hasOwnIds(parent)
                && Sql.sameName(parent.id().name(), column.name())) {
            return column.equals(plan.localId()) ? Likeness.LAST_WORD : Likeness.ENDING;
        }
        boolean isImplied = isOwnTable
                ? name.suggestsOwnTable()
                : name.mayBeId()
                        && !name.namesItsSubject()
                        && NameWords.of(plan.name()).continues(parent.name())
                        && plan.table().primaryKey().contains(column);
        return isImplied && hasOwnIds(parent) ? Likeness.LAST_WORD : likeness;
    }

    /** Whether the table's key is a declared column of numbers, and no foreign key. */
    private static boolean hasOwnIds(Parent parent) {
        return parent.highest() != 0
                && !parent.table().source().isRowidName(parent.id().name())
                && !parent.table().declaresReference(parent.id());
    }

    /** Whether another column leads to the parent, as order_id does in order_item, whose id is then its own. */
    private static boolean refersOtherwise(TablePlan plan, Column id, Parent parent) {
        return plan.references().stream()
                        .anyMatch(reference -> reference.leadsTo(parent.table().name()))
                || plan.columns().stream()
                        .anyMatch(column -> !column.equals(id) && isNamedAfter(column, parent.name()));
    }

    /** A column such as owner_type, which says row by row what table owner_id refers to. */
    private Optional<Column> findKindColumn(TablePlan plan, Column column) {
        String subject = String.join("", NameWords.of(column).words()).replaceFirst("id$", "");
        return plan.columns().stream()
                .filter(other -> String.join("", NameWords.of(other).words()).equals(subject + "type"))
                .filter(other -> !subject.matches("|value|data|content")
                        && !NameWords.of(column).isMeasure()
                        && !column.equals(plan.localId()))
                .filter(other -> parents.stream()
                        .noneMatch(parent -> NameWords.of(column).likenessTo(parent.name()) == Likeness.SAME))
                .findFirst();
    }

    private long countChildren(SharedTable parent) {
        NameWords name = NameWords.of(parent.name());
        return childCounts.computeIfAbsent(
                parent.name(),
                same -> tables.stream()
                        .filter(child -> !child.name().equals(parent.name()))
                        .map(SharedTable::source)
                        .filter(child -> child.foreignKeys().stream().anyMatch(key -> key.refersTo(parent.name()))
                                || child.columns().stream().anyMatch(column -> isNamedAfter(column, name)))
                        .count());
    }

    private static boolean isNamedAfter(Column column, NameWords table) {
        return column.affinity() != Affinity.TEXT
                && NameWords.of(column).likenessTo(table).isAtLeast(Likeness.LAST_WORD);
    }
}
