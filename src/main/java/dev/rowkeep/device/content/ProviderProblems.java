package dev.rowkeep.device.content;

import dev.rowkeep.schema.Column;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Why a row does not get into a provider. */
final class ProviderProblems {
    private static final String CORRECT = "Correct the row, and run it again.";

    static final Problem AMBIGUOUS = new Problem(
            Reason.AMBIGUOUS,
            "The key matches several of the provider's rows.",
            "Add columns to --key, or name one item in the URI.");
    static final Problem NO_SUCH_ITEM = new Problem(
            Reason.ABSENT, "The provider has no such item.", "To insert, give the directory's URI and --key.");
    static final Problem OTHER_ID = new Problem(
            Reason.KEY_CHANGE,
            "The matching row has another _id, which an upsert never changes.",
            "Leave _id out of the input.");
    static final Problem INSERT_IGNORED = new Problem(
            Reason.TRIGGER,
            "The row is not there after the insert: the provider ignored it, or changed its key.",
            ProviderError.SEE_LOG);
    static final Problem UPDATE_IGNORED = new Problem(
            Reason.TRIGGER,
            "The row lacks the new values after the update: the provider ignored it.",
            ProviderError.SEE_LOG);

    static final Problem TOO_LARGE = new Problem(
            Reason.TYPE, "The row is too long for one command on the device.", "Pull the database and edit it.");

    /** Only an exception's class and message cross Binder, and most of SQLite's arrive as a plain SQLiteException. */
    private static final Map<String, Reason> MESSAGES = Map.of(
            "UNIQUE constraint failed", Reason.KEY_CLASH,
            "NOT NULL constraint failed", Reason.NOT_NULL,
            "CHECK constraint failed", Reason.CHECK,
            "FOREIGN KEY constraint failed", Reason.FOREIGN_KEY,
            "datatype mismatch", Reason.TYPE,
            "SQLITE_CONSTRAINT_DATATYPE", Reason.TYPE,
            "string or blob too big", Reason.TYPE);

    /** How a trigger, or the provider's own code, refuses values. A NullPointerException means one that is absent. */
    private static final Set<String> REFUSALS =
            Set.of("SQLiteConstraintException", "IllegalArgumentException", "NullPointerException");

    private ProviderProblems() {}

    static Problem malformed(String parseError) {
        return new Problem(Reason.MALFORMED, parseError, CORRECT);
    }

    static Problem missingKey(Column column) {
        return new Problem(
                Reason.MISSING_KEY, "The key column " + column.name() + " is absent, NULL or empty.", CORRECT);
    }

    static Problem typeProblem(Column column, String why) {
        return new Problem(
                Reason.TYPE, column.name() + ": " + why, "Leave that value out, or pull the database and edit it.");
    }

    /** Empty if the error is about the request as a whole, and not about this row's values. */
    static Optional<Problem> findIn(ProviderError error) {
        if (error.isTooLarge()) {
            return Optional.of(TOO_LARGE);
        }
        return MESSAGES.entrySet().stream()
                .filter(message -> error.detail().contains(message.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .or(() -> Optional.of(Reason.TRIGGER).filter(reason -> REFUSALS.contains(error.exception())))
                .map(reason -> new Problem(reason, "The provider refused the row: " + error.detail(), CORRECT));
    }
}
