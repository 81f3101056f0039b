package dev.rowkeep.cli.option;

import dev.rowkeep.write.model.RunPolicy;
import picocli.CommandLine.Option;

/** What a conflict means for the other rows. */
public final class OnConflictOption {
    @Option(
            names = "--on-conflict",
            order = 100,
            paramLabel = "ACTION",
            description = "rollback (default) lists every conflict and writes nothing, skip commits the other rows,"
                    + " stop those before the first conflict.")
    private RunPolicy.OnConflict action = RunPolicy.OnConflict.ROLLBACK;

    public RunPolicy.OnConflict get() {
        return action;
    }

    /** The advice for a run that wrote nothing because of its conflicts. */
    public String hint() {
        return action == RunPolicy.OnConflict.SKIP ? "" : "--on-conflict skip commits the other rows.";
    }
}
