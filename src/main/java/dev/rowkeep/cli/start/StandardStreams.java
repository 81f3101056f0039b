package dev.rowkeep.cli.start;

import dev.rowkeep.failure.OperatingSystem;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;

/** The process's own streams, and which of them are a terminal. */
public record StandardStreams(InputStream in, OutputStream out, OutputStream err, Terminal terminal) {
    private static final int DEFAULT_WIDTH = 80;
    private static final int LEAST_WIDTH = 40;

    public static StandardStreams open(Map<String, String> environment) {
        boolean colour = environment.getOrDefault("NO_COLOR", "").isEmpty();
        if (OperatingSystem.IS_WINDOWS && Kernel32.isAvailable()) {
            return WindowsConsole.open(stdin(), colour);
        }
        return new StandardStreams(
                stdin(),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                environment.getOrDefault("TERM", "").equals("dumb") ? Terminal.NONE : launchersTerminal(colour));
    }

    /** @param columns 0 if they are unknown */
    static int usableWidth(int columns) {
        return columns == 0 ? DEFAULT_WIDTH : Math.max(LEAST_WIDTH, columns);
    }

    /** Never closed, because stdin may be redirected from the database. See {@link PlainFiles}. */
    private static InputStream stdin() {
        return new FilterInputStream(System.in) {
            @Override
            public void close() {}
        };
    }

    /** Java 17 cannot ask about one stream or about the width, so the launcher passes both in. */
    private static Terminal launchersTerminal(boolean colour) {
        String streams = System.getProperty("rowkeep.terminal", "");
        return streams.isEmpty()
                ? Terminal.NONE
                : new Terminal(
                        streams.contains("stdin"),
                        streams.contains("stdout"),
                        streams.contains("stderr"),
                        colour,
                        usableWidth(Integer.getInteger("rowkeep.columns", 0)));
    }
}
