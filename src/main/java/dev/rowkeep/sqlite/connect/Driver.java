package dev.rowkeep.sqlite.connect;

import dev.rowkeep.sqlite.Access;
import java.nio.file.Path;
import java.sql.SQLException;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/** Opens connections through sqlite-jdbc. */
final class Driver {
    private Driver() {}

    /** As an encoded URI, a "?" in the path starts no options and ":memory:" is a file like any other. */
    static String url(Path file, String options) {
        String uri = file.toUri().toASCIIString();
        // Java makes the server of a network path the authority. SQLite takes none, and wants the server in the path.
        return JDBC.PREFIX + (uri.startsWith("file:///") ? uri : "file://" + uri.substring("file:".length())) + options;
    }

    static SQLiteConnection connect(String url, Access access) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(access == Access.READ);
        config.setOpenMode(SQLiteOpenMode.OPEN_URI);
        config.setOpenMode(SQLiteOpenMode.NOMUTEX);
        config.setGetGeneratedKeys(false);
        if (access != Access.CREATE) {
            config.resetOpenMode(SQLiteOpenMode.CREATE);
        }
        NativeLibrary.load(); // Only now, since another thread is at it while this one makes the slow SQLiteConfig.
        return JDBC.createConnection(url, config.toProperties());
    }
}
