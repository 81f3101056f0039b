package dev.rowkeep.room;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.WriteRun;

/** Ends a migration as Room does: validates the tables, and stores the schema's sync triggers, hash and version. */
public final class RoomStamp {
    private RoomStamp() {}

    /** Changes nothing unless the check that it returns has passed. */
    public static RoomCheck run(Database database, RoomSchema schema, boolean dryRun, Notices notices) {
        try (WriteRun run = WriteRun.begin(database, dryRun, notices)) {
            RoomCheck before = RoomCheck.compare(database, schema);
            RoomCheck check = before.validated();
            boolean stampedAlready = before.verdict() == RoomCheck.Verdict.HASH_MATCHES
                    && before.differences().isEmpty();
            if (check.opens() && !stampedAlready) {
                replaceSyncTriggers(database, schema);
                rebuildUnsyncedTables(database, before, notices);
                database.execute(
                        "CREATE TABLE IF NOT EXISTS main.room_master_table (id INTEGER PRIMARY KEY,identity_hash TEXT)");
                database.statement("INSERT OR REPLACE INTO main.room_master_table (id, identity_hash) VALUES (42, ?)")
                        .execute(Value.of(schema.identityHash()));
                database.execute("PRAGMA main.user_version = " + schema.version());
                run.commit();
            }
            return check;
        }
    }

    /** Room never looks at the triggers of a file with its hash, so one that copies the old columns would stay for good. */
    private static void replaceSyncTriggers(Database database, RoomSchema schema) {
        database.texts(
                        "SELECT name FROM main.sqlite_master WHERE type = 'trigger' AND name GLOB 'room_fts_content_sync_*'")
                .forEach(name -> database.execute("DROP TRIGGER main." + Sql.quote(name)));
        new RoomCreation(database, schema).createSyncTriggers();
    }

    private static void rebuildUnsyncedTables(Database database, RoomCheck before, Notices notices) {
        before.differences().stream()
                .filter(difference -> difference.kind() == Difference.Kind.TRIGGER)
                .map(difference -> requireNonNull(difference.table()))
                .distinct()
                .forEach(table -> {
                    notices.note("the full-text table " + table + " lacked sync triggers, so it is rebuilt with them");
                    database.execute(
                            "INSERT INTO main." + Sql.quote(table) + " (" + Sql.quote(table) + ") VALUES ('rebuild')");
                });
    }
}
