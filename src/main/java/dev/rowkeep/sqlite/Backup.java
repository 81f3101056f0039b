package dev.rowkeep.sqlite;

import org.sqlite.core.Codes;
import org.sqlite.core.DB;

/** Copies a database page by page, through SQLite's backup API. See https://sqlite.org/backup.html. */
public final class Backup {
    private static final int RETRY_MILLIS = 10;
    private static final int RETRIES = 500;

    private Backup() {}

    /** Overwrites the copy. It gets no journal and is not synced, so it must be a scratch file. */
    public static void copy(Database source, Database copy) {
        copy.execute("PRAGMA synchronous = OFF");
        copy.execute("PRAGMA journal_mode = OFF");
        source.callDriver(connection -> {
            int result = copy.connection().getDatabase().restore("main", source.uri(), null, RETRY_MILLIS, RETRIES, -1);
            if (result != Codes.SQLITE_OK) {
                throw DB.newSQLException(result, "cannot copy it");
            }
        });
        // The driver drops the error of a backup that gave up on a lock.
        if (copy.integer("PRAGMA page_count") == 0 && source.integer("PRAGMA page_count") > 0) {
            throw source.failure(DB.newSQLException(Codes.SQLITE_BUSY, "database is locked"));
        }
    }
}
