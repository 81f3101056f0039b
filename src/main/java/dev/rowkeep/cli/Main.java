package dev.rowkeep.cli;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.start.Arguments;
import dev.rowkeep.cli.start.StandardStreams;
import dev.rowkeep.cli.start.StartUpCache;
import dev.rowkeep.cli.start.WindowsArguments;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.OperatingSystem;
import dev.rowkeep.output.Console;
import dev.rowkeep.sqlite.connect.NativeLibrary;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Runs the command line with the process's own streams and environment, and exits with its status. */
public final class Main {
    private static final int FIRST_WITHOUT_OLD_LOCALES = 21;

    /** rowkeep.cmd turns this back into 1. It takes a 1 to be Java's own, which means that Java could not start. */
    private static final int CONFLICTS_FOR_LAUNCHER = 101;

    private Main() {}

    public static void main(String[] arguments) {
        chooseLocale();
        String optionTable = StartUpCache.open();
        // Without the cache's unpacked library, an early exit could leave a half-unpacked one behind.
        if (!optionTable.isEmpty() && (arguments.length > 1 || OperatingSystem.IS_WINDOWS)) {
            NativeLibrary.preload();
        }
        Context context = context();
        int status = run(List.of(arguments), context, optionTable);
        boolean isAmbiguous = OperatingSystem.IS_WINDOWS
                && status == ExitStatus.CONFLICTS.code()
                && WindowsArguments.comeFromLauncher(context.environment());
        System.exit(isAmbiguous ? CONFLICTS_FOR_LAUNCHER : status);
    }

    /** Numbers are printed alike for every user. */
    static void chooseLocale() {
        Locale.setDefault(Locale.ENGLISH);
        // The driver makes a Calendar, for which Java's default locale data takes much longer to load than its older.
        if (Runtime.version().feature() < FIRST_WITHOUT_OLD_LOCALES) {
            System.setProperty("java.locale.providers", "COMPAT");
        }
    }

    static Context context() {
        Map<String, String> environment = System.getenv();
        StandardStreams streams = StandardStreams.open(environment);
        Console console = new Console(streams.out(), streams.err(), streams.terminal());
        if (console.showsStatus()) {
            Runtime.getRuntime().addShutdownHook(new Thread(console::endStatus)); // For Ctrl-C.
        }
        return new Context(streams.in(), console, environment, Path.of(""));
    }

    private static int run(List<String> arguments, Context context, String optionTable) {
        try {
            return Rowkeep.run(Arguments.asTyped(arguments, context.environment()), context, optionTable);
        } catch (Failure damaged) {
            context.console().error(damaged.getMessage(), damaged.advice());
            return ExitStatus.of(damaged).code();
        }
    }
}
