package dev.rowkeep.sqlite;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Notices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import org.sqlite.BusyHandler;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/**
 * Opens database files.
 *
 * @param pragmas settings for the connection alone, by name
 * @param onLongWait called once if a lock is held for a noticeable time
 */
public record Connector(Duration timeout, Map<String, String> pragmas, Runnable onLongWait, Notices notices) {
    public Database open(Path file, Access access) {
        return open(file, access, file.toString());
    }

    /** Opens a file that messages call by another name, such as a copy of a device's database. */
    public Database open(Path file, Access access, String name) {
        boolean existed = Files.exists(file);
        if (!existed && access != Access.CREATE) {
            throw Failure.database(name + ": no such file", "Check the path. Only --create makes a new database.");
        }
        Database database = connect(file, access, name);
        if (!existed) {
            database.afterClose(() -> removeIfEmpty(file));
        }
        try {
            database.execute("PRAGMA foreign_keys = ON");
            pragmas.forEach((pragma, value) -> database.execute(
                    "PRAGMA " + Sql.quote(pragma) + " = " + Value.of(value).literal()));
            return database;
        } catch (RuntimeException failure) {
            database.close();
            throw failure;
        }
    }

    private Database connect(Path file, Access access, String name) {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(access == Access.READ);
        config.setOpenMode(SQLiteOpenMode.OPEN_URI);
        config.setOpenMode(SQLiteOpenMode.NOMUTEX);
        config.setGetGeneratedKeys(false);
        if (access != Access.CREATE) {
            config.resetOpenMode(SQLiteOpenMode.CREATE);
        }
        // As an encoded URI, a "?" in the path starts no options and ":memory:" is a file like any other.
        String url = JDBC.PREFIX + file.toAbsolutePath().toUri().toASCIIString();
        try {
            SQLiteConnection connection = JDBC.createConnection(url, config.toProperties());
            BusyHandler.setHandler(connection, new LockWait(timeout, onLongWait));
            return new Database(connection, name);
        } catch (SQLException error) {
            throw SqliteFailure.of(name, error);
        }
    }

    private void removeIfEmpty(Path file) {
        try {
            if (Files.size(file) == 0) {
                Files.delete(file);
            }
        } catch (IOException error) {
            notices.warn("cannot remove the empty " + file + ": " + FileErrors.describe(error));
        }
    }
}
