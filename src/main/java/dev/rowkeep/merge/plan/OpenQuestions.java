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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** The questions whose answers would have changed what a source's merge did. One that would mend wrong data stops it. */
public final class OpenQuestions {
    /**
     * What the merge did to a table's ids.
     *
     * @param highestBefore the id above which all rows are new; empty if no row is, or if the ids do not tell
     * @param collisions how many new rows could not keep an id that is data
     */
    public record Ids(OptionalLong highestBefore, long collisions, boolean matchedWholeRows) {}

    private record Doubt(String message, String answer, Warning kind, boolean stops) {}

    /** In a larger table, only a key that would stop the merge is worth a sort. */
    private static final long MOST_ROWS_FOR_WARNING = 200_000;

    private final MergePlan plan;
    private final List<Doubt> doubts = new ArrayList<>();
    private final List<String> untranslated;

    /** Starts with the columns that seem to refer to a table whose ids changed. */
    public OpenQuestions(MergePlan plan, Predicate<String> idsChanged) {
        this.plan = plan;
        untranslated = plan.undeclared().namedLikeIds();
        for (UndeclaredReferences.Suspect suspect : plan.undeclared().suspects()) {
            suspect.parents().stream().filter(idsChanged).findFirst().ifPresent(parent -> add(suspect, parent));
        }
    }

    /** Call this for a table that has been written. */
    public void examine(TablePlan table, Ids ids) {
        Column id = table.localId();
        if (id == null || table.stored().type() != Table.Type.TABLE) {
            return;
        }
        if (ids.collisions() > 0) {
            addCollisions(table, id, ids);
        }
        ids.highestBefore().ifPresent(highest -> findDoubles(table, id.quoted() + " <= " + highest));
    }

    /** Fails if a question must be answered, naming them all. Otherwise warns of each. */
    public void raise(Notices notices) {
        Optional<Doubt> first = doubts.stream().filter(Doubt::stops).findFirst();
        if (first.isPresent()) {
            throw Failure.usage(
                    first.get().message()
                            + (doubts.size() > 1 ? ". " + doubts.size() + " questions are open in all" : ""),
                    "Nothing was written. --plan prints a file of options, with the evidence for each.\n"
                            + "Or add the following, with =none at the end where one does not hold:\n"
                            + doubts.stream().map(Doubt::answer).collect(joining("\n")));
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

    private void add(UndeclaredReferences.Suspect suspect, String changed) {
        List<String> parents = suspect.parents();
        String answer = suspect.hasFavourite()
                ? suspect.question().likeliest().typed() + orElse("or", parents.subList(1, parents.size()))
                : ShellCommand.option("--reference", suspect.name() + "=TABLE" + suspect.kind())
                        + orElse("none, or", parents);
        String verb = suspect.question().isSettled() ? " seems to refer to " : " may refer to ";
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

    /** Looks for new rows that are edited copies of stored ones, or that share their place in a list. */
    private void findDoubles(TablePlan table, String isOld) {
        TableValues all = plan.storedValues(table, "1");
        TableValues old = plan.storedValues(table, isOld);
        String isMixed = "min(" + isOld + ") < max(" + isOld + ")";
        boolean isSmall = all.count() <= MOST_ROWS_FOR_WARNING;
        if (!table.keyIsChosen()) {
            KeySearch search = plan.searchKey(table, old);
            search.find(isSmall ? KeySearch.Certainty.POSSIBLE : KeySearch.Certainty.SURE)
                    .filter(key -> all.hasGroup(key.columns(), isMixed))
                    .ifPresent(key -> doubts.add(new Doubt(
                            "rows of " + table.name() + " arrive beside stored ones with the same "
                                    + String.join(" and ", Column.names(key.columns()))
                                    + ", which repeats in neither file",
                            table.keyOption(key.columns()).typed(),
                            Warning.ROWS_DOUBLED,
                            key.certainty() == KeySearch.Certainty.SURE)));
            if (search.isSingleRow()) {
                doubts.add(new Doubt(
                        table.name() + " has one row in each file, much alike, and would then have two",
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
}
