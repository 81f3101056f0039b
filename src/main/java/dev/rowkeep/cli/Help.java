package dev.rowkeep.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.cli.option.Subcommand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * What the help says about a command, for the terminal and the man page alike. A command's footer holds its examples.
 *
 * @param paragraphs the first is a one-line summary
 */
public record Help(String synopsis, List<String> paragraphs, List<Section> sections, List<String> examples) {
    public record Section(String title, List<Item> items) {}

    public record Item(String term, String meaning) {}

    public static final String ARGUMENTS = "Arguments";

    static final int FIRST_OF_TRANSACTION = 700;

    /** From this order on, options are those that many commands share. Up to the output's, few users need them. */
    private static final int FIRST_OF_CONNECTION = 800;

    private static final int FIRST_OF_OUTPUT = 880;

    /** The headings of the options, each by the lowest {@code order} that stands under it. */
    private static final NavigableMap<Integer, String> HEADINGS = new TreeMap<>(Map.ofEntries(
            Map.entry(Integer.MIN_VALUE, "Options"),
            Map.entry(100, "What happens to each row"),
            Map.entry(160, "Stored rows that the input lacks"),
            Map.entry(190, "Parents by name"),
            Map.entry(300, "Columns"),
            Map.entry(400, "Reading the file"),
            Map.entry(407, "CSV and workbooks"),
            Map.entry(480, "JSON"),
            Map.entry(500, "Reading values"),
            Map.entry(FIRST_OF_TRANSACTION, "The transaction"),
            Map.entry(FIRST_OF_CONNECTION, "The connection and extensions"),
            Map.entry(840, "Android"),
            Map.entry(FIRST_OF_OUTPUT, "Output"),
            Map.entry(920, "Any command")));

    /** A command with no more options of its own than this lists them under one heading. */
    private static final int MOST_UNGROUPED = 12;

    public static Help of(CommandSpec command) {
        List<Section> sections = new ArrayList<>();
        sections.add(new Section(
                ARGUMENTS,
                command.positionalParameters().stream()
                        .map(each -> item(each.paramLabel(), each.description()))
                        .toList()));
        sections.addAll(commands(command));
        sections.addAll(options(command));
        sections.removeIf(section -> section.items().isEmpty());
        return new Help(
                synopsis(command),
                Arrays.stream(command.usageMessage().description())
                        .filter(paragraph -> !paragraph.isEmpty())
                        .toList(),
                sections,
                List.of(command.usageMessage().footer()));
    }

    private static String synopsis(CommandSpec command) {
        StringJoiner synopsis = new StringJoiner(" ").add(command.qualifiedName());
        for (PositionalParamSpec argument : command.positionalParameters()) {
            String label = argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
            synopsis.add(argument.required() ? label : "[" + label + "]");
        }
        command.options().stream().filter(OptionSpec::required).forEach(option -> synopsis.add(term(option)));
        return synopsis.add(command.subcommands().isEmpty() ? "[OPTIONS]" : "COMMAND")
                .toString();
    }

    private static List<Section> commands(CommandSpec command) {
        Map<String, List<Item>> groups = new LinkedHashMap<>();
        for (CommandLine subcommand : Commands.subcommands(command)) {
            CommandSpec spec = subcommand.getCommandSpec();
            String title = Commands.GROUPS.stream()
                    .filter(group -> group.commands().contains(spec.userObject().getClass()))
                    .map(Commands.Group::title)
                    .findFirst()
                    .orElse("Commands");
            String names = Stream.concat(Stream.of(spec.name()), Stream.of(spec.aliases()))
                    .collect(joining(", "));
            groups.computeIfAbsent(title, first -> new ArrayList<>())
                    .add(item(names, spec.usageMessage().description()[0]));
        }
        return sections(groups);
    }

    private static List<Section> options(CommandSpec command) {
        List<String> idle =
                command.userObject() instanceof Subcommand subcommand ? subcommand.idleOptions() : List.of();
        boolean few = command.options().stream()
                        .filter(option -> option.order() < FIRST_OF_CONNECTION)
                        .count()
                <= MOST_UNGROUPED;
        Map<String, List<Item>> groups = new LinkedHashMap<>();
        for (OptionSpec option : command.options().stream()
                .filter(option -> !idle.contains(option.longestName()))
                .sorted(Comparator.comparing(Help::comesLast).thenComparingInt(OptionSpec::order))
                .toList()) {
            boolean plain = !command.subcommands().isEmpty() || (few && option.order() < FIRST_OF_CONNECTION);
            String title = requireNonNull(HEADINGS.floorEntry(plain ? 0 : option.order()))
                    .getValue();
            groups.computeIfAbsent(title, first -> new ArrayList<>()).add(item(option));
        }
        return sections(groups);
    }

    private static List<Section> sections(Map<String, List<Item>> groups) {
        return groups.entrySet().stream()
                .map(group -> new Section(group.getKey(), group.getValue()))
                .toList();
    }

    private static boolean comesLast(OptionSpec option) {
        return option.order() >= FIRST_OF_CONNECTION && option.order() < FIRST_OF_OUTPUT;
    }

    static Item item(OptionSpec option) {
        return item(term(option), option.description());
    }

    private static String term(OptionSpec option) {
        return String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }

    private static Item item(String term, String... description) {
        return new Item(term, String.join(" ", description));
    }
}
