package dev.rowkeep.device.copy;

import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.AppFolder;
import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.sqlite.file.ScratchFile;
import dev.rowkeep.watch.WatchedDatabase;
import java.nio.file.Path;
import java.time.Duration;

/** An app's database as {@code watch} follows it: copied only after its files have changed, and with the app left running. */
public final class LiveDatabase implements WatchedDatabase {
    private final AppDatabase database;
    private final AppFolder folder;
    private final Duration timeout;

    /** The timeout is how long one copy keeps trying while the app writes. */
    public LiveDatabase(RemoteDatabase remote, Duration timeout) {
        this.database = remote.database();
        this.folder = remote.folder();
        this.timeout = timeout;
    }

    @Override
    public String name() {
        return database.address();
    }

    @Override
    public Object stamp() {
        return folder.readStamp(database);
    }

    @Override
    public void copyTo(Path file) {
        ScratchFile.run(() -> StandaloneCopy.download(folder, database, file, (bytes, total) -> {}, timeout));
    }
}
