package dev.rowkeep.merge.plan;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The questions whose answers would have changed what a source's merge did. One that would mend wrong data stops it. */
public final class OpenQuestions {
    /**
     * What the merge did to a table's ids.
     *
     * @param isOld the SQL condition that a row is not new; empty if all rows are, or none
     * @param collisions how many new rows could not keep an id that is data
     */
    public record Ids(Optional<String> isOld, long collisions, boolean matchedWholeRows) {}

    private record Doubt(String message, String answer, Warning kind, boolean stops) {}

    /** In a larger table, only a key that would stop the merge is worth a sort. */
    private static final long MOST_ROWS_FOR_WARNING = 200_000;

    private static final int SHORTEST_RANDOM_KEY = 10;

    private final MergePlan plan;
    private final List<Doubt> doubts = new ArrayList<>();
    private final List<String> untranslated;

    /** Keys that doubled nothing, but without which the children of a row are never updated. */
    private final List<String> helpfulKeys = new ArrayList<>();

    /** Starts with the columns that seem to refer to a table whose ids changed. */
    public OpenQuestions(MergePlan plan, Predicate<String> idsChanged) {
        this.plan = plan;
        untranslated = plan.undeclared().suspects().stream()
                .filter(Suspect::namesNoTable)
                .map(Suspect::name)
                .distinct()
                .toList();
        for (Suspect suspect : plan.undeclared().suspects()) {
            suspect.parents().stream()
                    .filter(parent -> suspect.stopsMerge() && idsChanged.test(parent))
                    .findFirst()
                    .ifPresent(parent -> add(suspect, parent));
        }
    }

    /** Call this for a table that has been written. */
    public void examine(TablePlan table, Ids ids) {
        Column id = table.localId();
        findReplacedKeys(table);
        if (id == null || table.stored().type() != Table.Type.TABLE) {
            return;
        }
        if (ids.collisions() > 0) {
            addCollisions(table, id, ids);
        }
        ids.isOld().ifPresent(isOld -> {
            int before = doubts.size();
            findDoubles(table, isOld);
            if (doubts.size() == before && table.idsAreData() && ids.matchedWholeRows()) {
                findRenumberedCopies(table, id, isOld);
            }
        });
    }

    /** Fails if a question must be answered, naming them all. Otherwise warns of each. */
    public void raise(Notices notices) {
        Optional<Doubt> first = doubts.stream().filter(Doubt::stops).findFirst();
        if (first.isPresent()) {
            throw Failure.usage(
                    first.get().message() + (doubts.size() > 1 ? ". More questions are open" : ""),
                    "Nothing was written. --plan prints a file of options, with the evidence for each.\n"
                            + "Or add the following, with =none at the end where one does not hold:\n"
                            + Stream.concat(doubts.stream().map(Doubt::answer), helpfulKeys.stream())
                                    .collect(joining("\n")));
        }
        doubts.forEach(doubt -> notices.warn(doubt.kind(), doubt.message() + ". To mend that, add " + doubt.answer()));
        if (!untranslated.isEmpty()) {
            notices.warn(
                    Warning.UNDECLARED_REFERENCE,
                    String.join(", ", untranslated)
                            + (untranslated.size() == 1
                                    ? " is named like an id, and is"
                                    : " are named like ids, and are")
                            + " copied without translation. Say which table is meant with "
                            + ShellCommand.option("--reference", untranslated.get(0) + "=TABLE") + ", or =none");
        }
    }

    private void add(Suspect suspect, String changed) {
        List<String> parents = suspect.parents();
        String answer = suspect.hasFavourite()
                ? suspect.question().likeliest().typed() + orElse("or", parents.subList(1, parents.size()))
                : suspect.answer("TABLE").typed() + orElse("none, or", parents);
        String verb = suspect.isSettled() ? " seems to refer to " : " may refer to ";
        doubts.add(new Doubt(
                suspect.name() + verb + changed + ", whose ids would change, but no foreign key says so",
                answer,
                Warning.UNDECLARED_REFERENCE,
                true));
    }

    private static String orElse(String lead, List<String> parents) {
        return parents.isEmpty() ? "" : "  (" + lead + " " + Suggestions.listed(parents, 3) + ")";
    }

    private void addCollisions(TablePlan table, Column id, Ids ids) {
        doubts.add(new Doubt(
                table.name() + "." + id.name() + " holds times or random numbers, and "
                        + Counts.plural(ids.collisions(), "row")
                        + " of the source would get another, since a stored row that differs has it."
                        + " That may be the same row, edited",
                table.keyOption(List.of(id)).typed(),
                Warning.KEY_RENUMBERED,
                ids.matchedWholeRows()));
    }

    /**
     * Looks for new rows that are stored already under the next free id, as an import or a merge that did not keep times
     * leaves them. Among dates or seconds, ids that follow each other are usual, and so are equal rows in a log.
     */
    private void findRenumberedCopies(TablePlan table, Column id, String isOld) {
        String follows = "%1$s - 1 IN (SELECT %1$s FROM %2$s)"
                .formatted(id.quoted(), table.stored().quoted());
        if (table.compared().isEmpty()
                || !plan.storedValues(table, isOld).has(follows)
                || !plan.storedValues(table, "(NOT " + isOld + " OR " + follows + ")")
                        .hasEqualRows(table.compared(), isMixed(isOld))) {
            return;
        }
        TableValues source = plan.sourceValues(table);
        boolean isSparse = source.idsAreSparse(id);
        boolean rowsDiffer = source.count() > 1 && !source.hasEqualRows(table.compared(), "count(*) > 1");
        if (isSparse || rowsDiffer) {
            doubts.add(new Doubt(
                    "rows of " + table.name() + " arrive beside stored ones that differ only in " + id.name()
                            + ", and that an earlier merge seems to have renumbered",
                    ShellCommand.option("--key", table.name() + "=" + References.NONE) + "  (or "
                            + table.keyOption(List.of(id)).value() + " if they are other rows)",
                    Warning.ROWS_DOUBLED,
                    isSparse && rowsDiffer));
        }
    }

    /** The condition that a group has both old and new rows. */
    private static String isMixed(String isOld) {
        return "min(" + isOld + ") < max(" + isOld + ")";
    }

    /** A row that {@code --key} finds keeps its stored UUID, and a column that holds the source's then leads nowhere. */
    private void findReplacedKeys(TablePlan table) {
        List<Column> primary = table.table().primaryKey();
        if (primary.size() != 1
                || table.chosenKey().isEmpty()
                || !table.keptColumns().containsAll(primary)) {
            return;
        }
        String replaced = plan.sourceValues(table).notIn(plan.storedValues(table, "1"), primary.get(0)).stream()
                .map(Value::literal)
                .collect(joining(", "));
        for (TablePlan child : replaced.isEmpty()
                ? List.<TablePlan>of()
                : plan.groups().stream()
                        .flatMap(List::stream)
                        .filter(TablePlan::written)
                        .toList()) {
            child.columns().stream()
                    .filter(column -> !child.isReference(column) && !plan.isTyped(child, column))
                    .filter(column -> !(child.name().equals(table.name()) && primary.contains(column)))
                    .filter(column -> plan.sourceValues(child)
                            .has(column.quoted() + " COLLATE BINARY IN (" + replaced + ") AND length(" + column.quoted()
                                    + ") >= " + shortestKey(column, table)))
                    .map(column -> child.name() + "." + column.name())
                    .forEach(name -> doubts.add(new Doubt(
                            name + " seems to refer to " + table.name()
                                    + ", whose keys would change, but no foreign key says so",
                            ShellCommand.option(
                                    "--reference", name + "=" + table.table().asParent()),
                            Warning.UNDECLARED_REFERENCE,
                            true)));
        }
    }

    /** A short code may be in an unrelated column by chance, so the column's name must then agree. */
    private static int shortestKey(Column column, TablePlan parent) {
        NameWords name = NameWords.of(column);
        return name.mayBeId() || name.likenessTo(NameWords.of(parent.name())) != NameWords.Likeness.NONE
                ? 0
                : SHORTEST_RANDOM_KEY;
    }

    /** Looks for new rows that are edited copies of stored ones, or that share their place in a list. */
    private void findDoubles(TablePlan table, String isOld) {
        TableValues all = plan.storedValues(table, "1");
        TableValues old = plan.storedValues(table, isOld);
        String isMixed = isMixed(isOld);
        boolean isSmall = all.count() <= MOST_ROWS_FOR_WARNING;
        if (!table.keyIsChosen()) {
            KeySearch search = plan.searchKey(table, old);
            search.find(isSmall ? KeySearch.Certainty.POSSIBLE : KeySearch.Certainty.SURE)
                    .filter(key -> !key.columns().equals(table.table().primaryKey()))
                    .ifPresent(key -> {
                        if (all.hasGroup(key.columns(), isMixed)) {
                            addDoubles(table, key);
                        } else if (key.certainty() != KeySearch.Certainty.POSSIBLE
                                && plan.undeclared().hasChildren(table.table())) {
                            helpfulKeys.add(table.keyOption(key.columns()).typed());
                        }
                    });
            if (search.isSingleRow()) {
                doubts.add(new Doubt(
                        table.name() + " seems to be one row of settings, and would then have two",
                        table.keyOption(table.table().primaryKey()).typed(),
                        Warning.ROWS_DOUBLED,
                        true));
            }
        }
        if (isSmall && table.list() == null) {
            plan.findList(table, old)
                    .filter(list -> all.hasGroup(list.place(), isMixed))
                    .ifPresent(list -> doubts.add(new Doubt(
                            "rows of " + table.name() + " arrive at the "
                                    + list.position().name() + " of a stored one",
                            ShellCommand.option(
                                    "--list",
                                    table.name() + "." + list.position().name()),
                            Warning.POSITIONS_REPEATED,
                            false)));
        }
    }

    /** A second list of one name would hide that both files have added to the first. */
    private void addDoubles(TablePlan table, KeySearch.Found key) {
        boolean hasEntries = plan.groups().stream()
                .flatMap(List::stream)
                .anyMatch(child -> child.list() != null
                        && child.references().stream()
                                .anyMatch(reference -> reference.leadsTo(table.name())
                                        && reference.overlaps(child.list().parent())));
        doubts.add(new Doubt(
                "rows of " + table.name() + " arrive beside stored ones with the same "
                        + String.join(" and ", Column.names(key.columns())) + ", which seems to identify a row",
                table.keyOption(key.columns()).typed(),
                Warning.ROWS_DOUBLED,
                hasEntries || key.certainty() == KeySearch.Certainty.SURE));
    }
}
