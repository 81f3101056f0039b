package dev.rowkeep.cli;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.cli.option.MainOptions;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What {@code -h} prints: as much of the help as fits a screen of 80 by 24, beside the prompt. */
final class ShortHelp {
    private static final int ROWS = 23;
    private static final int COLUMNS = 80;
    private static final int MOST_OPTIONS = 8;
    private static final int LEAST_EXAMPLES = 2;
    private static final List<String> USUAL = List.of("--dry-run", "--undo", "--format");

    private final CommandSpec command;
    private final Help full;
    private final List<Help.Item> items;

    private ShortHelp(CommandSpec command) {
        this.command = command;
        full = Help.of(command);
        MainOptions main = command.userObject().getClass().getAnnotation(MainOptions.class);
        items = (main == null ? firstNames() : Stream.of(main.value()))
                .map(this::item)
                .toList();
    }

    static List<String> lines(CommandSpec command, Style style, int width) {
        return new ShortHelp(command).fill(style, Math.min(width, COLUMNS));
    }

    /** Takes the first layout that fits, giving up the description, the arguments, examples and options in that order. */
    private List<String> fill(Style style, int width) {
        int examples = Math.min(full.examples().size(), LEAST_EXAMPLES + 1);
        int options = items.size();
        boolean described = true;
        boolean arguments = true;
        while (true) {
            Help help = help(described, arguments, options, examples);
            if (options <= 1 || countRows(layOut(help, new Style(false), COLUMNS)) <= ROWS) {
                return layOut(help, style, width);
            }
            if (described) {
                described = false;
            } else if (arguments) {
                arguments = false;
            } else if (examples > LEAST_EXAMPLES) {
                examples--;
            } else {
                options--;
            }
        }
    }

    private Help help(boolean described, boolean arguments, int options, int examples) {
        List<Help.Section> sections = new ArrayList<>();
        full.sections().stream()
                .filter(section -> arguments && section.title().equals(Help.ARGUMENTS))
                .forEach(sections::add);
        List<Help.Item> shown = new ArrayList<>(items.subList(0, options));
        List<String> others = subcommands()
                .filter(name -> shown.stream().noneMatch(item -> item.term().equals(name)))
                .toList();
        if (!others.isEmpty()) {
            shown.add(new Help.Item("more", String.join(", ", others)));
        }
        sections.add(new Help.Section(command.subcommands().isEmpty() ? "Options" : "Commands", shown));
        return new Help(
                full.synopsis(),
                described ? full.paragraphs() : full.paragraphs().subList(0, 1),
                sections,
                full.examples().subList(0, examples));
    }

    private List<String> layOut(Help help, Style style, int width) {
        List<String> lines = new ArrayList<>(HelpText.lines(help, style, width));
        lines.add("");
        lines.add(
                command.subcommands().isEmpty()
                        ? command.qualifiedName() + " --help has every option."
                        : command.qualifiedName() + " COMMAND -h explains one, and --help has everything.");
        return lines;
    }

    private static int countRows(List<String> lines) {
        return lines.stream()
                .mapToInt(line -> 1 + Math.max(0, Display.width(line) - 1) / COLUMNS)
                .sum();
    }

    private Stream<String> firstNames() {
        if (!command.subcommands().isEmpty()) {
            return subcommands();
        }
        List<String> usual =
                USUAL.stream().filter(command.optionsMap()::containsKey).toList();
        Stream<String> own = command.options().stream()
                .filter(option -> option.order() < Help.FIRST_OF_TRANSACTION)
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .map(OptionSpec::longestName)
                .limit(MOST_OPTIONS - usual.size());
        return Stream.concat(own, usual.stream()).distinct();
    }

    private Stream<String> subcommands() {
        return Commands.subcommands(command).stream().map(CommandLine::getCommandName);
    }

    private Help.Item item(String entry) {
        String[] parts = entry.split(" ", 2);
        CommandLine subcommand = command.subcommands().get(parts[0]);
        Help.Item item = subcommand == null
                ? Help.item(requireNonNull(command.findOption(parts[0]), entry))
                : new Help.Item(
                        parts[0], subcommand.getCommandSpec().usageMessage().description()[0]);
        return new Help.Item(
                item.term(), parts.length == 2 ? parts[1] : item.meaning().split("(?<=\\.) (?=[A-Z])", 2)[0]);
    }
}
