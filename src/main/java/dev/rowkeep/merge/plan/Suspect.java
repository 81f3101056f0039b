package dev.rowkeep.merge.plan;

import dev.rowkeep.merge.plan.NameWords.Likeness;
import dev.rowkeep.merge.plan.ParentTable.Evidence;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column of whole numbers that no reference covers, with the tables whose ids it may hold. */
final class Suspect {
    private static final Comparator<Evidence> BY_STRENGTH = Comparator.comparing(
                    (Evidence each) -> each.isNamed() && each.findsHalf())
            .thenComparing(Evidence::isNoAccident)
            .thenComparing(Evidence::likeness);

    private static final String ID_OF_ELSEWHERE = "(originator|remote|external|server|foreign|cloud|sync) .*";

    private final UndeclaredReferences schema;
    private final TablePlan plan;
    private final Column column;
    private final NameWords name;
    private final Reference.@Nullable Kind kind;
    private final TableValues rows;
    private final NavigableSet<Long> ids;

    /** The likeliest parent first. */
    private final List<Evidence> ranked;

    /** The rows are those of the kind, if the column's parent varies with one. */
    Suspect(
            UndeclaredReferences schema,
            TablePlan plan,
            Column column,
            Reference.@Nullable Kind kind,
            TableValues rows) {
        this.schema = schema;
        this.plan = plan;
        this.column = column;
        this.kind = kind;
        this.rows = rows;
        name = NameWords.of(column);
        ids = rows.ids(column);
        ranked = (ids.isEmpty() || isFlag() ? List.<Evidence>of() : isOwnId() ? weighOwnId() : weigh())
                .stream()
                        .sorted(BY_STRENGTH
                                .thenComparing(Evidence::usesNearlyAllIds)
                                .thenComparing(each ->
                                        schema.countChildren(each.parent().table()))
                                .thenComparing(each -> -each.parent().highest())
                                .reversed())
                        .toList();
    }

    TablePlan table() {
        return plan;
    }

    Column column() {
        return column;
    }

    /** Whether this is about the rows of one kind only. */
    boolean hasKind() {
        return kind != null;
    }

    /** TABLE.COLUMN */
    String name() {
        return plan.name() + "." + column.name();
    }

    /** The tables that it may refer to, the likeliest first. */
    List<String> parents() {
        return possible().map(each -> each.parent().table().name()).toList();
    }

    /** Whether it is named like an id, but after no table. */
    boolean namesNoTable() {
        return !ids.isEmpty() && !isOwnId() && name.isId() && ranked.stream().noneMatch(Evidence::isNamed);
    }

    /** Whether the evidence leaves only the first parent. */
    boolean isSettled() {
        if (ranked.isEmpty() || name.matches(ID_OF_ELSEWHERE)) {
            return false;
        }
        Evidence best = ranked.get(0);
        boolean isStrong =
                (best.isNamed() && best.findsHalf()) || (best.isNoAccident() && (ids.size() > 2 || name.mayBeId()));
        boolean mayBeCounter = isOwnId() && !name.namesItsSubject() && ids.last() == ids.size();
        return isStrong
                && !mayBeCounter
                && !mayBeOwnSubject(best.parent())
                && (ranked.size() == 1 || BY_STRENGTH.compare(best, ranked.get(1)) > 0);
    }

    /** Whether more speaks for the first parent than for none. */
    boolean hasFavourite() {
        Evidence best = ranked.get(0);
        return !name.matches(ID_OF_ELSEWHERE)
                && (best.isNamed() || best.isStriking() || (kind == null && !name.namesItsSubject()));
    }

    /**
     * Whether a warning is not enough. An app that declares its references would have declared owner_id, but in a key
     * that doubt could cost a stored row.
     */
    boolean stopsMerge() {
        return !schema.declaresKeys()
                || !name.namesItsSubject()
                || kind != null
                || plan.keys().stream().anyMatch(key -> key.contains(column))
                || ranked.stream().anyMatch(each -> each.isNamed() || each.isStriking());
    }

    /** Has an answer for each parent, and then one for none. */
    Question question() {
        Stream<Question.Answer> parents =
                possible().map(each -> answer(each.parent().table().asParent()).because(each.describe()));
        Question.Answer none = answer(References.NONE)
                .because(ranked.isEmpty() ? "no table seems to have these ids" : "if it is no id of this file");
        return new Question(
                plan.name(),
                answer("").value(),
                Stream.concat(parents, Stream.of(none)).toList(),
                isSettled());
    }

    Question.Answer answer(String parent) {
        return new Question.Answer("--reference", name() + "=" + parent + (kind == null ? "" : kind.typed()), "");
    }

    private Stream<Evidence> possible() {
        return ranked.stream().limit(isSettled() ? 1 : Long.MAX_VALUE);
    }

    private boolean isOwnId() {
        return column.equals(plan.localId());
    }

    private boolean isOwnTable(ParentTable parent) {
        return parent.table().name().equals(plan.name());
    }

    /** As rating in a table of ratings, which may hold the rating itself. */
    private boolean mayBeOwnSubject(ParentTable parent) {
        return isOwnTable(parent) && isPlainWord() && !name.suggestsOwnTable();
    }

    private boolean isPlainWord() {
        return name.words().size() == 1 && !name.mayBeId() && !name.matches("parent|.*id");
    }

    /** As favorite, beside a table of favorites. */
    private boolean isFlag() {
        return kind == null
                && isPlainWord()
                && ids.equals(Set.of(1L))
                && hasZero()
                && rows.count(column.quoted() + " = 1") > 2;
    }

    /** As service_id, whose few values count up from 0. */
    private boolean isCode() {
        return name.namesItsSubject()
                && !name.suggestsOwnTable()
                && ids.last() < ParentTable.FEWEST_FOR_SPREAD
                && hasZero();
    }

    private boolean hasZero() {
        return rows.has(column.quoted() + " = 0");
    }

    private List<Evidence> weigh() {
        boolean mayBeId = kind != null || (name.mayBeId() && !isCode());
        List<Evidence> all = schema.parents().stream()
                .flatMap(parent -> weigh(parent, mayBeId).stream())
                .toList();
        // Any counter spreads over the ids of a table with as many rows.
        boolean byValuesAlone = !mayBeId && !all.isEmpty() && all.stream().noneMatch(Evidence::isNamed);
        return byValuesAlone && rows.countsRows(column) ? List.of() : all;
    }

    /** The less the name says, the more the values must. */
    private Optional<Evidence> weigh(ParentTable parent, boolean mayBeId) {
        Likeness likeness = likenessTo(parent);
        boolean valuesMayTell = parent.hasOwnIds()
                && ids.first() <= parent.highest()
                && !name.isMeasure()
                && (mayBeId || parent.hasGaps() || ids.size() >= ParentTable.FEWEST_FOR_SPREAD);
        if (!likeness.isAtLeast(Likeness.LAST_WORD) && !valuesMayTell) {
            return Optional.empty();
        }
        return Optional.of(parent.weigh(likeness, ids)).filter(evidence -> switch (likeness) {
            case SAME, ENDING -> evidence.found() > 0 || name.mayBeId();
            case LAST_WORD -> evidence.findsHalf();
            case INITIAL, NONE ->
                kind != null ? evidence.findsHalf() : evidence.isStriking() || (mayBeId && evidence.findsNearlyAll());
        });
    }

    /** A table's own id is a reference only where a name says so, since any two counters share their values. */
    private List<Evidence> weighOwnId() {
        if (name.likenessTo(NameWords.of(plan.name())) == Likeness.SAME) {
            return List.of();
        }
        boolean isCounter = plan.table().source().hasAutoincrement() || schema.hasChildren(plan.table());
        return schema.parents().stream()
                .filter(parent -> !isOwnTable(parent)
                        && likenessTo(parent).isAtLeast(isCounter ? Likeness.SAME : Likeness.LAST_WORD))
                .map(parent -> parent.weigh(likenessTo(parent), ids))
                .filter(each ->
                        each.likeness() == Likeness.SAME || (each.findsNearlyAll() && !refersOtherwise(each.parent())))
                .toList();
    }

    /** Whether another column leads to the parent, as order_id does in order_item, whose id is then its own. */
    private boolean refersOtherwise(ParentTable parent) {
        return plan.references().stream()
                        .anyMatch(reference -> reference.leadsTo(parent.table().name()))
                || plan.columns().stream()
                        .anyMatch(
                                other -> !other.equals(column) && parent.name().isNamedBy(other));
    }

    private Likeness likenessTo(ParentTable parent) {
        if (kind != null && kind.value() instanceof Value.Text text) {
            return NameWords.of(text.value()).likenessTo(parent.name());
        }
        Likeness likeness = name.likenessTo(parent.name());
        if (likeness == Likeness.LAST_WORD && mayBeOwnSubject(parent)) {
            return Likeness.NONE;
        }
        if (likeness.isAtLeast(Likeness.ENDING) || !parent.hasOwnIds()) {
            return likeness;
        }
        if (isOwnTable(parent)) {
            return name.suggestsOwnTable() ? Likeness.LAST_WORD : likeness;
        }
        if (name.isId() && name.namesItsSubject() && Sql.sameName(parent.id().name(), column.name())) {
            return isOwnId() ? Likeness.LAST_WORD : Likeness.ENDING;
        }
        boolean isIdOfSideTable = name.mayBeId()
                && !name.namesItsSubject()
                && plan.table().primaryKey().contains(column)
                && NameWords.of(plan.name()).continues(parent.name());
        return isIdOfSideTable ? Likeness.LAST_WORD : likeness;
    }
}
