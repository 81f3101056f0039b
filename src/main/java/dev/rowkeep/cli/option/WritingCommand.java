package dev.rowkeep.cli.option;

import picocli.CommandLine.Option;

/** A command that can change something, and so can also try that out. */
public abstract class WritingCommand extends Subcommand {
    @Option(names = "--dry-run", order = 700, description = "Report what would happen, and change no data.")
    private boolean dryRun;

    @Override
    public boolean writes() {
        return true;
    }

    protected final boolean isDryRun() {
        return dryRun;
    }
}
