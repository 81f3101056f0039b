package dev.rowkeep.cli;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.output.export.ExportFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * After a failure, works out the command that a newcomer meant, from what the arguments are on disk. It only ever
 * suggests that command, and leaves the exit status as it is.
 */
final class FirstTry {
    private static final Set<Failure.Kind> MISTAKES =
            Set.of(Failure.Kind.USAGE, Failure.Kind.INPUT, Failure.Kind.DATABASE);

    /** What other tools call each command. */
    private static final Map<String, String> OTHER_NAMES = Map.of(
            "inspect", "schema tables describe show info",
            "query", "sql select",
            "exec", "create init run read script",
            "import", "load insert add",
            "export", "dump save");

    /** Commands with one database, which can so be told from their other arguments. */
    private static final List<String> ONE_DATABASE =
            List.of("import", "upsert", "query", "export", "exec", "inspect", "apply", "batch", "migrate");

    private static final String ONE_WRITE = "(?is)\\s*(create|insert|update|delete|alter|drop|replace)\\s[^;]*;?\\s*";

    private final Failure failure;
    private final CommandDraft draft;

    private FirstTry(Failure failure, Context context) {
        this.failure = failure;
        draft = new CommandDraft(context);
    }

    /** The failure with the command that would have worked, or as it is if there is none. */
    static Failure explain(Failure failure, List<String> typed, Context context) {
        try {
            return MISTAKES.contains(failure.kind()) && !typed.isEmpty()
                    ? new FirstTry(failure, context).explain(typed)
                    : failure;
        } catch (Failure | IOException noBetter) {
            return failure;
        }
    }

    private Failure explain(List<String> typed) throws IOException {
        Map<String, CommandLine> commands = Commands.parserFor(typed).getSubcommands();
        boolean namesCommand = commands.containsKey(typed.get(0));
        List<String> words = namesCommand ? typed : withCommand(typed, commands.keySet());
        if (words.isEmpty()) {
            return failure;
        }
        CommandSpec spec = requireNonNull(commands.get(words.get(0))).getCommandSpec();
        if (!draft.fill(spec, words.subList(1, words.size()))
                || draft.arguments.stream().anyMatch(word -> word.startsWith("adb:"))) {
            return failure;
        }
        List<String> arguments = List.copyOf(draft.arguments);
        List<String> before = draft.words();
        if (ONE_DATABASE.contains(draft.command) && !correctArguments()) {
            return draft.remarks.isEmpty() ? failure : reworded(failure.getMessage(), true);
        }
        if (namesCommand && draft.words().equals(before)) {
            return failure;
        }
        draft.parse();
        draft.remarks.add("Try: " + ShellCommand.of(draft.words()));
        if (!namesCommand) {
            return reworded(
                    draft.isDatabase(typed.get(0)) ? "a command must come before the database" : failure.getMessage(),
                    false);
        }
        if (!draft.command.equals(spec.name())) {
            return reworded("that is a job for " + draft.command + ", not for " + typed.get(0), false);
        }
        // The first message would speak of a file or a table that is only in the wrong place.
        boolean rearranged = !arguments.equals(draft.arguments) && draft.arguments.containsAll(arguments);
        return rearranged
                ? reworded("the arguments do not fit " + Help.of(spec).synopsis(), false)
                : reworded(failure.getMessage(), true);
    }

    private Failure reworded(String message, boolean keepsAdvice) {
        String advice = (keepsAdvice ? failure.advice() + "\n" : "") + String.join("\n", draft.remarks);
        return new Failure(failure.kind(), message, advice).causedBy(failure);
    }

    /** Puts a command first, for a line that starts with a database or an unknown word. Empty if none is plain. */
    private List<String> withCommand(List<String> typed, Set<String> commands) throws IOException {
        List<String> words = new ArrayList<>(typed);
        if (!draft.isDatabase(typed.get(0))) {
            Optional<String> meant = findCommand(typed.get(0), commands);
            meant.ifPresent(name -> words.set(0, name));
            return meant.isPresent() ? words : List.of();
        }
        String second = typed.size() > 1 ? typed.get(1) : "-";
        if (commands.contains(second) || second.matches("\\.[a-z]+")) {
            words.remove(1); // The sqlite3 shell has .tables and .schema there.
            words.add(0, findCommand(second.replace(".", ""), commands).orElse("inspect"));
        } else {
            words.add(0, draft.isFile(second) ? "import" : second.contains(" ") ? "query" : "inspect");
        }
        return words;
    }

    private static Optional<String> findCommand(String word, Set<String> commands) {
        return OTHER_NAMES.entrySet().stream()
                .filter(names -> List.of(names.getValue().split(" ")).contains(word))
                .map(Map.Entry::getKey)
                .findFirst()
                .or(() -> Suggestions.near(word, commands).stream().findFirst());
    }

    /** Returns false if the arguments make no sense for the command. */
    private boolean correctArguments() throws IOException {
        List<String> arguments = draft.arguments;
        if (arguments.isEmpty()) {
            return false;
        }
        for (int i = 1; i < arguments.size() && !draft.isDatabase(arguments.get(0)); i++) {
            if (draft.isDatabase(arguments.get(i))) {
                arguments.add(0, arguments.remove(i));
            }
        }
        String last = arguments.get(arguments.size() - 1);
        if (draft.command.equals("exec") && arguments.size() == 1 && draft.isDatabase(last)) {
            draft.remarks.add("For a script on standard input, give - as FILE.");
            return false;
        }
        boolean isScript = last.toLowerCase(Locale.ROOT).endsWith(".sql") && draft.isFile(last);
        if (isScript && !draft.command.equals("export") && arguments.size() <= 2) {
            draft.command = "exec";
            if (arguments.size() == 1) {
                arguments.add(0, CommandDraft.stem(last) + ".db");
            }
        } else if (draft.command.equals("exec") && last.contains(" ") && !draft.isFile(last)) {
            draft.command = "query";
        }
        boolean hasDatabase = draft.isFile(arguments.get(0));
        if (draft.command.equals("exec") && !hasDatabase) {
            draft.addFlag("--create");
        } else if (draft.command.equals("query") && last.matches(ONE_WRITE)) {
            draft.addFlag("--write");
        }
        return switch (draft.command) {
            case "import", "upsert" -> new FirstImport(draft).correct();
            case "export" -> hasDatabase && correctExport();
            case "exec" -> draft.isFile(last);
            default -> hasDatabase;
        };
    }

    /** Puts FILE before the tables, and makes one up if it is missing. */
    private boolean correctExport() {
        String database = draft.arguments.get(0);
        List<String> tables = draft.tablesOf(database);
        List<String> others = draft.arguments.subList(1, draft.arguments.size());
        List<String> files = others.stream()
                .filter(word -> !FirstImport.isAmong(tables, word))
                .toList();
        if (files.size() > 1 || files.stream().anyMatch(file -> !file.contains("."))) {
            return false;
        }
        String extension = others.size() == 1 ? "csv" : "xlsx";
        // --format is the report's, which is easily taken for the file's.
        int format = draft.options.indexOf("--format");
        if (files.isEmpty() && format >= 0 && format + 1 < draft.options.size()) {
            extension = draft.options.remove(format + 1);
            draft.options.remove(format);
        }
        String madeUp = CommandDraft.stem(others.size() == 1 ? others.get(0) : database) + "." + extension;
        String file = files.isEmpty() ? madeUp : files.get(0);
        ExportFormat.of(file);
        others.remove(file);
        others.add(0, file);
        return true;
    }
}
