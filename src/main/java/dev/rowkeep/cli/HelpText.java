package dev.rowkeep.cli;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Style;
import java.util.ArrayList;
import java.util.List;

/** Lays out the help for a terminal. picocli's own layout would break lines inside an option's name. */
public final class HelpText {
    private static final int WIDEST = 100;
    private static final int WIDEST_TERM = 25;
    private static final String INDENT = "  ";

    private final List<String> lines = new ArrayList<>();
    private final Style style;
    private final int width;

    private HelpText(Style style, int width) {
        this.style = style;
        this.width = Math.min(WIDEST, width);
    }

    public static List<String> lines(Help help, Style style, int width) {
        return new HelpText(style, width).layOut(help);
    }

    private List<String> layOut(Help help) {
        lines.add(style.bold("Usage: ") + help.synopsis());
        for (String paragraph : help.paragraphs()) {
            lines.add("");
            lines.addAll(Display.wrap(paragraph, width));
        }
        int termWidth = help.sections().stream()
                .flatMap(section -> section.items().stream())
                .mapToInt(item -> item.term().length())
                .filter(length -> length <= Math.min(WIDEST_TERM, width / 3))
                .max()
                .orElse(0);
        for (Help.Section section : help.sections()) {
            heading(section.title());
            section.items().forEach(item -> item(item, termWidth));
        }
        heading("Examples");
        // Unwrapped, so that each can be copied.
        help.examples().forEach(example -> lines.add(INDENT + ShellCommand.example(example)));
        return lines;
    }

    private void heading(String title) {
        lines.add("");
        lines.add(style.bold(title + ":"));
    }

    private void item(Help.Item item, int termWidth) {
        String term = style.cyan(item.term());
        if (item.term().length() > termWidth) {
            lines.add(INDENT + term);
            term = "";
        }
        for (String line : Display.wrap(item.meaning(), width - termWidth - 2 * INDENT.length())) {
            lines.add(INDENT + Display.padRight(term, termWidth) + INDENT + line);
            term = "";
        }
    }
}
