package dev.rowkeep.output.change;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.merge.plan.Proposal;
import dev.rowkeep.merge.plan.Question;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import java.util.ArrayList;
import java.util.List;

/** Prints the proposal for a merge as a file for {@code --options}. */
public final class PlanPrinter {
    private static final int WIDTH = 78;

    private final List<String> lines = new ArrayList<>();

    private PlanPrinter() {}

    public static void print(Proposal proposal, Format format, Console console) {
        List<String> lines = new PlanPrinter().linesOf(proposal);
        if (format == Format.TEXT) {
            lines.forEach(console::println);
        } else {
            JsonWriter.printReport(console, json -> json.field("plan", String.join("\n", lines) + "\n"));
        }
    }

    private List<String> linesOf(Proposal proposal) {
        comment("Options for rowkeep merge. Check them, and pass this file with --options. Where options are"
                + " commented out, remove the # from the one that holds.");
        proposal.givenOptions().forEach(option -> add(option, true));
        if (proposal.asksAboutColumns()) {
            add(new Question.Answer("--extra-columns", "add", "the source has more columns"), false);
            add(new Question.Answer("--extra-columns", "ignore", ""), false);
        }
        for (Proposal.Section section : proposal.sections()) {
            lines.add("");
            comment(section.table() + ": " + section.description());
            for (Question question : section.questions()) {
                question.answers().stream()
                        .limit(question.isSettled() ? 1 : Long.MAX_VALUE)
                        .forEach(answer -> add(answer, question.isSettled()));
            }
        }
        return lines;
    }

    private void comment(String text) {
        Display.wrap(Display.escape(text), WIDTH).forEach(line -> lines.add("# " + line));
    }

    /** A name with a control character cannot be printed as it is, so its option stays a comment. */
    private void add(Question.Answer answer, boolean isInForce) {
        String value = answer.value().isEmpty()
                ? ""
                : (answer.value().startsWith("-") ? "=" : " ") + ShellCommand.posixWord(answer.value());
        String line = answer.option() + value + (answer.evidence().isEmpty() ? "" : "  # " + answer.evidence());
        String safe = Display.escape(line);
        lines.add(isInForce && safe.equals(line) ? line : "# " + safe);
    }
}
