package dev.rowkeep.cli.manual;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.cli.Commands;
import dev.rowkeep.cli.Help;
import dev.rowkeep.cli.HelpText;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.output.Style;
import dev.rowkeep.output.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Writes the files that the archive carries beside the jar. The build runs it. */
public final class Manual {
    private Manual() {}

    /** Takes the folder to write into. */
    public static void main(String[] arguments) throws IOException {
        Path share = Path.of(arguments[0]);
        for (CommandLine command : withSubcommands(Commands.parser()).toList()) {
            String name = command.getCommandSpec().qualifiedName("-");
            write(share.resolve("man/man1/" + name + ".1"), ManPage.of(name, Help.of(command.getCommandSpec())));
        }
        write(share.resolve("bash-completion/completions/rowkeep"), Completion.script());
    }

    /** The text of docs/commands.md. */
    static String reference() {
        StringBuilder page = new StringBuilder("""
                # Command reference

                This page is generated from `--help`. To renew it, run `scripts/test -Drenew`. A group of options that several
                commands share is spelled out for the first of them.

                COLUMNS is a list of names with commas between them, in any letter case, and its option may be repeated.
                A name may hold a comma: `--key 'Name, full'` finds that column. Where the parts are columns too, or the
                column is new, put the name in double quotes, as in SQL: `--key '"a,b",c'`.
                """);
        Map<Help.Section, String> firstUses = new HashMap<>();
        withSubcommands(Commands.parser()).map(CommandLine::getCommandSpec).forEach(command -> {
            Help help = Help.of(command);
            List<Help.Section> sections = help.sections().stream()
                    .map(section -> abridge(section, command.qualifiedName(), firstUses))
                    .toList();
            List<String> lines = HelpText.lines(
                    new Help(help.synopsis(), help.paragraphs(), sections, help.examples()),
                    new Style(false),
                    Terminal.NONE.width());
            page.append("\n## " + command.qualifiedName() + "\n\n```text\n" + String.join("\n", lines) + "\n```\n");
        });
        return page.toString();
    }

    /** The rows of the table in docs/warnings.md. */
    static String warningTable() {
        return Stream.of(Warning.values())
                .map(kind -> "| `" + kind.code() + "` | " + kind.meaning() + " |\n")
                .collect(joining("", "| Code | Meaning |\n|---|---|\n", ""));
    }

    /** Of a group of options that an earlier command has too, only the names are left. */
    private static Help.Section abridge(Help.Section section, String command, Map<Help.Section, String> firstUses) {
        String first = firstUses.putIfAbsent(section, command);
        if (first == null
                || section.title().equals(Help.ARGUMENTS)
                || section.items().size() < 2) {
            return section;
        }
        String names = section.items().stream()
                .map(item -> item.term().replaceFirst("-h, | .*", ""))
                .collect(joining(", "));
        return new Help.Section(section.title(), List.of(new Help.Item(first.replace("rowkeep", "As for"), names)));
    }

    static Stream<CommandLine> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command),
                Commands.subcommands(command.getCommandSpec()).stream().flatMap(Manual::withSubcommands));
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(requireNonNull(file.getParent()));
        Files.writeString(file, text);
    }
}
