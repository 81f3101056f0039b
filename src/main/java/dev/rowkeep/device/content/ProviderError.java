package dev.rowkeep.device.content;

import dev.rowkeep.device.adb.Shell;
import dev.rowkeep.failure.Failure;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A complaint from a provider or from the {@code content} command, which exits with 0 all the same. */
final class ProviderError extends Failure {
    public static final String SEE_LOG = "`adb logcat` may show why.";

    private static final long serialVersionUID = 1L;
    private static final Pattern EXCEPTION =
            Pattern.compile("Error while accessing provider:.*\\R+(?:[\\w$]+\\.)*([\\w$]+):? ?(.*)");
    private static final Pattern BAD_ARGUMENT = Pattern.compile("(?m)^\\[ERROR] (.*)");

    private static final Pattern UNKNOWN_COLUMN =
            Pattern.compile("(?:no such column:|Invalid column:?) \"?([\\p{L}\\p{N}_$]+)");

    private final String exception;
    private final String detail;

    private ProviderError(String message, String advice, String exception, String detail) {
        super(Kind.DEVICE, message, advice);
        this.exception = exception;
        this.detail = detail;
    }

    /** Provider failures come on stderr, perhaps after some rows. Bad arguments come on stdout, after the usage. */
    static void throwIfAny(ContentUri uri, String stdout, Shell.Reply reply) {
        Matcher thrown = EXCEPTION.matcher(reply.stderr());
        if (thrown.find()) {
            throw explain(uri, thrown.group(1), thrown.group(2));
        }
        Matcher refused = BAD_ARGUMENT.matcher(stdout);
        if (!stdout.startsWith("Row: ") && refused.find()) {
            throw Failure.device(
                    "the device's content command refused: " + refused.group(1),
                    "Its Android version may be too old for this. `content type` needs Android 8.");
        }
        if (reply.status() != 0) {
            throw new ProviderError(
                    "the device's content command failed: " + reply.reason(), SEE_LOG, "", reply.reason());
        }
    }

    /** The simple name of the exception's class. */
    String exception() {
        return exception;
    }

    String detail() {
        return detail;
    }

    /** Whether the request was too large for one command line, or for Binder. */
    boolean isTooLarge() {
        return exception.equals("TransactionTooLargeException")
                || (exception.isEmpty() && detail.contains("Argument list too long"));
    }

    /** The column that SQLite, or the provider's own list of columns, does not know. */
    Optional<String> findUnknownColumn() {
        return UNKNOWN_COLUMN.matcher(detail).results().findFirst().map(match -> match.group(1));
    }

    private static Failure explain(ContentUri uri, String exception, String detail) {
        if (detail.startsWith("Could not find provider")) {
            return Failure.device(
                    "the device has no provider " + uri.authority(),
                    "Check the authority and --user, and that the app is installed.");
        }
        if (exception.equals("SecurityException")) {
            return Failure.device(
                    uri.authority() + " denies access: " + detail,
                    "The shell reaches only exported providers. Try --root, or for a debuggable app `rowkeep adb pull`.");
        }
        if (exception.equals("DeadObjectException")) {
            return Failure.device("the app behind " + uri.authority() + " ended during the call", SEE_LOG);
        }
        return new ProviderError(
                uri + ": the provider threw " + exception + (detail.isEmpty() ? "" : ": " + detail),
                "Check the path, the column names and the SQL against what the provider offers.",
                exception,
                detail);
    }
}
