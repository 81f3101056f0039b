package dev.rowkeep.sqlite.android;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import java.util.Optional;

/**
 * Ends a statement whose comparisons are about to fill the heap.
 *
 * <p>The driver keeps a JNI reference to both texts of every call of a collation, until the statement yields a row. With
 * the heap full, it would collect garbage at each further call, and never finish. {@link SortKeys} avoids most such
 * statements.
 */
final class HeapGuard {
    private static final String PROBLEM =
            "one statement compared more texts under Android's collations than fit in memory";
    private static final String ADVICE =
            "Allow more memory, as with ROWKEEP_JAVA_OPTIONS=-Xmx16g, or work on fewer rows at a time.";

    private static final int BYTES_PER_CALL = 100;
    private static final int BYTES_BETWEEN_CHECKS = 1 << 20;
    private static final double SHARE_TO_INTERRUPT = 0.75;
    private static final double SHARE_TO_EXIT = 0.9;
    private static final long SHUTDOWN_MILLIS = 1000;
    /** The exit status for a database that cannot be used. */
    private static final int EXIT_STATUS = 5;

    private final Database database;
    private final Notices notices;
    private long bytesSinceCheck;
    private boolean interrupted;

    HeapGuard(Database database, Notices notices) {
        this.database = database;
        this.notices = notices;
    }

    void count(String first, String second) {
        bytesSinceCheck += BYTES_PER_CALL + first.length() + second.length();
        if (bytesSinceCheck < BYTES_BETWEEN_CHECKS) {
            return;
        }
        bytesSinceCheck = 0;
        if (!interrupted && isHeapOver(SHARE_TO_INTERRUPT)) {
            interrupted = true;
            database.interrupt();
        } else if (interrupted && isHeapOver(SHARE_TO_EXIT)) {
            exit();
        }
    }

    /** The failure to report in place of SQLite's "interrupted", if this guard caused that. */
    Optional<SqliteFailure> explain(SqliteFailure failure) {
        if (!interrupted || failure.code() != SqliteFailure.Code.OTHER) {
            return Optional.empty();
        }
        interrupted = false;
        return Optional.of(new SqliteFailure(database.name(), SqliteFailure.Code.OTHER, PROBLEM, ADVICE));
    }

    /**
     * SQLite does not notice an interrupt while it sorts in memory, and an exception cannot pass through it. So the process
     * ends here, and the journal undoes the open transaction. The hook that closes connections would wait for this
     * thread, so the other hooks get a moment and no more.
     */
    private void exit() {
        notices.warn(Warning.SORT_TOO_LARGE, database.name() + ": " + PROBLEM + ", so rowkeep must stop. " + ADVICE);
        new Thread(() -> Runtime.getRuntime().exit(EXIT_STATUS)).start();
        try {
            Thread.sleep(SHUTDOWN_MILLIS);
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
        Runtime.getRuntime().halt(EXIT_STATUS);
    }

    private static boolean isHeapOver(double share) {
        if (heapShare() > share) {
            System.gc(); // Most of it may be garbage.
        }
        return heapShare() > share;
    }

    private static double heapShare() {
        Runtime runtime = Runtime.getRuntime();
        return (double) (runtime.totalMemory() - runtime.freeMemory()) / runtime.maxMemory();
    }
}
