package dev.rowkeep.cli;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A command line that {@link FirstTry} is correcting, and what its words are on disk. */
final class CommandDraft {
    final Context context;
    final List<String> arguments = new ArrayList<>();
    final List<String> options = new ArrayList<>();

    /** Sentences that say why the command was corrected so. */
    final List<String> remarks = new ArrayList<>();

    String command = "";

    CommandDraft(Context context) {
        this.context = context;
    }

    /** Tells the options from the arguments in the words after the command. Returns false at an unknown option. */
    boolean fill(CommandSpec spec, List<String> words) {
        command = spec.name();
        boolean optionsEnded = false;
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            OptionSpec option = spec.optionsMap().get(word.split("=", 2)[0]);
            if (optionsEnded || word.equals("-") || !word.startsWith("-")) {
                arguments.add(word);
            } else if (word.equals("--")) {
                optionsEnded = true;
            } else if (option == null) {
                return false;
            } else {
                options.add(word);
                if (option.arity().min() > 0 && !word.contains("=") && rest.hasNext()) {
                    options.add(rest.next());
                }
            }
        }
        return true;
    }

    List<String> words() {
        return ShellCommand.rowkeep(command, arguments, options);
    }

    /** Fails if the command as it stands is wrong. */
    ParseResult parse() {
        List<String> words = words();
        return ParsedCommand.of(words.subList(1, words.size()), context).result();
    }

    /** Also finds an option in an options file. */
    boolean has(String option) {
        return parse().hasMatchedOption(option);
    }

    void addFlag(String flag) {
        if (!has(flag)) {
            options.add(flag);
        }
    }

    /** False for a pipe, on which a second reader would block. */
    boolean isFile(String word) {
        return Files.isRegularFile(context.path(word));
    }

    /** Whether the word is a SQLite file, or the usual name for a new one. */
    boolean isDatabase(String word) throws IOException {
        if (word.matches("(?i).+\\.(db3?|sqlite3?)")) {
            return true;
        }
        if (!isFile(word)) {
            return false;
        }
        try (InputStream content = PlainFiles.newInputStream(context.path(word))) {
            return DatabaseFile.startsWithHeader(content);
        }
    }

    /** None if there is no such file. */
    List<String> tablesOf(String file) {
        if (!isFile(file)) {
            return List.of();
        }
        try (Database database = TrialImport.openQuietly(context.path(file))) {
            return Schema.read(database).entries().stream()
                    .map(Schema.Entry::name)
                    .toList();
        }
    }

    /** "parts_2024" for "data/parts 2024.csv.gz". */
    static String stem(String file) {
        return file.replaceFirst(".*[/\\\\]", "")
                .replaceFirst("(?<=.)\\..*", "")
                .replaceAll("(?U)\\W+", "_");
    }
}
