package dev.rowkeep.output;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.failure.Warnings;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/**
 * Stdout for results and stderr for the rest, both in UTF-8. Writing never throws, so a reader that goes away cannot
 * change what a command commits; a command that streams asks {@link #isBroken()} instead.
 */
public final class Console implements Notices {
    private static final String ERASE_LINE = "\r\u001b[K";

    private final NonThrowingStream stdout;
    private final NonThrowingStream stderr;
    private final Terminal terminal;
    private final Style stderrStyle;
    private final Warnings warnings = new Warnings();
    private volatile String prefix = "";
    private boolean quiet;
    private boolean debug;
    private boolean statusShown;
    private boolean statusEnded;

    public Console(OutputStream stdout, OutputStream stderr, Terminal terminal) {
        this.stdout = new NonThrowingStream(stdout);
        this.stderr = new NonThrowingStream(stderr);
        this.terminal = terminal;
        this.stderrStyle = new Style(terminal.stderr() && terminal.colour());
    }

    public void setQuiet(boolean quiet) {
        this.quiet = quiet;
    }

    public void setDebug(boolean debug) {
        this.debug = debug;
    }

    /** Has the notes and warnings from now on begin with this text, such as a line of a batch. */
    public void setPrefix(String prefix) {
        this.prefix = prefix;
    }

    public boolean isQuiet() {
        return quiet;
    }

    public Warnings warnings() {
        return warnings;
    }

    public Terminal terminal() {
        return terminal;
    }

    /** The colours for stdout. */
    public Style style() {
        return new Style(terminal.stdout() && terminal.colour());
    }

    /** Stdout, buffered. Closing it only flushes. */
    public OutputStream out() {
        return stdout;
    }

    /** Prints a line of the result as it is. Pass users' text through {@link Display#escape} first. */
    public void println(String line) {
        stdout.write(line);
        stdout.write('\n');
    }

    public void println() {
        stdout.write('\n');
    }

    /** Like {@link #println(String)}, with the text broken between words to fit the terminal. */
    public void printWrapped(String text) {
        printWrapped("", text);
    }

    public void printWrapped(String indent, String text) {
        Display.wrap(text, terminal.width() - indent.length()).forEach(line -> println(indent + line));
    }

    /** Prints part of the result that is already in UTF-8. */
    public void print(byte[] bytes) {
        stdout.write(bytes, 0, bytes.length);
    }

    /** Keeps what is printed to stdout from now on, until {@link #releaseOutput}. */
    public void holdOutput() {
        stdout.hold();
    }

    /** Prints or drops what was held back. */
    public void releaseOutput(boolean print) {
        stdout.release(print);
    }

    public void flush() {
        stdout.flush();
    }

    /** Whether a write to stdout has failed, most often because the reader closed the pipe. */
    public boolean isBroken() {
        return findWriteError().isPresent();
    }

    public Optional<IOException> findWriteError() {
        return stdout.findError();
    }

    @Override
    public void note(String message) {
        if (!quiet) {
            printToStderr(stderrStyle.cyan("note: ") + Display.escape(prefix + message));
        }
    }

    @Override
    public void warn(Warning kind, String message) {
        if (warnings.add(kind, prefix + message)) {
            printToStderr(stderrStyle.yellow("warning: ") + Display.escape(prefix + message));
        }
    }

    @Override
    public void refuseIfStrict() {
        warnings.refuseIfStrict();
    }

    @Override
    public void debug(String message) {
        if (debug) {
            printToStderr(stderrStyle.dim("debug: ") + Display.escape(message));
        }
    }

    /** Prints an error. Each line of the advice stands below it. */
    public void error(String message, String advice) {
        flush();
        printToStderr(stderrStyle.red("error: ") + Display.escape(message));
        advice.lines().forEach(line -> printToStderr("  " + Display.escape(line)));
    }

    /** Whether stderr is a terminal that may show a status line, such as a progress bar. */
    public boolean showsStatus() {
        return terminal.stderr() && !quiet;
    }

    /** Replaces the status line. The next note, warning or error erases it, and so does an empty status. */
    public synchronized void status(String line) {
        if (showsStatus() && !statusEnded && (statusShown || !line.isEmpty())) {
            stderr.write(ERASE_LINE + Display.clip(Display.escape(line), terminal.width() - 1));
            stderr.flush();
            statusShown = !line.isEmpty();
        }
    }

    /** Erases the status line for good, though another thread may still be at work. */
    public synchronized void endStatus() {
        status("");
        statusEnded = true;
    }

    private synchronized void printToStderr(String line) {
        status("");
        stderr.write(line + "\n");
        stderr.flush();
    }
}
