package dev.rowkeep.room;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import java.util.List;
import java.util.Optional;

/** Warns that an app which uses Room will not expect a changed schema. */
public final class RoomWarning {
    private final Database database;
    private final Optional<String> hash;
    private final List<String> definitions;

    /** Remembers the schema before SQL that may or may not change it. */
    public RoomWarning(Database database) {
        this.database = database;
        this.hash = AndroidMetadata.findRoomHash(database);
        this.definitions = hash.isPresent() ? definitions() : List.of();
    }

    /** SQL that also stores another identity hash is written for the app's next schema, and gets no warning. */
    public void warnIfChanged(String change, Notices notices) {
        if (hash.isPresent()
                && hash.equals(AndroidMetadata.findRoomHash(database))
                && !definitions.equals(definitions())) {
            schemaChanged(database, change, notices);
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

    private List<String> definitions() {
        return database.list(
                "SELECT sql FROM main.sqlite_master WHERE name NOT GLOB 'sqlite_*' ORDER BY name", row -> row.text(0));
    }
}
