package dev.rowkeep.output.report;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Style;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.model.Tally;
import java.util.Map;
import java.util.StringJoiner;

/** The end of the text report: the counts, and in plain words what the database now holds. */
final class SummaryText {
    static final String NO_TABLE = "No row was inserted, so the table was not created.";

    private final ReportLayout.Totals totals;
    private final Summary summary;
    private final Tally tally;
    private final Console console;
    private final Style style;
    private final Hints hints;

    SummaryText(ReportLayout.Totals totals, Console console, Hints hints) {
        this.totals = totals;
        this.summary = totals.summary();
        this.tally = summary.tally();
        this.console = console;
        this.style = console.style();
        this.hints = hints;
    }

    void print(long conflictsShown) {
        String table = summary.table().isEmpty() ? "" : Display.escape(summary.table()) + ": ";
        console.println(style.bold(table) + counts());
        if (tally.conflicts() > 0) {
            paragraph("By reason: " + reasons() + ".");
        }
        paragraph(whatWasWritten());
        summary.remarks().forEach(this::paragraph);
        totals.advice().forEach(this::paragraph);
        if (conflictsShown > 0 && conflictsShown < tally.conflicts()) {
            paragraph("Only the first " + conflictsShown + " conflicts are shown. --format jsonl lists them all.");
        }
        if (tally.conflicts() > 0) {
            paragraph(((summary.fate() == Summary.Fate.REFUSED && tally.accepted() > 0 ? hints.afterRefusal() : "")
                            + " " + rejects())
                    .strip());
        }
        totals.rejectsFiles().stream()
                .filter(file -> !file.arguments().isEmpty())
                .forEach(this::printRejectsOptions);
    }

    private String counts() {
        StringJoiner counts = new StringJoiner(", ");
        for (Outcome.Kind kind : Outcome.Kind.values()) {
            long count = tally.count(kind);
            String text = kind == Outcome.Kind.CONFLICT
                    ? Counts.plural(count, "conflict")
                    : Counts.number(count) + " " + EnumWords.of(kind);
            if (count > 0) {
                counts.add(TextLayout.paint(style, kind, text));
            } else if (kind != Outcome.Kind.SKIPPED && kind != Outcome.Kind.DELETED) {
                counts.add(style.dim(text));
            }
        }
        if (tally.createdParents() > 0) {
            counts.add(style.green(Counts.plural(tally.createdParents(), "parent") + " created"));
        }
        return counts.toString();
    }

    private String reasons() {
        return tally.byReason().entrySet().stream()
                .sorted(Map.Entry.<Reason, Long>comparingByValue().reversed())
                .map(reason -> Counts.number(reason.getValue()) + " " + EnumWords.of(reason.getKey()))
                .collect(joining(", "));
    }

    private String rejects() {
        if (totals.rejectsFiles().isEmpty()) {
            return totals.hasRejectedRows() ? hints.rejects() : "";
        }
        return totals.rejectsFiles().stream()
                .map(RejectsFile.Saved::name)
                .collect(joining(", ", "The conflicting rows were saved in ", "."));
    }

    /** The options have a line of their own, unwrapped, so that they can be copied. */
    private void printRejectsOptions(RejectsFile.Saved file) {
        paragraph("To have " + file.name() + " read as the input was, add these options when you feed it in:");
        console.println("  " + Display.escape(ShellCommand.of(file.arguments())));
    }

    private String whatWasWritten() {
        String written = totals.rejectsFiles().isEmpty() ? "written." : "written to the database.";
        String kept = summary.lastRow() == null
                ? hints.committedPart()
                : "the rows up to " + summary.describeLastRow() + (tally.conflicts() > 0 ? " that had no conflict" : "")
                        + ", and none after it";
        if (summary.dryRun()) {
            return "Dry run: nothing was " + written + " "
                    + switch (summary.fate()) {
                        case ALL_KEPT -> "The real run would commit.";
                        case PARTLY_KEPT -> "The real run would commit " + kept + ".";
                        case REFUSED, NOTHING_TO_KEEP -> "The real run would write nothing either.";
                    };
        }
        return switch (summary.fate()) {
            case ALL_KEPT -> "Committed.";
            case PARTLY_KEPT -> "Committed " + kept + ".";
            case REFUSED ->
                "Nothing was " + written + (tally.accepted() > 0 ? " The counts say what would have happened." : "");
            case NOTHING_TO_KEEP -> NO_TABLE;
        };
    }

    private void paragraph(String text) {
        if (!text.isEmpty()) {
            console.printWrapped(Display.escape(text));
        }
    }
}
