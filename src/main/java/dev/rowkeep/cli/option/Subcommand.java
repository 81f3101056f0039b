package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.Console;
import java.util.List;
import picocli.CommandLine.Option;

/** A command that does work. Its options are parsed before {@link #run} is called. */
public abstract class Subcommand {
    @Option(
            names = "--quiet",
            order = 910,
            description = "Leave out notes and progress, and in text all but the problems.")
    private boolean quiet;

    @Option(names = "--debug", order = 920, description = "Show internal counters, and the stack trace of an error.")
    private boolean debug;

    /** Does the work, or throws a {@link Failure}. */
    public abstract ExitStatus run(Context context);

    /** Calls {@link #run}, with whatever must happen around it. */
    public ExitStatus execute(Context context) {
        return run(context);
    }

    /** Whether the exit status tells what was committed, so that it must stand even if the output is lost. */
    public boolean writes() {
        return false;
    }

    /** Shared options that do nothing here. The help leaves them out, and a script may still pass them to every command. */
    public List<String> idleOptions() {
        return List.of();
    }

    /** Tells the console what to show. This comes before {@link #run}. */
    public void configure(Console console) {
        console.setDebug(debug);
        console.setQuiet(quiet);
    }

    public final boolean isDebug() {
        return debug;
    }
}
