package dev.rowkeep.write.model;

import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with a row.
 *
 * @param message never names a rowid, because a rollback may yet take that away
 * @param advice what the user can do about it
 * @param cells for {@code both-changed}, the cells in question
 * @param clash for a write that was refused over a unique value, the rows that hold it
 */
public record Problem(
        Reason reason,
        String message,
        String advice,
        List<Match> matches,
        @Nullable MissingParent missingParent,
        List<ThreeWayRule.Versions> cells,
        @Nullable Clash clash) {
    public Problem(
            Reason reason, String message, String advice, List<Match> matches, @Nullable MissingParent missingParent) {
        this(reason, message, advice, matches, missingParent, List.of(), null);
    }

    public Problem(Reason reason, String message, String advice) {
        this(reason, message, advice, List.of(), null);
    }

    public static Problem missingParent(ForeignKey key, List<Value> values) {
        return new Problem(
                Reason.FOREIGN_KEY,
                key.child() + "." + String.join(", ", key.columns()) + " refers to a row that " + key.parent()
                        + " does not have: " + Tuple.describe(key.parentColumns(), values),
                "Add that row to " + key.parent() + " first, or correct the value.",
                List.of(),
                new MissingParent(key, values));
    }

    public static Problem remainingChild(ForeignKey key, List<Value> values) {
        return new Problem(
                Reason.FOREIGN_KEY,
                "a row of " + key.child() + " still refers to the row of " + key.parent() + " with "
                        + Tuple.describe(key.parentColumns(), values),
                "Change or delete the rows of " + key.child() + " first.");
    }

    public Problem withAdvice(String other) {
        return new Problem(reason, message, other, matches, missingParent, cells, clash);
    }

    public Problem withMatches(List<Match> others) {
        return new Problem(reason, message, advice, others, missingParent, cells, clash);
    }
}
