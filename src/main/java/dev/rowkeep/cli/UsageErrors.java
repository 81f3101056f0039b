package dev.rowkeep.cli;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Rewords picocli's exceptions as rowkeep's errors. */
final class UsageErrors {
    private UsageErrors() {}

    static Failure explain(ParameterException mistake) {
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

    static Failure unknownOption(CommandSpec command, String option) {
        Set<String> options = command.optionsMap().keySet();
        boolean near = !Suggestions.near(option, options).isEmpty();
        return Failure.usage(
                "unknown option " + option, near ? Suggestions.advise(option, options, "options") : seeHelp(command));
    }

    private static String seeHelp(CommandSpec command) {
        return "See `" + command.qualifiedName() + " --help`.";
    }
}
