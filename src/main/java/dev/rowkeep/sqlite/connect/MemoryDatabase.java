package dev.rowkeep.sqlite.connect;

import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.file.FoundFile;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import org.sqlite.JDBC;

/** A connection to no file, for SQL that must be able to reach none. */
public final class MemoryDatabase {
    private MemoryDatabase() {}

    /** @param name what messages call it */
    public static Database open(String name) {
        try {
            Database database = new Database(
                    Driver.connect(JDBC.PREFIX + ":memory:", Access.READ), name, new FoundFile(Path.of(""), Map.of()));
            database.readEncoding();
            return database;
        } catch (SQLException error) {
            throw SqliteFailure.of(name, error);
        }
    }
}
