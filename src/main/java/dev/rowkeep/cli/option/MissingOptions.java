package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.write.model.MissingRowPolicy;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for stored rows that the input does not name. */
final class MissingOptions {
    @Option(names = "--delete-missing", order = 160, description = "Delete them at the end of the run.")
    private boolean delete;

    @Option(
            names = "--mark-missing",
            order = 162,
            paramLabel = "COLUMN=VALUE",
            description = "Keep them, and set a column in them.")
    private @Nullable String mark;

    @Option(
            names = "--delete-where",
            order = 164,
            paramLabel = "SQL",
            description = "Delete or mark only those that meet this condition.")
    private @Nullable String where;

    @Option(
            names = "--max-delete",
            order = 166,
            paramLabel = "N|N%",
            description = "Write nothing if more than this would be deleted or marked.")
    private @Nullable String limit;

    @Option(
            names = "--cascade",
            order = 170,
            description = "Let --delete-missing reach other rows through ON DELETE actions.")
    private boolean cascade;

    /** Null if such rows are left alone. */
    @Nullable
    MissingRowPolicy policy(boolean commitsInSteps) {
        if (delete && mark != null) {
            throw Failure.usage("--delete-missing cannot go with --mark-missing", "Choose one of the two.");
        }
        if (cascade && !delete) {
            throw Failure.usage(
                    "--cascade has no effect without --delete-missing", "Add that, or leave --cascade out.");
        }
        if (!delete && mark == null) {
            if (where != null || limit != null) {
                throw Failure.usage(
                        (where != null ? "--delete-where" : "--max-delete")
                                + " has no effect without --delete-missing or --mark-missing",
                        "Add one of those.");
            }
            return null;
        }
        MissingRowPolicy policy = new MissingRowPolicy(
                mark == null ? null : parseMark(mark), cascade, where, limit == null ? null : parseLimit(limit));
        if (commitsInSteps) {
            throw Failure.usage(
                    policy.option() + " cannot go with --commit-every",
                    "It would " + policy.verb()
                            + " rows that other programs add between the steps. Leave one of the two out.");
        }
        return policy;
    }

    private static MissingRowPolicy.Mark parseMark(String assignment) {
        int equals = assignment.indexOf('=');
        if (equals < 1) {
            throw Failure.usage(
                    "--mark-missing cannot be " + assignment, "Give a column and its value, such as active=0.");
        }
        return new MissingRowPolicy.Mark(assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
    }

    private static MissingRowPolicy.Limit parseLimit(String text) {
        if (!text.matches("\\d{1,18}|(100(\\.0+)?|\\d{1,2}(\\.\\d+)?)%")) {
            throw Failure.usage(
                    "--max-delete cannot be " + text,
                    "Give a number of rows or a percentage up to 100, such as 500 or 10%.");
        }
        return new MissingRowPolicy.Limit(new BigDecimal(text.replace("%", "")), text.endsWith("%"));
    }
}
