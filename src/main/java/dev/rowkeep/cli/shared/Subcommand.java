package dev.rowkeep.cli.shared;

import picocli.CommandLine.Option;

/** A command that does work. Its options are parsed before {@link #run} is called. */
public abstract class Subcommand {
    @Option(names = "--quiet", order = 910, description = "Print only problems.")
    private boolean quiet;

    @Option(names = "--debug", order = 920, description = "Show the stack trace of an error.")
    private boolean debug;

    /** Does the work, or throws a {@link Failure}. */
    public abstract ExitStatus run(Context context);

    /** Whether the exit status tells what was committed, so that it must stand even if the output is lost. */
    public boolean writes() {
        return false;
    }

    public final boolean isQuiet() {
        return quiet;
    }

    public final boolean isDebug() {
        return debug;
    }
}
