package dev.rowkeep.device.copy;

import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.AppFolder;
import dev.rowkeep.device.app.Fingerprint;
import dev.rowkeep.device.app.Part;
import dev.rowkeep.device.app.Progress;
import dev.rowkeep.device.app.RemoteFiles;
import dev.rowkeep.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Copies the files of a database as they all were at one moment, without stopping the app. */
final class Downloader {
    private static final int LEAST_ROUNDS = 3;
    private static final int MOST_DAMAGED_ROUNDS = 3;

    private final AppFolder folder;
    private final Progress progress;
    private final Duration timeout;

    /** The timeout is how long to keep trying while the app writes. */
    Downloader(AppFolder folder, Progress progress, Duration timeout) {
        this.folder = folder;
        this.progress = progress;
        this.timeout = timeout;
    }

    /**
     * Looks at the device's files and fetches those that differ from ours, until none does. That last look verifies each
     * transfer, and shows that nothing changed between them. A large file beside a busy WAL is fetched only once.
     */
    RemoteFiles download(AppDatabase database, Path target) throws IOException {
        long start = System.nanoTime();
        Map<Part, Fingerprint> held = new EnumMap<>(Part.class);
        RemoteFiles state = folder.look(database);
        int damaged = 0;
        for (int round = 1; state.exists() && !held.equals(state.parts()); round++) {
            if (damaged == MOST_DAMAGED_ROUNDS) {
                throw Failure.device(
                        database.address() + " keeps arriving damaged: its size or hash differs from the device's",
                        "Try another cable or port.");
            }
            if (round > LEAST_ROUNDS && damaged == 0 && System.nanoTime() - start > timeout.toNanos()) {
                throw Failure.device(
                        database.address() + " keeps changing: the app is writing to it",
                        "Use `rowkeep adb pull --stop-app`, or try for longer with --timeout.");
            }
            fetch(database, state, held, target);
            RemoteFiles after = folder.look(database);
            damaged = after.equals(state) ? damaged + 1 : 0;
            state = after;
            dropVanished(state, held, target);
        }
        return state;
    }

    private void fetch(AppDatabase database, RemoteFiles state, Map<Part, Fingerprint> held, Path target)
            throws IOException {
        // The side files change most often, so they are fetched last.
        for (Part part : List.of(Part.MAIN, Part.JOURNAL, Part.WAL)) {
            Fingerprint wanted = state.parts().get(part);
            if (wanted != null && !wanted.equals(held.get(part))) {
                folder.transfer(progress).download(database, part, wanted.size(), part.of(target));
                held.put(part, folder.hash().of(part.of(target)));
            }
        }
    }

    private static void dropVanished(RemoteFiles state, Map<Part, Fingerprint> held, Path target) throws IOException {
        for (Part part : Part.values()) {
            if (!state.parts().containsKey(part) && held.remove(part) != null) {
                Files.delete(part.of(target));
            }
        }
    }
}
