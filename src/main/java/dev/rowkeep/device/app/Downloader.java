package dev.rowkeep.device.app;

import dev.rowkeep.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Copies the files of a database as they all were at one moment, without stopping the app.
 *
 * @param timeout how long to keep trying while the app writes
 */
public record Downloader(AppFolder folder, Progress progress, Duration timeout) {
    private static final int LEAST_ROUNDS = 3;
    private static final int MOST_DAMAGED_ROUNDS = 3;

    /**
     * Hashes the device's files and fetches those that differ from the local ones, until none does. The last round of
     * hashes verifies each transfer, and shows that nothing changed between them. A large file beside a busy WAL is
     * fetched only once.
     */
    public RemoteFiles download(AppDatabase database, Path target) throws IOException {
        long start = System.nanoTime();
        Map<DatabaseFilePart, Fingerprint> local = new EnumMap<>(DatabaseFilePart.class);
        RemoteFiles state = folder.readState(database);
        int damaged = 0;
        for (int round = 1; state.exists() && !local.equals(state.parts()); round++) {
            if (damaged == MOST_DAMAGED_ROUNDS) {
                throw Failure.device(
                        database.address() + " keeps arriving damaged: its size or hash differs from the device's",
                        "Try another cable or port.");
            }
            if (round > LEAST_ROUNDS && damaged == 0 && System.nanoTime() - start > timeout.toNanos()) {
                throw Failure.device(
                        database.address() + " keeps changing: the app is writing to it",
                        folder.processes().wasStopped()
                                ? "Something starts the app again. Stop that too, or try for longer with --timeout."
                                : "Use `rowkeep adb pull --stop-app`, or try for longer with --timeout.");
            }
            fetch(database, state, local, target);
            RemoteFiles after = folder.readState(database);
            damaged = after.equals(state) ? damaged + 1 : 0;
            if (damaged > 0 && !local.equals(after.parts())) {
                folder.transfer().fallBackToBase64();
            }
            state = after;
            dropVanished(state, local, target);
        }
        return state;
    }

    private void fetch(AppDatabase database, RemoteFiles state, Map<DatabaseFilePart, Fingerprint> local, Path target)
            throws IOException {
        // The side files change most often, so they are fetched last.
        for (DatabaseFilePart part : List.of(DatabaseFilePart.MAIN, DatabaseFilePart.JOURNAL, DatabaseFilePart.WAL)) {
            Fingerprint wanted = state.parts().get(part);
            if (wanted != null && !wanted.equals(local.get(part))) {
                folder.transfer().download(database, part, wanted.size(), part.of(target), progress);
                local.put(part, folder.hash().of(part.of(target)));
            }
        }
    }

    private static void dropVanished(RemoteFiles state, Map<DatabaseFilePart, Fingerprint> local, Path target)
            throws IOException {
        for (DatabaseFilePart part : DatabaseFilePart.values()) {
            if (!state.parts().containsKey(part) && local.remove(part) != null) {
                Files.delete(part.of(target));
            }
        }
    }
}
