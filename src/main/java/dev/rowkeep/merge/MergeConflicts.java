package dev.rowkeep.merge;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.merge.plan.OrderedList;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Tuple;
import java.util.List;

/** Words the conflicts of one table in terms of {@code merge} and its options. */
record MergeConflicts(TablePlan plan) {
    Outcome.Conflict of(SourceRow row, Problem problem) {
        List<Column> shown = plan.columns().stream()
                .filter(column -> plan.declaresLocalId() || !column.equals(plan.localId()))
                .toList();
        return new Outcome.Conflict(row.position(), Tuple.of(shown, row::value), problem);
    }

    Outcome.Conflict lostParent(SourceRow row, SourceRow.Parent parent) {
        Reference reference = parent.reference();
        String refers =
                Tuple.of(reference.columns(), row::value).describe() + " refers to a row of " + reference.parent();
        String column = plan.name() + "." + reference.columns().get(0).name();
        String fault = " that is not in the database";
        String advice = "Resolve that row's conflict, or merge " + reference.parent() + " too if it was left out.";
        if (!reference.hasParentTable()) {

            fault = ", but one of the files lacks that table or its key";
            advice = "--create copies a table that only the source has. "
                    + ShellCommand.option("--reference", column + "=none") + " copies the value as it is.";
        } else if (parent.state() == MergeState.MISSING) {
            fault = " that the source does not have, or has more than once";
            advice = "Correct a copy of the source, where `rowkeep keys-check` lists such rows."
                    + (reference.columns().size() > 1
                            ? ""
                            : " Or store them without a parent, with "
                                    + ShellCommand.option("--orphans", column + "=null") + " or =0.");
        }
        return of(row, new Problem(Reason.FOREIGN_KEY, refers + fault, advice));
    }

    Outcome.Skipped childOfRefused(SourceRow row, SourceRow.Parent parent) {
        Identity identity = new Identity(null, Tuple.of(parent.reference().columns(), row::value));
        return new Outcome.Skipped(
                row.position(),
                identity,
                "its parent in " + parent.reference().parent() + " is missing or was refused");
    }

    Outcome.Conflict otherEntry(SourceRow row, OrderedList list, List<Change> differences) {
        String message = "the stored list has another entry at "
                + Tuple.of(List.of(list.position()), row::value).describe() + ": " + describe(differences);
        String advice = "Append the entries that the list lacks with "
                + ShellCommand.option(
                        "--list", plan.name() + "." + list.position().name()) + ", or overwrite by position with "
                + ShellCommand.option("--if-exists", plan.name() + "=update") + ".";
        return of(row, new Problem(Reason.EXISTS, message, advice));
    }

    /** "town = 'Southby', not town = 'Northby'", with the stored values first. */
    private static String describe(List<Change> differences) {
        Tuple given = Change.newValues(differences);
        Tuple stored = new Tuple(
                given.columns(), differences.stream().map(Change::from).toList());
        return stored.describe() + ", not " + given.describe();
    }

    Outcome.Conflict childOfGuess(SourceRow row, SourceRow.Parent parent, List<Change> differences) {
        String table = parent.reference().parent();
        String message = "the stored row with this key has " + describe(differences)
                + ". It is not overwritten, because its parent in " + table
                + " was matched without a key and may be another one";
        String advice = "Say what identifies a row with " + keyOption(table)
                + " (or for the table without a key that it refers to), or keep the stored row with --if-exists skip.";
        return of(row, new Problem(Reason.EXISTS, message, advice));
    }

    /** The engine's advice names options that only {@code upsert} has. */
    Outcome.Conflict withMergeAdvice(Outcome.Conflict conflict) {
        Problem problem = conflict.problem();
        String key = keyOption(plan.name());
        String advice = switch (problem.reason()) {
            case KEY_CLASH, KEY_CHANGE ->
                "If both are the same row, let one key decide with " + key + ". Otherwise change one of them.";
            case AMBIGUOUS, DUPLICATE ->
                "Name columns that tell the rows apart with " + key + ", or remove the duplicates.";
            default -> problem.advice();
        };
        return new Outcome.Conflict(conflict.line(), conflict.values(), problem.withAdvice(advice));
    }

    static String keyOption(String table) {
        return ShellCommand.option("--key", table + "=COLUMNS");
    }
}
