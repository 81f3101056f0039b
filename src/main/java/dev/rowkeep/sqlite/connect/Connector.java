package dev.rowkeep.sqlite.connect;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.android.AndroidMode;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.FoundFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Opens database files.
 *
 * @param pragmas settings for the connection alone, by name
 * @param onLongWait called once if a lock is held for a noticeable time
 */
public record Connector(
        Duration timeout,
        Map<String, String> pragmas,
        List<Extension> extensions,
        AndroidMode android,
        Runnable onLongWait,
        Notices notices) {
    public Connector(Duration timeout, Map<String, String> pragmas, Runnable onLongWait, Notices notices) {
        this(timeout, pragmas, List.of(), AndroidMode.AUTO, onLongWait, notices);
    }

    /** For rowkeep's own copies of a database, to which the user's pragmas must not apply. */
    public Connector withoutPragmas() {
        return new Connector(timeout, Map.of(), extensions, android, onLongWait, notices);
    }

    /** Fails as opening any file would, if a pragma is wrong. */
    public void checkPragmas() {
        new ConnectionSettings(pragmas);
    }

    public Database open(Path file, Access access) {
        return open(file, access, file.toString());
    }

    /** Opens a file that messages call by another name, such as a copy of a device's database. */
    public Database open(Path file, Access access, String name) {
        ConnectionSettings settings = new ConnectionSettings(pragmas);
        Database database = access == Access.CREATE && Files.notExists(file)
                ? create(file, name)
                : openExisting(file, access, name);
        CloseOnSignal.register(database);
        try {
            database.execute("PRAGMA foreign_keys = ON");
            AndroidSqlite androidSqlite = AndroidSqlite.install(database, android, notices);
            AnkiCollation.installIfNeeded(database);
            if (access != Access.READ) {
                androidSqlite.guardIndexes();
            } else {
                database.standInForMissingCollations();
            }
            settings.applyTo(database);
            return database;
        } catch (RuntimeException failure) {
            database.close();
            throw failure;
        }
    }

    /** Opens a private copy of a damaged file, of whose schema SQLite then uses as much as it can read. */
    public Database openDamaged(Path copy, String name) {
        Database database = opener(copy, name).connectToDamaged();
        CloseOnSignal.register(database);
        try {
            AndroidSqlite.install(database, android, notices);
            database.standInForMissingCollations();
        } catch (SqliteFailure unreadable) {
            // Only the order of a WITHOUT ROWID table can depend on a collation, so the others can still be read.
        }
        return database;
    }

    private Database create(Path file, String name) {
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            throw Failure.database("cannot create " + name + ": no such folder", "Create the folder first.");
        }
        if (!PlainFiles.isWritable(folder)) {
            throw Failure.database("cannot create " + name + ": the folder is read-only", "Choose another folder.");
        }
        Runnable removeIfEmpty = () -> opener(file, name).removeIfEmpty();
        try {
            Database database = opener(file, name).connect(Access.CREATE);
            database.afterClose(removeIfEmpty);
            return database;
        } catch (Failure failure) {
            removeIfEmpty.run();
            throw failure;
        }
    }

    private Database openExisting(Path file, Access access, String name) {
        DatabaseFile.requireReadable(file, name);
        if (access == Access.READ) {
            return opener(file, name).connectForReading();
        }
        if (!PlainFiles.isWritable(file)) {
            DatabaseFile.check(file, name);
            throw Failure.database(name + " is read-only", "Change its permissions, or work on a copy.");
        }
        return opener(file, name).connect(Access.WRITE);
    }

    private Opener opener(Path file, String name) {
        return new Opener(FoundFile.at(file), name, new LockWait(timeout, onLongWait), extensions, notices);
    }
}
