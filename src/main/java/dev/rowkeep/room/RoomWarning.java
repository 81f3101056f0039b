package dev.rowkeep.room;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import java.util.List;
import java.util.Optional;

/** Warns that an app which uses Room will not expect a changed schema or version. */
public final class RoomWarning {
    private final Database database;
    private final Optional<String> hash;
    private final List<String> definitions;
    private final long version;

    /** Remembers the schema before SQL that may or may not change it. */
    public RoomWarning(Database database) {
        this.database = database;
        this.hash = AndroidMetadata.findRoomHash(database);
        this.definitions = hash.isPresent() ? definitions() : List.of();
        this.version = version();
    }

    /** SQL that also stores another identity hash is written for the app's next schema, and gets no warning. */
    public void warnIfChanged(String change, Notices notices) {
        if (hash.isEmpty() || !hash.equals(AndroidMetadata.findRoomHash(database))) {
            return;
        }
        if (!definitions.equals(definitions())) {
            schemaChanged(database, change, notices);
        }
        if (version != version()) {
            notices.warn(
                    Warning.ROOM_VERSION_MOVED,
                    change + " moves a Room database from version " + version + " to " + version()
                            + " but keeps its identity hash, so the app may refuse or wipe the file;"
                            + " `rowkeep exec` runs a script without giving it a version");
        }
    }

    /**
     * Does nothing unless the database has Room's identity hash.
     *
     * @param change what is being done, such as "adding the column note"
     */
    public static void schemaChanged(Database database, String change, Notices notices) {
        if (AndroidMetadata.findRoomHash(database).isPresent()) {
            notices.warn(
                    Warning.ROOM_SCHEMA_CHANGED,
                    change + " changes the schema of a Room database: declare the same in the app, or Room may"
                            + " reject the file at its next migration; `rowkeep room check` compares the two");
        }
    }

    private long version() {
        return database.integer("PRAGMA main.user_version");
    }

    private List<String> definitions() {
        return database.texts("SELECT sql FROM main.sqlite_master WHERE name NOT GLOB 'sqlite_*' ORDER BY name");
    }
}
