package dev.rowkeep.cli.option;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.write.model.RowLimit;
import dev.rowkeep.write.model.RunPolicy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that decide what is committed. */
public final class RunOptions {

    @Mixin
    private final MissingOptions missingRows = new MissingOptions();

    @Option(
            names = "--defer-unique",
            order = 152,
            description = "Let unique values move between rows: judge the other keys by the table's final state.")
    private boolean defersUnique;

    @Option(
            names = "--max-update",
            order = 155,
            paramLabel = "N|N%",
            description = "Write nothing if more rows than this would be updated.")
    private List<String> maxUpdate = new ArrayList<>();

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
        if (commitEvery != null && !maxUpdate.isEmpty()) {
            throw Failure.usage(
                    "--max-update cannot go with --commit-every",
                    "The first rows would be committed before all are counted. Leave one of the two out.");
        }
        if (defersUnique && (commitEvery != null || onConflict == RunPolicy.OnConflict.STOP)) {
            throw Failure.usage(
                    "--defer-unique cannot go with " + (commitEvery == null ? "--on-conflict stop" : "--commit-every"),
                    "It needs the whole input before it can commit. Leave one of the two out.");
        }
        return new RunPolicy(
                onConflict,
                missingRows.policy(commitEvery != null),
                RowLimit.parse("--max-update", maxUpdate),
                defersUnique,
                requireNonNullElse(commitEvery, 0L),
                dryRun);
    }

    public Transaction.Lock lock() {
        return lock;
    }
}
