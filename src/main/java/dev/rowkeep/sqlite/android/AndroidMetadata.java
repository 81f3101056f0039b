package dev.rowkeep.sqlite.android;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.Optional;

/** What Android and Room record about a database in tables of their own. */
public final class AndroidMetadata {
    private static final String LOCALE_TABLE = "android_metadata";
    private static final String ROOM_TABLE = "room_master_table";
    private static final int ROOM_ROW = 42;

    private AndroidMetadata() {}

    /** The locale in which the device built its LOCALIZED indexes, such as "sv_SE". */
    public static Optional<String> findLocale(Database database) {
        return find(database, LOCALE_TABLE, "SELECT locale FROM main." + LOCALE_TABLE);
    }

    /** The hash by which Room recognises the schema that an app was compiled for. */
    public static Optional<String> findRoomHash(Database database) {
        return find(database, ROOM_TABLE, "SELECT identity_hash FROM main." + ROOM_TABLE + " WHERE id = " + ROOM_ROW);
    }

    /**
     * Has Android run REINDEX LOCALIZED when it next opens the file, which it does if the stored locale is not spelt like
     * its own. Emptying the table would do too, but a pull before that opening would no longer know the locale.
     */
    static void requestReindex(Database database, String locale) {
        String respelt = locale.contains("_") || locale.contains("-") ? locale.replace('_', '-') : locale + "-";
        database.execute("UPDATE main." + LOCALE_TABLE + " SET locale = ?", Value.of(respelt));
    }

    /** Whether the database has the table that Android's SQLite classes create in every file that they open. */
    static boolean exists(Database database) {
        return hasTable(database, LOCALE_TABLE);
    }

    public static boolean isMetadataTable(String name) {
        return Sql.sameName(name, LOCALE_TABLE) || Sql.sameName(name, ROOM_TABLE);
    }

    private static Optional<String> find(Database database, String table, String select) {
        if (!hasTable(database, table)) {
            return Optional.empty();
        }
        try (Cursor row = database.query(select)) {
            return row.next() ? row.findText(0) : Optional.empty();
        } catch (SqliteFailure failure) {
            failure.require(SqliteFailure.Code.SQL);
            return Optional.empty(); // Some other table of that name.
        }
    }

    private static boolean hasTable(Database database, String table) {
        String sql = "SELECT 1 FROM main.sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE";
        return database.integer(sql, Value.of(table)) == 1;
    }
}
