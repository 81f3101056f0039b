package dev.rowkeep.sqlite.connect;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidMode;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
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
        parsePragmas();
    }

    public Database open(Path file, Access access) {
        return open(file, access, file.toString());
    }

    /** Opens a file that messages call by another name, such as a copy of a device's database. */
    public Database open(Path file, Access access, String name) {
        Map<Pragma, Value> settings = parsePragmas();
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
            settings.forEach((pragma, value) -> pragma.set(database, value));
            return database;
        } catch (RuntimeException failure) {
            database.close();
            throw failure;
        }
    }

    /** Opens a private copy of a damaged file, of whose schema SQLite then uses as much as it can read. */
    public Database openDamaged(Path copy, String name) {
        Database database = new Opener(this, copy, name).connectToDamaged();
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
        Runnable removeIfEmpty = () -> new Opener(this, file, name).removeIfEmpty();
        try {
            Database database = new Opener(this, file, name).connect(Access.CREATE);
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
            return new Opener(this, file, name).connectForReading();
        }
        if (!PlainFiles.isWritable(file)) {
            DatabaseFile.check(file, name);
            throw Failure.database(name + " is read-only", "Change its permissions, or work on a copy.");
        }
        return new Opener(this, file, name).connect(Access.WRITE);
    }

    /** The values of {@code --pragma}, checked before any file is touched. */
    private Map<Pragma, Value> parsePragmas() {
        Map<Pragma, Value> values = new LinkedHashMap<>();
        pragmas.forEach((name, value) -> {
            Pragma pragma = Pragma.named(name);
            requireConnectionScope(pragma, value);
            values.put(pragma, pragma.parse(value));
        });
        return values;
    }

    private static void requireConnectionScope(Pragma pragma, String value) {
        String refusal = "--pragma cannot set " + pragma.name();
        if (pragma.is("journal_mode")) {
            throw Failure.usage(
                    refusal + ": WAL is stored in the file, and a rollback depends on the journal",
                    "To change the file's mode, run `rowkeep pragma DB journal_mode=wal`, or `=delete`.");
        }
        if (pragma.is("defer_foreign_keys")) {
            throw Failure.usage(
                    refusal + ": SQLite turns it off again after each transaction",
                    "`rowkeep apply` checks foreign keys at the end. --pragma foreign_keys=off skips the check.");
        }
        if (pragma.scope() == Pragma.Scope.FILE) {
            throw Failure.usage(
                    refusal + ": it is stored in the file, and --pragma is for the connection alone",
                    "Run " + ShellCommand.inline("pragma", "DB", pragma.name() + "=" + value) + ".");
        }
        if (pragma.scope() != Pragma.Scope.CONNECTION) {
            throw Failure.usage(
                    refusal + ": it is not a setting",
                    "Run " + ShellCommand.inline("pragma", "DB", pragma.name()) + ".");
        }
    }
}
