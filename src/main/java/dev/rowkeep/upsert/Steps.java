package dev.rowkeep.upsert;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import java.util.concurrent.TimeUnit;

/** Commits a run, at once or in steps between which other programs may write. A dry run only goes through the motions. */
final class Steps {
    /** SQLite's own busy handler looks again every 100 ms, so a shorter pause would seldom let a waiting writer in. */
    private static final long PAUSE_MILLIS = 110;

    private static final long NANOS_BETWEEN_PAUSES = TimeUnit.MILLISECONDS.toNanos(400);

    private final Database database;
    private final Transaction transaction;
    private final boolean dryRun;
    private boolean open = true;
    private long schemaVersion;
    private long dataVersion;
    private long lastPause = System.nanoTime();

    Steps(Database database, Transaction transaction, boolean dryRun) {
        this.database = database;
        this.transaction = transaction;
        this.dryRun = dryRun;
    }

    void commit() {
        if (open && !dryRun) {
            schemaVersion = pragma("schema_version");
            dataVersion = pragma("data_version");
            transaction.commit();
            open = false;
        }
    }

    /** Opens the next step if need be. Returns whether another program has written since the last one. */
    boolean resume() {
        if (open) {
            return false;
        }
        if (System.nanoTime() - lastPause > NANOS_BETWEEN_PAUSES) {
            pause();
            lastPause = System.nanoTime();
        }
        transaction.beginAgain();
        open = true;
        if (pragma("schema_version") != schemaVersion) {
            throw Failure.database(
                    "another program changed the schema of " + database.name() + " between two steps",
                    "Run the command again.");
        }
        return pragma("data_version") != dataVersion;
    }

    private long pragma(String name) {
        return database.integer("PRAGMA main." + name);
    }

    private static void pause() {
        try {
            Thread.sleep(PAUSE_MILLIS);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }
}
