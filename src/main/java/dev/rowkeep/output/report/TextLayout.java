package dev.rowkeep.output.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Style;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Tuple;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The report for people: a line for each row, a paragraph for each conflict, and the summary last. */
final class TextLayout implements ReportLayout {
    private static final int MOST_CONFLICTS = 20;
    private static final int VALUE_WIDTH = 40;
    private static final int PLACE_WIDTH = 9;
    private static final int WORD_WIDTH = 9;

    private final Console console;
    private final Style style;
    private final Hints hints;
    private long conflictsShown;
    private boolean printedAny;
    private boolean afterConflict;

    TextLayout(Console console, Hints hints) {
        this.console = console;
        this.style = console.style();
        this.hints = hints;
    }

    @Override
    public byte[] render(Outcome outcome, Origin origin) {
        String text = outcome instanceof Outcome.Conflict conflict
                ? new ConflictText(conflict, origin, style, console.terminal().width()).render()
                : line((Outcome.Accepted) outcome, origin);
        return text.getBytes(UTF_8);
    }

    @Override
    public void begin(Totals totals) {}

    @Override
    public void print(byte[] entry, boolean isConflict) {
        if (isConflict && conflictsShown == MOST_CONFLICTS) {
            return;
        }
        if (printedAny && (isConflict || afterConflict)) {
            console.println();
        }
        console.print(entry);
        console.println();
        conflictsShown += isConflict ? 1 : 0;
        afterConflict = isConflict;
        printedAny = true;
    }

    @Override
    public void end(Totals totals) {
        if (console.isQuiet() && totals.summary().tally().conflicts() == 0) {
            return;
        }
        if (printedAny) {
            console.println();
        }
        new SummaryText(totals, console, hints).print(conflictsShown);
    }

    static String paint(Style style, Outcome.Kind kind, String text) {
        return switch (kind) {
            case INSERTED -> style.green(text);
            case UPDATED -> style.cyan(text);
            case UNCHANGED, SKIPPED -> text;
            case DELETED -> style.yellow(text);
            case CONFLICT -> style.red(text);
        };
    }

    static String describe(Tuple tuple) {
        return IntStream.range(0, tuple.columns().size())
                .mapToObj(i -> Display.escape(tuple.columns().get(i).name()) + " = "
                        + Display.value(tuple.values().get(i), VALUE_WIDTH))
                .collect(joining(", "));
    }

    private String line(Outcome.Accepted outcome, Origin origin) {
        String table = origin.table();
        Identity row = outcome.row();
        List<String> parts = new ArrayList<>();
        parts.add(style.dim(Display.padRight(Display.escape(origin.describe(outcome)), PLACE_WIDTH)));
        parts.add(paint(style, outcome.kind(), Display.padRight(EnumWords.of(outcome.kind()), WORD_WIDTH)));
        parts.add(table.isEmpty() ? "" : Display.padRight(Display.escape(table), WORD_WIDTH));
        if (row.rowid() != null) {
            parts.add(Display.padRight((row.uri() == null ? "rowid " : "_id ") + row.rowid(), PLACE_WIDTH));
        }
        parts.add(describe(row.key()));
        if (outcome instanceof Outcome.Updated updated) {
            parts.add(updated.changes().stream().map(this::describe).collect(joining(", ")));
        } else if (outcome instanceof Outcome.Skipped skipped) {
            parts.add(style.dim("(" + Display.escape(skipped.message()) + ")"));
        }
        parts.add(Display.escape(requireNonNullElse(row.uri(), "")));
        parts.removeIf(String::isEmpty);
        return String.join("  ", parts).stripTrailing();
    }

    private String describe(Change change) {
        return Display.escape(change.column().name()) + ": "
                + Display.change(change.from(), change.to(), VALUE_WIDTH, style);
    }
}
