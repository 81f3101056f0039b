package dev.rowkeep.upsert;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.write.WriteRun;
import java.util.concurrent.TimeUnit;

/** Lets other programs write during a run: between the commits of {@code --commit-every}, and before a deferred lock. */
final class PartialCommits {
    /** SQLite's own busy handler looks again every 100 ms, so a shorter pause would seldom let a waiting writer in. */
    private static final long PAUSE_MILLIS = 110;

    private static final long NANOS_BETWEEN_PAUSES = TimeUnit.MILLISECONDS.toNanos(400);

    private final WriteRun run;
    private final Runnable afterExternalWrite;
    private long schemaVersion;
    private long dataVersion;
    private long lastPause = System.nanoTime();

    /** @param afterExternalWrite runs when another program turns out to have written */
    PartialCommits(WriteRun run, Runnable afterExternalWrite) {
        this.run = run;
        this.afterExternalWrite = afterExternalWrite;
    }

    void commit() {
        readVersions();
        run.commitSoFar();
    }

    void beginIfCommitted() {
        if (run.isOpen()) {
            return;
        }
        if (System.nanoTime() - lastPause > NANOS_BETWEEN_PAUSES) {
            pause();
            lastPause = System.nanoTime();
        }
        run.beginAgain();
        catchUp();
    }

    /**
     * Runs what may be the transaction's first write. In a deferred transaction that write may find the database locked.
     *
     * @param reliesOnReads whether an outcome already rests on what the transaction has read
     */
    void firstWrite(boolean reliesOnReads, Runnable write) {
        try {
            write.run();
        } catch (SqliteFailure failure) {
            failure.require(SqliteFailure.Code.LOCKED);
            readVersions();
            if (!run.transaction().waitForWriteLock(reliesOnReads)) {
                throw failure;
            }
            catchUp();
            write.run();
        }
    }

    private void readVersions() {
        schemaVersion = pragma("schema_version");
        dataVersion = pragma("data_version");
    }

    private void catchUp() {
        if (pragma("schema_version") != schemaVersion) {
            throw Failure.database(
                    "another program changed the schema of " + run.database().name() + " during the run",
                    "Run the command again.");
        }
        if (pragma("data_version") != dataVersion) {
            afterExternalWrite.run();
        }
    }

    private long pragma(String name) {
        return run.database().integer("PRAGMA main." + name);
    }

    private static void pause() {
        try {
            Thread.sleep(PAUSE_MILLIS);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }
}
