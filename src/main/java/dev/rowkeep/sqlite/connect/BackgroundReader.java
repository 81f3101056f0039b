package dev.rowkeep.sqlite.connect;

import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;

/**
 * Reads a query's rows from the last one backwards, on a second connection and thread. It sees the last committed
 * state and holds a read lock, so it must be closed before the first connection writes again.
 */
public final class BackgroundReader implements AutoCloseable {
    private final Database connection;
    private final CompletableFuture<?> reading;

    private BackgroundReader(Database connection, Cursor rows, Consumer<Cursor> reader) {
        this.connection = connection;
        reading = CompletableFuture.runAsync(
                () -> {
                    try (rows) {
                        reader.accept(rows);
                    } catch (SqliteFailure interruptedOrDamaged) {
                        return; // The first connection reports damage if it meets any.
                    }
                },
                task -> new Thread(task, "side-reader").start());
    }

    /**
     * Null if the query cannot run there, as when the file is locked exclusively or the table is not committed yet.
     * Also null in a deferred transaction, where a second connection might see a later state than the first.
     *
     * @param query a SELECT without ORDER BY
     */
    public static @Nullable BackgroundReader start(Database database, String query, Consumer<Cursor> reader) {
        if (database.readsWithoutWriteLock()) {
            return null;
        }
        Database second = null;
        try {
            second = connectAgain(database);
            AndroidSqlite.installLike(database, second);
            second.execute("PRAGMA reverse_unordered_selects = on");
            return new BackgroundReader(second, second.query(query), reader);
        } catch (SqliteFailure unavailable) {
            if (second != null) {
                second.close();
            }
            return null;
        }
    }

    private static Database connectAgain(Database database) {
        try {
            SQLiteConnection second = Driver.connect(database.connection().getUrl(), Access.READ);
            second.setBusyTimeout(0);
            return database.sibling(second);
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    /** Stops the reading if it is still going on. */
    @Override
    public void close() {
        try (connection) {
            connection.interrupt();
            reading.join();
        }
    }
}
