package dev.rowkeep.upsert.run;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.write.model.Listener;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Commits a run, at once or in steps between which other programs may write. In a dry run it commits nothing. */
public final class Committer {
    /** SQLite's own busy handler looks again every 100 ms, so a shorter pause would seldom let a waiting writer in. */
    private static final long PAUSE_MILLIS = 110;

    private static final long NANOS_BETWEEN_PAUSES = TimeUnit.MILLISECONDS.toNanos(400);

    private final Database database;
    private final Transaction transaction;
    private final boolean dryRun;
    private final Listener listener;
    private final List<Runnable> afterExternalWrite = new ArrayList<>();
    private boolean open = true;
    private long schemaVersion;
    private long dataVersion;
    private long lastPause = System.nanoTime();

    public Committer(Database database, Transaction transaction, boolean dryRun, Listener listener) {
        this.listener = listener;

        this.database = database;
        this.transaction = transaction;
        this.dryRun = dryRun;
    }

    /** Adds an action for when another program turns out to have written between two steps. */
    public void onExternalWrite(Runnable action) {
        afterExternalWrite.add(action);
    }

    void publishRejects() {
        listener.publishRejects();
    }

    /** The check runs first, in a dry run too, and throws to prevent the commit. */
    void commit(Runnable check) {
        if (open) {
            check.run();
        }
        publishRejects();
        if (open && !dryRun) {
            readVersions();
            listener.beforeCommit();
            transaction.commit();
            open = false;
            listener.afterCommit();
        }
    }

    void beginIfCommitted() {
        if (open) {
            return;
        }
        if (System.nanoTime() - lastPause > NANOS_BETWEEN_PAUSES) {
            pause();
            lastPause = System.nanoTime();
        }
        transaction.beginAgain();
        open = true;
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
            if (failure.code() != SqliteFailure.Code.LOCKED) {
                throw failure;
            }
            readVersions();
            if (!transaction.waitForWriteLock(reliesOnReads)) {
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
                    "another program changed the schema of " + database.name() + " during the run",
                    "Run the command again.");
        }
        if (pragma("data_version") != dataVersion) {
            afterExternalWrite.forEach(Runnable::run);
        }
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
