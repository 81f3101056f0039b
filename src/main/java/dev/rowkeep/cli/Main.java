package dev.rowkeep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.sqlite.connect.NativeLibrary;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs the command line with the process's own streams and environment, and exits with its status. */
public final class Main {
    private static final int DEFAULT_WIDTH = 80;
    private static final int LEAST_WIDTH = 40;

    private static final int FIRST_WITHOUT_OLD_LOCALES = 21;

    private Main() {}

    public static void main(String[] arguments) {
        chooseLocaleData();
        // Without the launcher's unpacked library, an early exit could leave a half-unpacked one behind.
        if (System.getProperty("org.sqlite.lib.path") != null && arguments.length > 1) {
            NativeLibrary.preload();
        }
        System.exit(Rowkeep.run(List.of(arguments), context(), optionTable()));
    }

    /** The driver makes a Calendar, for which Java's default locale data takes much longer to load than its older. */
    static void chooseLocaleData() {
        if (Runtime.version().feature() < FIRST_WITHOUT_OLD_LOCALES) {
            System.setProperty("java.locale.providers", "COMPAT");
        }
    }

    static Context context() {
        Map<String, String> environment = System.getenv();
        Console console = new Console(
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                terminal(environment));
        if (console.showsStatus()) {
            Runtime.getRuntime().addShutdownHook(new Thread(console::endStatus)); // For Ctrl-C.
        }
        return new Context(stdin(), console, environment, Path.of(""));
    }

    /** The table in the launcher's cache, or nothing. */
    static String optionTable() {
        try (InputStream table = new FileInputStream(System.getProperty("rowkeep.options", ""))) {
            return new String(table.readAllBytes(), UTF_8);
        } catch (IOException noCache) {
            return "";
        }
    }

    /** Never closed, because stdin may be redirected from the database. See {@link PlainFiles}. */
    private static InputStream stdin() {
        return new FilterInputStream(System.in) {
            @Override
            public void close() {}
        };
    }

    /** Java 17 cannot ask about one stream or about the width, so the launcher passes both in. */
    private static Terminal terminal(Map<String, String> environment) {
        String streams = System.getProperty("rowkeep.terminal", "");
        if (streams.isEmpty() || environment.getOrDefault("TERM", "").equals("dumb")) {
            return Terminal.NONE;
        }
        int width = Integer.getInteger("rowkeep.columns", 0);
        return new Terminal(
                streams.contains("stdin"),
                streams.contains("stdout"),
                streams.contains("stderr"),
                environment.getOrDefault("NO_COLOR", "").isEmpty(),
                width == 0 ? DEFAULT_WIDTH : Math.max(LEAST_WIDTH, width));
    }
}
