package dev.rowkeep.device.adb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.UnaryOperator;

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
}
