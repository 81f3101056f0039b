package dev.rowkeep.cli;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.WordFile;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Place;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** A command line as picocli reads it, with the words of each {@code --options FILE} in that option's place. */
record ParsedCommand(ParseResult result, List<FileOption> fileOptions) {
    static final String OPTIONS = "--options";

    /** An option of an options file. The value is empty for a flag. */
    record FileOption(Place place, String name, String value, List<String> words) {}

    private record Word(Place place, String text) {}

    /** The result is that of the innermost command, such as {@code adb pull}. */
    static ParsedCommand of(List<String> arguments, Context context) {
        CommandLine parser = Commands.parserFor(arguments);
        List<FileOption> fileOptions = new ArrayList<>();
        try {
            ParseResult parsed = parser.parseArgs(expand(parser.getCommandSpec(), arguments, context, fileOptions)
                    .toArray(String[]::new));
            while (parsed.hasSubcommand() && !parsed.isUsageHelpRequested()) {
                parsed = parsed.subcommand();
            }
            RepeatedOptions.check(parsed);
            return new ParsedCommand(parsed, fileOptions);
        } catch (ParameterException mistake) {
            throw locate(reword(mistake), fileOptions);
        } catch (Failure failure) {
            throw locate(failure, fileOptions);
        }
    }

    /** Adds the line of the options file that a usage error speaks of, if there is one. */
    Failure locate(Failure failure) {
        return locate(failure, fileOptions);
    }

    private static List<String> expand(
            CommandSpec root, List<String> arguments, Context context, List<FileOption> fileOptions) {
        CommandSpec command = root;
        List<String> words = new ArrayList<>();
        boolean optionsEnded = false;
        String previous = "";
        for (String word : arguments) {
            words.add(word);
            CommandLine subcommand = command.subcommands().get(word);
            command = subcommand == null ? command : subcommand.getCommandSpec();
            optionsEnded |= word.equals("--");
            boolean namesFile =
                    word.startsWith(OPTIONS + "=") || (previous.equals(OPTIONS) && !isOption(command, word));
            if (namesFile && !optionsEnded && command.findOption(OPTIONS) != null) {
                List<FileOption> options = read(command, word.replaceFirst("^" + OPTIONS + "=", ""), context);
                options.forEach(option -> words.addAll(option.words()));
                fileOptions.addAll(options);
            }
            previous = word;
        }
        return words;
    }

    /** A file holds only options, so that a value with a forgotten quote cannot become the database or an input. */
    private static List<FileOption> read(CommandSpec command, String file, Context context) {
        if (file.equals("-")) {
            throw Failure.usage(OPTIONS + " needs a file, because standard input may have the rows", "Name one.");
        }
        Iterator<Word> words = WordFile.read(context, file).stream()
                .flatMap(line -> line.words().stream().map(text -> new Word(line.place(), text)))
                .iterator();
        List<FileOption> options = new ArrayList<>();
        while (words.hasNext()) {
            Word word = words.next();
            String[] parts = word.text().split("=", 2);
            OptionSpec option = findOption(command, word, parts[0]);
            if (parts.length == 2 || option.arity().min() == 0) {
                options.add(new FileOption(
                        word.place(), parts[0], parts.length == 2 ? parts[1] : "", List.of(word.text())));
                continue;
            }
            String value = words.hasNext() ? words.next().text() : null;
            if (value == null || value.equals("--") || isOption(command, value)) {
                throw at(word.place(), parts[0] + " has no value", "Put its " + option.paramLabel() + " after it.");
            }
            options.add(new FileOption(word.place(), parts[0], value, List.of(parts[0], value)));
        }
        return options;
    }

    private static OptionSpec findOption(CommandSpec command, Word word, String name) {
        if (name.equals(OPTIONS)) {
            throw at(word.place(), "an options file cannot name another", "Repeat --options on the command line.");
        }
        if (!name.startsWith("-")) {
            throw at(
                    word.place(),
                    word.text() + " is no option",
                    "Put quotes around a value with spaces. The database and other arguments go on the command line.");
        }
        OptionSpec option = command.optionsMap().get(name);
        if (option == null) {
            Failure unknown = unknownOption(command, name);
            throw at(word.place(), unknown.getMessage(), unknown.advice());
        }
        return option;
    }

    private static boolean isOption(CommandSpec command, String word) {
        return command.optionsMap().containsKey(word.split("=", 2)[0]);
    }

    private static Failure at(Place place, String message, String advice) {
        return Failure.usage(place + ": " + message, advice);
    }

    /** Most values are judged long after they are parsed, so the line is found by the words of the message. */
    private static Failure locate(Failure failure, List<FileOption> fileOptions) {
        // An error that points to --plan is about an option that is missing, and so about no line.
        boolean mayBeInFile = failure.kind() == Failure.Kind.USAGE && !mentions(failure.advice(), "--plan");
        FileOption best = mayBeInFile ? findMentioned(failure.getMessage(), fileOptions) : null;
        return best == null
                ? failure
                : Failure.usage(
                                failure.getMessage(),
                                failure.advice() + "\n" + best.place() + " has: " + String.join(" ", best.words()))
                        .causedBy(failure);
    }

    private static @Nullable FileOption findMentioned(String message, List<FileOption> fileOptions) {
        FileOption best = null;
        double highest = 0;
        for (FileOption option : fileOptions) {
            List<String> parts = List.of(option.value().split("[=,.]", -1));
            long mentioned =
                    parts.stream().filter(part -> mentions(message, part)).count();
            double score = (mentions(message, option.name()) ? 1 : 0) + (double) mentioned / parts.size();
            if (score > highest) {
                best = option;
                highest = score;
            }
        }
        return best;
    }

    private static boolean mentions(String message, String words) {
        return !words.isBlank()
                && Pattern.compile("(?<![\\w-])" + Pattern.quote(words.strip()) + "(?![\\w-])")
                        .matcher(message)
                        .find();
    }

    /** Rewords an exception of picocli as an error of rowkeep. */
    private static Failure reword(ParameterException mistake) {
        CommandSpec command = mistake.getCommandLine().getCommandSpec();
        String help = seeHelp(command);
        if (!(mistake instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            String message = String.valueOf(mistake.getMessage()).replaceFirst("^Error: ", "");
            return Failure.usage(Character.toLowerCase(message.charAt(0)) + message.substring(1), help);
        }
        String word = unmatched.getUnmatched().get(0);
        if (unmatched.isUnknownOption()) {
            return unknownOption(command, word.replaceFirst("=.*", ""));
        }
        if (command.subcommands().isEmpty()) {
            return Failure.usage("unexpected argument " + word, "Put quotes around a value with spaces. " + help);
        }
        return Failure.usage(
                "unknown command " + word,
                Suggestions.advise(word, command.subcommands().keySet(), "commands"));
    }

    private static Failure unknownOption(CommandSpec command, String option) {
        Set<String> options = command.optionsMap().keySet();
        boolean near = !Suggestions.near(option, options).isEmpty();
        return Failure.usage(
                "unknown option " + option, near ? Suggestions.advise(option, options, "options") : seeHelp(command));
    }

    private static String seeHelp(CommandSpec command) {
        return "See `" + command.qualifiedName() + " --help`.";
    }
}
