package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Warning;
import dev.rowkeep.output.Console;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** A command that writes in a transaction, so that a warning can still undo its work. */
public abstract class TransactionCommand extends DatabaseWritingCommand {
    @Option(names = "--strict", order = 702, description = "After a warning, roll back and exit with 1.")
    private boolean strict;

    @Option(
            names = "--allow",
            order = 704,
            paramLabel = "CODE",
            description = "Accept this kind of warning, such as leading-zeros, and do not print it. May be repeated.")
    private List<String> allowed = new ArrayList<>();

    @Override
    public final void configure(Console console) {
        super.configure(console);
        console.warnings()
                .setPolicy(
                        strict,
                        allowed.stream()
                                .flatMap(codes -> Arrays.stream(codes.split(",", -1)))
                                .map(Warning::ofCode)
                                .collect(Collectors.toSet()));
    }
}
