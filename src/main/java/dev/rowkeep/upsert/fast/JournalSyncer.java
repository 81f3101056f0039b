package dev.rowkeep.upsert.fast;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Has the disk write the rollback journal while the run goes on. SQLite still syncs the journal before it changes the
 * database file, but then has little left to wait for.
 */
final class JournalSyncer implements AutoCloseable {
    private static final long PAUSE_MILLIS = 40;
    private static final long FEWEST_NEW_BYTES = 4 << 20;

    private final Database database;
    private final CountDownLatch stop = new CountDownLatch(1);
    private final CompletableFuture<Optional<IOException>> syncing;

    private JournalSyncer(Database database) {
        this.database = database;
        syncing =
                CompletableFuture.supplyAsync(this::syncAsItGrows, task -> new Thread(task, "journal-syncer").start());
    }

    /** Null if SQLite would not sync a journal either. */
    static @Nullable JournalSyncer start(Database database) {
        return database.integer("PRAGMA main.synchronous") == 0 ? null : new JournalSyncer(database);
    }

    /** Call this before the commit. It throws if a sync has failed, since the system may report that only once. */
    @Override
    public void close() {
        stop.countDown();
        syncing.join().ifPresent(error -> {
            throw Failure.database(
                            "cannot write the journal of " + database.name() + ": " + FileErrors.describe(error),
                            "Check the disk and its free space.")
                    .causedBy(error);
        });
    }

    /** Returns the error of a sync that failed. */
    private Optional<IOException> syncAsItGrows() {

        try {
            long synced = 0;
            while (!stop.await(PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
                long size = SideFile.JOURNAL.sizeBeside(database.file());
                if (size - synced >= FEWEST_NEW_BYTES) {
                    synced = size;
                    PlainFiles.syncJournalOf(database.file());
                }
            }
            return Optional.empty();
        } catch (FileSystemException | InterruptedException leftToSqlite) {
            return Optional.empty(); // The journal could not be opened, as after a rollback.
        } catch (IOException error) {
            return Optional.of(error);
        }
    }
}
