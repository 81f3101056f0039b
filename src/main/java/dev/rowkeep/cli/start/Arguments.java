package dev.rowkeep.cli.start;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.OperatingSystem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The arguments as the user typed them. One that was damaged on its way is refused, so that it is never stored. */
public final class Arguments {
    /** What Java makes of bytes that the locale's encoding does not have. */
    private static final char REPLACEMENT = '\uFFFD';

    private Arguments() {}

    /** @param received what {@code main} was given */
    public static List<String> asTyped(List<String> received, Map<String, String> environment) {
        if (OperatingSystem.IS_WINDOWS) {
            return WindowsArguments.asTyped(received, environment);
        }
        for (String argument : received) {
            if (argument.indexOf(REPLACEMENT) >= 0 && !arrivedAsUtf8()) {
                throw Failure.usage(
                        "the argument " + argument + " arrived damaged",
                        "Pass it as UTF-8, in a UTF-8 locale, or put its option in a file for --options.");
            }
        }
        return received;
    }

    /** The user may mean the replacement character itself, as in a search for damaged text. Only Linux can tell. */
    private static boolean arrivedAsUtf8() {
        try {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(Files.readAllBytes(Path.of("/proc/self/cmdline"))));
            return UTF_8.name().equals(System.getProperty("sun.jnu.encoding"));
        } catch (IOException invalidOrUnknown) {
            return false;
        }
    }
}
