package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.inspect.audit.FaultyRows;
import dev.rowkeep.inspect.audit.Fix;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Style;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.schema.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The pieces of text that several reports share. */
public final class ReportParts {
    private static final String EIGHTHS = " ▏▎▍▌▋▊▉";

    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\p{Zs}\\u0300-\\u036f&&[^ ]]");
    private static final int VALUE_WIDTH = 60;

    private ReportParts() {}

    /** Prints the first of the rows, each with its rowid and values, and says how many more there are. */
    public static void printSamples(Console console, FaultyRows rows, int most, String indent) {
        TextTable table = new TextTable();
        List<FaultyRows.Sample> shown = rows.samples().stream().limit(most).toList();
        for (FaultyRows.Sample sample : shown) {
            List<String> cells = new ArrayList<>();
            if (sample.rowid() != null) {
                cells.add(console.style().dim("rowid " + sample.rowid()));
            }
            sample.values()
                    .forEach((column, value) -> cells.add(
                            Display.escape(column) + " = " + revealInvisible(Display.value(value, VALUE_WIDTH))));
            table.add(cells);
        }
        table.print(console, indent);
        if (rows.count() > shown.size()) {
            console.println(
                    console.style().dim(indent + "and " + Counts.number(rows.count() - shown.size()) + " more"));
        }
    }

    /** Escapes what would make two different keys look the same. */
    private static String revealInvisible(String text) {
        return INVISIBLE
                .matcher(text)
                .replaceAll(match -> "\\\\u%04x".formatted(match.group().codePointAt(0)));
    }

    /** A fix as it is typed into a POSIX shell. The separator follows each {@code &&}. */
    static String shellLine(Fix fix, String separator) {
        return fix.commands().stream().map(ShellCommand::of).collect(joining(" &&" + separator));
    }

    /** A bar that fills the cells when the share is 1. Any share above 0 is visible. */
    static String bar(double share, int cells, Style style) {
        int eighths = (int) Math.ceil(share * cells * 8);
        return style.cyan("█".repeat(eighths / 8) + (eighths % 8 == 0 ? "" : EIGHTHS.charAt(eighths % 8)));
    }

    static String names(List<String> names) {
        return Display.escape(String.join(", ", names));
    }

    /** "primary (id)", "partial (email) where active" */
    static String key(Key key) {
        return EnumWords.of(key.kind()) + " (" + names(key.labels()) + ")"
                + key.findWhere().map(where -> " where " + oneLine(where)).orElse("");
    }

    static String oneLine(String sql) {
        return Display.escape(sql.replaceAll("\\s+", " "));
    }

    static void title(Console console, String title) {
        console.println();
        console.printWrapped(console.style().bold(title));
    }
}
