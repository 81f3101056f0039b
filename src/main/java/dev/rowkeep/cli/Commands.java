package dev.rowkeep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowkeep.cli.command.ApplyCommand;
import dev.rowkeep.cli.command.DiffCommand;
import dev.rowkeep.cli.command.ExecCommand;
import dev.rowkeep.cli.command.ExportCommand;
import dev.rowkeep.cli.command.ImportCommand;
import dev.rowkeep.cli.command.InspectCommand;
import dev.rowkeep.cli.command.KeysAddCommand;
import dev.rowkeep.cli.command.KeysCheckCommand;
import dev.rowkeep.cli.command.MergeCommand;
import dev.rowkeep.cli.command.MigrateCommand;
import dev.rowkeep.cli.command.PragmaCommand;
import dev.rowkeep.cli.command.QueryCommand;
import dev.rowkeep.cli.command.RecoverCommand;
import dev.rowkeep.cli.command.RoomGroup;
import dev.rowkeep.cli.command.UpsertCommand;
import dev.rowkeep.cli.command.WatchCommand;
import dev.rowkeep.cli.device.AdbGroup;
import dev.rowkeep.cli.device.ContentGroup;
import dev.rowkeep.cli.option.MainOptions;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.output.EnumWords;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The list of commands, and the parser for them. */
@Command(
        name = "rowkeep",
        description = "Merges data into SQLite files, keeps every rowid, and tells you what happened.",
        footer = {
            "rowkeep import shop.db item items.csv --create --key sku",
            "rowkeep exec shop.db schema.sql --create",
            "rowkeep export shop.db shop.xlsx",
            "rowkeep upsert shop.db item --set sku=A-100 --set qty=7",
            "rowkeep inspect shop.db"
        })
@MainOptions({"import", "upsert", "exec", "export", "query", "inspect", "diff", "merge"})
public final class Commands {
    /** A heading of the help, and the commands under it. */
    record Group(String title, List<Class<?>> commands) {}

    static final List<Group> GROUPS = List.of(
            new Group(
                    "Write rows",
                    List.of(
                            ImportCommand.class,
                            UpsertCommand.class,
                            BatchCommand.class,
                            ExecCommand.class,
                            ApplyCommand.class,
                            MergeCommand.class)),
            new Group(
                    "Look at a database",
                    List.of(
                            InspectCommand.class,
                            QueryCommand.class,
                            ExportCommand.class,
                            KeysCheckCommand.class,
                            DiffCommand.class,
                            WatchCommand.class)),
            new Group(
                    "Change its schema and settings",
                    List.of(KeysAddCommand.class, MigrateCommand.class, PragmaCommand.class, RecoverCommand.class)),
            new Group("Android", List.of(AdbGroup.class, ContentGroup.class, RoomGroup.class)));

    @Option(names = "--version", order = 990, versionHelp = true, description = "Print the version.")
    boolean versionRequested;

    static {
        // picocli would load some twenty classes for converters that no option needs.
        System.setProperty("picocli.converters.excludes", "java.*");
    }

    private Commands() {}

    /** A parser that knows all commands, for the help, the manual and shell completion. */
    public static CommandLine parser() {
        return parserOf(
                GROUPS.stream().flatMap(group -> group.commands().stream()).toList());
    }

    /** A parser that knows only the command that the arguments name, which is much quicker to build. */
    static CommandLine parserFor(List<String> arguments) {
        String name = arguments.isEmpty() ? "" : arguments.get(0);
        for (Group group : GROUPS) {
            for (Class<?> command : group.commands()) {
                Command names = command.getAnnotation(Command.class);
                if (names.name().equals(name) || List.of(names.aliases()).contains(name)) {
                    return parserOf(List.of(command));
                }
            }
        }
        return parser();
    }

    /** A command's subcommands, each once: picocli lists one again under each alias. */
    public static Set<CommandLine> subcommands(CommandSpec command) {
        return new LinkedHashSet<>(command.subcommands().values());
    }

    public static String version() {
        try (InputStream version = requireNonNull(Commands.class.getResourceAsStream("version.txt"))) {
            return new String(version.readAllBytes(), UTF_8).strip();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private static CommandLine parserOf(List<Class<?>> commands) {
        CommandLine root = new CommandLine(new Commands());
        for (Class<?> command : commands) {
            root.addSubcommand(command);
        }
        addConventions(root);
        // An argument is the user's text: "@name" names no file of arguments, and "${x}" is no variable.
        return root.setExpandAtFiles(false).setInterpolateVariables(false).setOverwrittenOptionsAllowed(true);
    }

    private static void addConventions(CommandLine command) {

        for (OptionSpec option : command.getCommandSpec().options()) {
            if (option.type().isEnum()) {
                acceptWords(command, option.type());
            }
        }
        if (command.getCommand() instanceof Subcommand) {
            command.getCommandSpec()
                    .addOption(OptionSpec.builder(ParsedCommand.OPTIONS)
                            .type(String[].class)
                            .arity("1")
                            .order(990)
                            .paramLabel("FILE")
                            .description("Read more options from FILE, quoted as in a POSIX shell, with # comments.")
                            .build());
        }
        command.getCommandSpec()
                .addOption(OptionSpec.builder("-h")
                        .usageHelp(true)
                        .order(998)
                        .description("Show the short help.")
                        .build())
                .addOption(OptionSpec.builder("--help")
                        .usageHelp(true)
                        .order(999)
                        .description("Show this help.")
                        .build());
        for (CommandLine subcommand : subcommands(command.getCommandSpec())) {
            addConventions(subcommand);
        }
    }

    private static <T> void acceptWords(CommandLine command, Class<T> choices) {
        command.registerConverter(choices, new WordConverter<>(choices));
    }

    /** Reads an enum constant from its {@linkplain EnumWords word}. */
    private record WordConverter<T>(Class<T> choices) implements ITypeConverter<T> {
        @Override
        public T convert(String typed) {
            List<String> words = EnumWords.all(choices);
            int index = words.indexOf(typed.toLowerCase(Locale.ROOT));
            if (index < 0) {
                throw new TypeConversionException(typed + " is not one of " + String.join(", ", words));
            }
            return choices.getEnumConstants()[index];
        }
    }
}
