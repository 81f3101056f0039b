package dev.rowkeep.cli.option;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.write.model.RunPolicy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that decide what is committed. */
public final class RunOptions {

    @Mixin
    private final MissingOptions missingRows = new MissingOptions();

    @Option(
            names = "--commit-every",
            order = 710,
            paramLabel = "N",
            description = "Commit after every N rows, and let other writers in between.")
    private @Nullable Long commitEvery;

    @Option(
            names = "--lock",
            order = 720,
            paramLabel = "MODE",
            description = "How the transaction begins: immediate (default), exclusive or deferred.")
    private Transaction.Lock lock = Transaction.Lock.IMMEDIATE;

    public RunPolicy policy(RunPolicy.OnConflict onConflict, boolean dryRun) {
        if (commitEvery != null && commitEvery < 1) {
            throw Failure.usage("--commit-every cannot be " + commitEvery, "Give a number of rows, such as 10000.");
        }
        return new RunPolicy(
                onConflict, missingRows.policy(commitEvery != null), requireNonNullElse(commitEvery, 0L), dryRun);
    }

    public Transaction.Lock lock() {
        return lock;
    }
}
