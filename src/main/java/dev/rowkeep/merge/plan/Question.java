package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.ShellCommand;
import java.util.List;

/**
 * Something about a table that its schema does not say, with the options that would say it.
 *
 * @param subject what is asked, such as a column's name. A table has one question on each subject
 * @param answers the likeliest first
 * @param isSettled whether the evidence leaves only the first answer
 */
public record Question(String table, String subject, List<Answer> answers, boolean isSettled) {
    /** An option with its value, and a few words on what speaks for it. The value is empty if the option takes none. */
    public record Answer(String option, String value, String evidence) {
        Answer because(String reason) {
            return new Answer(option, value, reason);
        }

        /** The option as the user would type it. */
        public String typed() {
            return ShellCommand.option(option, value);
        }
    }

    static Question of(TablePlan table, String option, String value, String evidence, boolean isSettled) {
        return new Question(
                table.name(), option + " " + value, List.of(new Answer(option, value, evidence)), isSettled);
    }

    public Answer likeliest() {
        return answers.get(0);
    }
}
