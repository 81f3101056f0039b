package dev.rowkeep.cli;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.output.Console;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.ParseResult;

/** Runs one command line to its exit status. */
public final class Rowkeep {
    private final Context context;
    private final Console console;
    private final String optionTable;
    private boolean debug;

    private Rowkeep(Context context, String optionTable) {
        this.optionTable = optionTable;
        this.context = context;
        this.console = context.console();
    }

    public static int run(List<String> arguments, Context context) {
        return run(arguments, context, "");
    }

    /** With the text of an {@link OptionTable}, most command lines are parsed much sooner. */
    static int run(List<String> arguments, Context context, String optionTable) {
        return new Rowkeep(context, optionTable).runAndReport(arguments).code();
    }

    private ExitStatus runAndReport(List<String> arguments) {
        try {
            try {
                return dispatch(arguments);
            } catch (Failure failure) {
                return report(FirstTry.explain(failure, arguments, context));
            }
        } catch (RuntimeException | Error bug) {
            console.error(
                    "this is a bug in rowkeep: " + bug,
                    debug ? trace(bug) : "Please report it, with the output of --debug.");
            return ExitStatus.BUG;
        } finally {
            console.flush();
        }
    }

    private ExitStatus dispatch(List<String> arguments) {
        if (arguments.equals(List.of("--version"))) {
            return printVersion(); // Scripts ask often, and building a parser takes longer than all the rest.
        }
        if (!arguments.isEmpty() && arguments.get(0).equals("help")) {
            return parseFully(Stream.concat(arguments.stream().skip(1), Stream.of("--help"))
                    .toList());
        }
        Optional<Subcommand> plain = QuickParser.parse(optionTable, arguments);
        return plain.isPresent() ? run(plain.get()) : parseFully(arguments);
    }

    private ExitStatus parseFully(List<String> arguments) {
        ParsedCommand line = ParsedCommand.of(arguments, context);
        ParseResult parsed = line.result();
        if (parsed.isVersionHelpRequested()) {
            return printVersion();
        }
        if (!parsed.isUsageHelpRequested() && parsed.commandSpec().userObject() instanceof Subcommand command) {
            try {
                return run(command);
            } catch (Failure failure) {
                throw line.locate(failure);
            }
        }
        int width = console.terminal().width();
        List<String> help = parsed.hasMatchedOption("--help")
                ? HelpText.lines(Help.of(parsed.commandSpec()), console.style(), width)
                : ShortHelp.lines(parsed.commandSpec(), console.style(), width);
        help.forEach(console::println);
        return parsed.isUsageHelpRequested() ? ExitStatus.DONE : ExitStatus.USAGE;
    }

    private ExitStatus printVersion() {
        console.println("rowkeep " + Commands.version());
        return ExitStatus.DONE;
    }

    private ExitStatus run(Subcommand command) {
        debug = command.isDebug();
        command.configure(console);
        ExitStatus status = command.execute(context);
        console.flush();
        Optional<String> lost =
                console.findWriteError().map(FileErrors::describe).filter(Rowkeep::isNotBrokenPipe);
        if (lost.isEmpty()) {
            return status;
        }
        console.error(
                "cannot write the output: " + lost.get(),
                "What was printed is incomplete. Check where it goes."
                        + (command.writes() ? " The exit status still tells what was committed." : ""));
        return command.writes() ? status : ExitStatus.DATABASE;
    }

    /** Goes by the message, since Java gives no error number. The launcher keeps the system's messages in English. */
    private static boolean isNotBrokenPipe(String reason) {
        return !reason.contains("pipe");
    }

    private ExitStatus report(Failure failure) {
        console.error(failure.getMessage(), failure.advice() + (debug ? "\n" + trace(failure) : ""));
        return ExitStatus.of(failure);
    }

    private static String trace(Throwable error) {
        StringWriter trace = new StringWriter();
        error.printStackTrace(new PrintWriter(trace));
        return trace.toString().replace("\t", "    ");
    }
}
