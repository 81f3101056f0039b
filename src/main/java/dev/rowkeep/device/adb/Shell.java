package dev.rowkeep.device.adb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs scripts on a device through {@code adb shell -T}, the one form that keeps stderr apart and uses no terminal.
 *
 * <p>Scripts travel on stdin. So users' text is quoted only once, however many shells lie between, and never meets the
 * host's rules for command lines.
 */
public final class Shell {
    private final Adb adb;
    private final String serial;
    private final UnaryOperator<String> launcher;

    /** Writes the standard input of a command on the device. */
    @FunctionalInterface
    public interface Input {
        void writeTo(OutputStream stdin) throws IOException;
    }

    /** The status and output of a script that ran to its end. */
    public record Reply(int status, String stdout, String stderr) {
        /** Why the script failed, in one line. */
        public String reason() {
            return stderr.strip().lines().findFirst().orElse("exit status " + status);
        }

        /** This reply, or a failure that says what could not be done. */
        public Reply orFail(String action) {
            if (status == 0) {
                return this;
            }
            if (stderr.contains("No space left") || stderr.contains("uota exceeded")) {
                throw Failure.device(
                        "cannot " + action + ": the device is full (no space left)",
                        "Free some space on it, and try again.");
            }
            throw Failure.device(
                    "cannot " + action + ": " + reason(),
                    "Check that the device is unlocked and not full, and try again.");
        }
    }

    Shell(Adb adb, String serial, UnaryOperator<String> launcher) {
        this.adb = adb;
        this.serial = serial;
        this.launcher = launcher;
    }

    /** Quotes text for the device's shell. All text in a script goes through this. */
    public static String quote(String word) {
        return "'" + word.replace("'", "'\\''") + "'";
    }

    /** A line that sets a shell variable. */
    public static String assign(String variable, String value) {
        return variable + "=" + quote(value) + "\n";
    }

    /** Runs a script whose output is small. */
    public Reply run(String script) {
        ByteArrayOutputStream stdout = new ByteArrayOutputStream();
        Reply reply = run(script, stdout);
        return new Reply(reply.status(), stdout.toString(UTF_8), reply.stderr());
    }

    /** Runs a script and streams its output, which the reply then lacks. */
    public Reply run(String script, OutputStream stdout) {
        // The shell reads up to the closing parenthesis before it starts, so a script that is cut off does nothing.
        String whole = "(\n" + script + "\n) </dev/null\n" + EndMarker.COMMAND + "\n";
        return call("sh", stdin -> stdin.write(whole.getBytes(UTF_8)), stdout);
    }

    /** Runs a command that reads the payload. It goes on adb's command line: plain ASCII, with no double quote. */
    public Reply feed(String command, Input payload) {
        return call(command + "; " + EndMarker.COMMAND, payload, OutputStream.nullOutputStream());
    }

    /** A shell inside this one, which starts each program in the given way. */
    Shell through(UnaryOperator<String> inner) {
        return new Shell(adb, serial, program -> launcher.apply(inner.apply(program)));
    }

    private Reply call(String program, Input stdin, OutputStream stdout) {
        EndMarker marker = new EndMarker(stdout);
        AdbCall.Result result =
                new AdbCall(adb).run(List.of("-s", serial, "shell", "-T", launcher.apply(program)), stdin, marker);
        int status = marker.finish().orElseThrow(() -> AdbErrors.explain(result));
        return new Reply(status, "", result.stderr());
    }

    /**
     * Passes a script's output on, except for the line with which the script reports its status. adb's own status will
     * not do: older releases exit with 0 when the device vanishes.
     */
    private static final class EndMarker extends OutputStream {
        static final String COMMAND = "echo rowkeep-end=$?";

        private static final Pattern LINE = Pattern.compile("rowkeep-end=(\\d{1,3})\\r*\\n\\z");
        private static final int HELD_BYTES = 32;

        private final OutputStream target;
        private byte[] held = new byte[0];

        EndMarker(OutputStream target) {
            this.target = target;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            byte[] joined = Arrays.copyOf(held, held.length + length);
            System.arraycopy(bytes, offset, joined, held.length, length);
            int passed = Math.max(0, joined.length - HELD_BYTES);
            target.write(joined, 0, passed);
            held = Arrays.copyOfRange(joined, passed, joined.length);
        }

        /** Passes on the rest, and gives the script's status; empty if the output broke off. */
        OptionalInt finish() {
            Matcher line = LINE.matcher(new String(held, StandardCharsets.ISO_8859_1));
            if (!line.find()) {
                return OptionalInt.empty();
            }
            try {
                target.write(held, 0, line.start());
                return OptionalInt.of(Integer.parseInt(line.group(1)));
            } catch (IOException error) {
                throw new UncheckedIOException(error);
            }
        }
    }
}
