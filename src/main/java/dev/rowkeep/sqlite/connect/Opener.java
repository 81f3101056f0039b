package dev.rowkeep.sqlite.connect;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.FileState;
import dev.rowkeep.sqlite.file.FoundFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.PrivateCopy;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.sqlite.BusyHandler;
import org.sqlite.SQLiteConnection;

/** The ways to connect to one file. See https://sqlite.org/uri.html and https://sqlite.org/wal.html#readonly. */
final class Opener {
    private final FoundFile found;
    private final Path file;
    private final String name;
    private final LockWait lockWait;
    private final List<Extension> extensions;
    private final Notices notices;

    Opener(Connector connector, Path typed, String name) {
        this.name = name;
        found = FoundFile.at(typed);
        file = found.path();
        lockWait = new LockWait(connector.timeout(), connector.onLongWait());
        extensions = connector.extensions();
        notices = connector.notices();
    }

    /** Connects in the ordinary way, which may create side files and roll a hot journal back. */
    Database connect(Access access) {
        return connect(file, access, "");
    }

    /** With writable_schema, SQLite passes over errors in the schema. With cell_size_check, it refuses more bad pages. */
    Database connectToDamaged() {
        Database database = connectWithoutReading(file, Access.WRITE, "");
        try {
            database.execute("PRAGMA writable_schema = ON");
            database.execute("PRAGMA cell_size_check = ON");
            extensions.forEach(extension -> extension.loadInto(database));
            database.readEncoding();
            return database;
        } catch (Failure failure) {
            database.close();
            throw failure;
        }
    }

    /** Connects for reading in the way that sees every committed row, changes no byte and leaves no side file. */
    Database connectForReading() {
        try {
            return SideFile.WAL.sizeBeside(file) > 0 ? readWithWal() : readWithoutWal();
        } catch (SqliteFailure failure) {
            if (failure.code() != SqliteFailure.Code.READ_ONLY || SideFile.JOURNAL.sizeBeside(file) == 0) {
                throw failure;
            }
            notices.note(name + " holds an interrupted write, which is ignored here and undone by the next write");
            return readCopy();
        }
    }

    private Database readWithWal() {
        if (!SideFile.SHM.existsBeside(file)) {
            return readCopy(); // In place, SQLite would have to create the -shm file.
        }
        try {
            return connect(file, Access.READ, "?readonly_shm=1");
        } catch (SqliteFailure failure) {
            if (failure.code() == SqliteFailure.Code.LOCKED) {
                throw failure;
            }
            // The last writer may have left just now, and taken its side files along.
            return SideFile.WAL.sizeBeside(file) > 0 ? connect(Access.READ) : readWithoutWal();
        }
    }

    private Database readWithoutWal() {
        if (SideFile.WAL.existsBeside(file) && SideFile.SHM.existsBeside(file)) {
            return connect(Access.READ);
        }
        if (Files.isWritable(file) && Files.isWritable(requireNonNull(file.getParent()))) {
            return readAndRemoveSideFiles();
        }
        return DatabaseFile.usesWal(file, name) ? readUnlocked() : connect(Access.READ);
    }

    private Database readAndRemoveSideFiles() {
        try {
            Database database = connect(Access.READ);
            database.afterClose(this::removeSideFiles);
            return database;
        } catch (Failure failure) {
            removeSideFiles();
            throw failure;
        }
    }

    /** A read-only connection leaves -wal and -shm behind. Closing a writable one removes them, if it is the last. */
    private void removeSideFiles() {
        if (!SideFile.SHM.existsBeside(file)) {
            return;
        }
        try (Database last = connectWithoutReading(file, Access.WRITE, "")) {
            last.execute("PRAGMA busy_timeout = 0");
            last.execute("PRAGMA schema_version");
        } catch (SqliteFailure failure) {
            if (failure.code() != SqliteFailure.Code.LOCKED && !failure.isDamage()) {
                notices.warn(Warning.FILE_LEFT_BEHIND, "cannot remove the side files of " + failure.getMessage());
            }
        }
    }

    /** Reads a WAL database without locks, because they need side files, which cannot be made or removed here. */
    private Database readUnlocked() {
        FileState before = FileState.of(file);
        Database database = connect(file, Access.READ, Database.UNLOCKED);
        database.afterClose(() -> {
            if (!before.equals(FileState.of(file))) {
                notices.warn(
                        Warning.DATABASE_CHANGED,
                        name + " changed while it was being read, so the result may be wrong; run this again");
            }
        });
        return database;
    }

    private Database readCopy() {
        PrivateCopy copy = PrivateCopy.of(file, name);
        try {
            connect(copy.file(), Access.WRITE, "").close(); // Rolls the journal back, or folds the WAL in.
            Database database = connect(copy.file(), Access.READ, "");
            database.afterClose(copy::close);
            return database;
        } catch (Failure failure) {
            copy.close();
            throw failure;
        }
    }

    /**
     * Removes a new file to which nothing was committed.
     *
     * <p>Another program may have opened it meanwhile, and would go on to commit into a file without a name. SQLite
     * notices that only if the file has a page, so it gets one after it is unlinked, all under an exclusive lock.
     */
    void removeIfEmpty() {
        if (Files.notExists(file) || FileState.of(file).size() > 0) {
            return;
        }
        try {
            if (FileState.identity(file).isEmpty()) {
                Files.delete(file); // Windows refuses to delete a file that anyone has open.
                return;
            }
            try (Database last = connectWithoutReading(file, Access.WRITE, "")) {
                last.execute("PRAGMA busy_timeout = 0");
                last.execute("PRAGMA journal_mode = MEMORY");
                last.execute("BEGIN EXCLUSIVE");
                if (!last.hasMoved() && Files.size(file) == 0) {
                    last.execute("PRAGMA user_version = 0");
                    Files.delete(file);
                    last.execute("COMMIT");
                }
            }
        } catch (SqliteFailure failure) {
            if (failure.code() != SqliteFailure.Code.LOCKED) {
                notices.warn(Warning.FILE_LEFT_BEHIND, "cannot remove the empty " + failure.getMessage());
            }
        } catch (IOException error) {
            notices.warn(
                    Warning.FILE_LEFT_BEHIND, "cannot remove the empty " + name + ": " + FileErrors.describe(error));
        }
    }

    /** Connects and reads the schema, since SQLite notices a bad file only on first use. */
    private Database connect(Path target, Access access, String options) {
        Database database = connectWithoutReading(target, access, options);
        try {
            extensions.forEach(extension -> extension.loadInto(database));
            if (database.hasRow("SELECT 1 FROM main.sqlite_master LIMIT 1")) {
                database.readEncoding(); // Without a table it can still change.
            }
            if (FileState.of(target).size() % database.integer("PRAGMA page_size") != 0) {
                DatabaseFile.check(target, name); // SQLite would fill up a cut-off last page with zeros.
            }
            return database;
        } catch (Failure failure) {
            database.close();
            if (failure instanceof SqliteFailure known && known.isDamage()) {
                DatabaseFile.check(target, name);
            }
            throw failure;
        }
    }

    private Database connectWithoutReading(Path target, Access access, String options) {
        Runnable release = PlainFiles.reserveForConnection(target);
        try {
            SQLiteConnection connection = Driver.connect(Driver.url(target, options), access);
            BusyHandler.setHandler(connection, lockWait);
            Database database = new Database(connection, name, found);
            database.afterClose(release);
            return database;
        } catch (SQLException error) {
            release.run();
            throw SqliteFailure.of(name, error);
        }
    }

    /** Waits for another program's lock. It retries often, so as to get in between that program's transactions. */
    private static final class LockWait extends BusyHandler {
        private static final long NOTICE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
        private static final long PAUSE_MILLIS = 2;

        private final Duration timeout;
        private final Runnable notice;
        private long since;
        private boolean noticed;

        LockWait(Duration timeout, Runnable notice) {
            this.timeout = timeout;
            this.notice = notice;
        }

        @Override
        protected int callback(int earlierTries) {
            if (earlierTries == 0) {
                since = System.nanoTime();
            }
            long waited = System.nanoTime() - since;
            if (waited >= timeout.toNanos()) {
                return 0;
            }
            if (waited >= NOTICE_NANOS && !noticed) {
                noticed = true;
                notice.run();
            }
            try {
                Thread.sleep(PAUSE_MILLIS);
                return 1;
            } catch (InterruptedException interruption) {
                Thread.currentThread().interrupt();
                return 0;
            }
        }
    }
}
