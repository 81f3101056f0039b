package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.MissingRowPolicy;
import dev.rowkeep.write.model.RowLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
            description = "Keep them, and set a column in them. May be repeated.")
    private List<String> marks = new ArrayList<>();

    @Option(
            names = "--delete-where",
            order = 164,
            paramLabel = "SQL",
            description = "Delete or mark only those that meet this condition.")
    private List<String> conditions = new ArrayList<>();

    @Option(
            names = "--delete-within",
            order = 165,
            paramLabel = "COLUMNS",
            description =
                    "Delete or mark only those of the parents that the input has in these columns, as in order_id.")
    private List<String> within = new ArrayList<>();

    @Option(
            names = "--max-delete",
            order = 166,
            paramLabel = "N|N%",
            description = "Write nothing if more than this would be deleted or marked.")
    private List<String> limits = new ArrayList<>();

    @Option(
            names = "--cascade",
            order = 170,
            description = "Let --delete-missing reach other rows through ON DELETE actions.")
    private boolean cascade;

    /** Null if such rows are left alone. */
    @Nullable
    MissingRowPolicy policy(boolean commitsInSteps) {
        if (delete && !marks.isEmpty()) {
            throw Failure.usage("--delete-missing cannot go with --mark-missing", "Choose one of the two.");
        }
        if (cascade && !delete) {
            throw Failure.usage(
                    "--cascade has no effect without --delete-missing", "Add that, or leave --cascade out.");
        }
        if (!delete && marks.isEmpty()) {
            if (!conditions.isEmpty() || !limits.isEmpty() || !within.isEmpty()) {
                throw Failure.usage(
                        (!within.isEmpty()
                                        ? "--delete-within"
                                        : conditions.isEmpty() ? "--max-delete" : "--delete-where")
                                + " has no effect without --delete-missing or --mark-missing",
                        "Add one of those.");
            }
            return null;
        }
        MissingRowPolicy policy = new MissingRowPolicy(
                marks.isEmpty() ? null : parseMarks(),
                cascade,
                conditions.isEmpty() ? null : Sql.allOf(conditions),
                within,
                RowLimit.parse("--max-delete", limits));
        if (commitsInSteps) {
            throw Failure.usage(
                    policy.option() + " cannot go with --commit-every",
                    "It would " + policy.verb()
                            + " rows that other programs add between the steps. Leave one of the two out.");
        }
        return policy;
    }

    private Map<String, String> parseMarks() {
        for (String assignment : marks) {
            if (assignment.indexOf('=') < 1) {
                throw Failure.usage(
                        "--mark-missing cannot be " + assignment, "Give a column and its value, such as active=0.");
            }
        }
        return Assignments.parse(
                "--mark-missing", "COLUMN=VALUE", marks.stream().distinct().toList());
    }
}
