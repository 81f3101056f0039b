package dev.rowkeep.cli.command;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.change.EventPrinter;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.watch.Watch;
import dev.rowkeep.watch.WatchedDatabase;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The pace, the end and the output of a watch. */
public final class WatchOptions {
    private static final double LONGEST_INTERVAL_SECONDS = Duration.ofDays(1).toSeconds();

    @Option(
            names = "--interval",
            order = 100,
            paramLabel = "SECONDS",
            description = "The pause between two looks. Default: 0.2 for a file, 1 for a device.")
    private @Nullable Double interval;

    @Option(names = "--count", order = 110, paramLabel = "N", description = "Stop after N events. Default: at Ctrl-C.")
    private @Nullable Long count;

    @Mixin
    private final FormatOption format = new FormatOption();

    /** Prints the changes of the named tables, or of all, until Ctrl-C or the count. */
    public ExitStatus watch(
            Context context,
            WatchedDatabase database,
            List<String> tables,
            Connector connector,
            Duration defaultInterval) {
        Duration pause = interval(defaultInterval);
        EventPrinter printer = new EventPrinter(context.console(), format.get(), count());
        StopSignals.runUntilSignal(() -> Watch.run(database, tables, connector, pause, printer));
        return ExitStatus.DONE;
    }

    private Duration interval(Duration fallback) {
        if (interval == null) {
            return fallback;
        }
        if (interval.isNaN() || interval <= 0) {
            throw Failure.usage("--interval cannot be " + interval, "Give a number of seconds above 0.");
        }
        return Duration.ofMillis((long) Math.ceil(Math.min(interval, LONGEST_INTERVAL_SECONDS) * 1000));
    }

    private long count() {
        if (count == null && format.get() == Format.JSON) {
            throw Failure.usage(
                    "--format json prints one object, which a watch without --count would never finish",
                    "Use --format jsonl, or add --count N.");
        }
        if (count != null && count < 1) {
            throw Failure.usage("--count cannot be " + count, "Give a number of events, 1 or more.");
        }
        return requireNonNullElse(count, Long.MAX_VALUE);
    }
}
