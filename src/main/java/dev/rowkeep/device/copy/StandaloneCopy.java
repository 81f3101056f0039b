package dev.rowkeep.device.copy;

import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.AppFolder;
import dev.rowkeep.device.app.Downloader;
import dev.rowkeep.device.app.Fingerprint;
import dev.rowkeep.device.app.Hash;
import dev.rowkeep.device.app.Progress;
import dev.rowkeep.device.app.RemoteFiles;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/**
 * A private copy of a database that needs no side file.
 *
 * @param fingerprint by SHA-256. A checkpoint writes the same pages whoever runs it, so the same data has the same
 *     fingerprint before and after the app empties its WAL
 */
record StandaloneCopy(Path file, String name, Fingerprint fingerprint) {
    /** A checkpoint writes no rows, so the notes for a writing connection do not apply. */
    private static final Notices IGNORED = new Notices() {
        @Override
        public void note(String message) {}

        @Override
        public void warn(Warning kind, String message) {}
    };

    static final Connector PLAIN = new Connector(Duration.ZERO, Map.of(), () -> {}, IGNORED);

    static StandaloneCopy download(
            AppFolder folder, AppDatabase database, Path file, Progress progress, Duration timeout) throws IOException {
        return ofDownload(folder, database, new Downloader(folder, progress, timeout).download(database, file), file);
    }

    /** The transfer was verified, so a file that cannot be opened is no better on the device, or at a second try. */
    static StandaloneCopy ofDownload(AppFolder folder, AppDatabase database, RemoteFiles files, Path file)
            throws IOException {
        if (!files.exists()) {
            throw folder.noSuch(database);
        }
        try {
            return checkpointed(file, database.address());
        } catch (Failure failure) {
            if (failure instanceof SqliteFailure known && !known.isDamage()) {
                throw failure;
            }
            throw Failure.database(
                            failure.getMessage(),
                            "That is how the device has it. "
                                    + ShellCommand.inline("adb pull --raw", database.address())
                                    + " copies it unopened.\n"
                                    + "`rowkeep recover` can then save the rows of a damaged file. rowkeep cannot decrypt.")
                    .causedBy(failure);
        }
    }

    /** Moves the rows of a WAL into the file, or undoes an unfinished transaction. Unlike VACUUM, it keeps all rowids. */
    static StandaloneCopy checkpointed(Path file, String name) throws IOException {
        if (SideFile.WAL.existsBeside(file) || SideFile.JOURNAL.existsBeside(file)) {
            try (Database database = PLAIN.open(file, Access.WRITE, name)) {
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)");
            }
            removeSideFiles(file);
        }
        DatabaseFile.check(file, name);
        return new StandaloneCopy(file, name, Hash.SHA256.of(file));
    }

    /** The same file, changed so that Android rebuilds its LOCALIZED indexes if their order could differ there. */
    StandaloneCopy withReindexRequest() throws IOException {
        boolean changed;
        try (Database database = PLAIN.open(file, Access.WRITE, name)) {
            changed = AndroidSqlite.of(database).requestDeviceReindex();
        }
        return changed ? checkpointed(file, name) : this;
    }

    static void removeSideFiles(Path file) throws IOException {
        for (SideFile side : SideFile.values()) {
            Files.deleteIfExists(side.beside(file));
        }
    }

    Database open(Connector connector) {
        return connector.open(file, Access.READ, name);
    }
}
