package dev.rowkeep.cli.shared;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.Console;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Connector;
import dev.rowkeep.sqlite.Database;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options of every command that opens a database. */
public final class DatabaseOptions {
    private static final double LONGEST_WAIT_SECONDS = Duration.ofDays(365).toSeconds();

    @Option(
            names = "--timeout",
            order = 800,
            paramLabel = "SECONDS",
            description = "How long to wait for a lock. Default: 10.")
    private double timeout = 10;

    @Option(
            names = "--pragma",
            order = 810,
            paramLabel = "NAME=VALUE",
            description = "Set a pragma for this connection alone, such as foreign_keys=off.")
    private Map<String, String> pragmas = new LinkedHashMap<>();

    /** Opens the database that an argument names. */
    public Database open(Context context, String argument, Access access) {
        return connector(context).open(context.path(argument), access, argument);
    }

    public Connector connector(Context context) {
        if (Double.isNaN(timeout) || timeout < 0) {
            throw Failure.usage("--timeout cannot be " + timeout, "Give a number of seconds, or 0 not to wait.");
        }
        Console console = context.console();
        Runnable notice = () -> {
            if (console.showsStatus()) {
                console.note("waiting for another program to release the database");
            }
        };
        Duration wait = Duration.ofMillis(Math.round(Math.min(timeout, LONGEST_WAIT_SECONDS) * 1000));
        return new Connector(wait, pragmas, notice, console);
    }
}
