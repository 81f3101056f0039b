package dev.rowkeep.room;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.StatementEnd;
import dev.rowkeep.sqlite.syntax.Token;
import dev.rowkeep.write.WriteRun;
import java.util.List;

/** Writes what Room itself would, so that an app accepts the database. */
public final class RoomSetup {
    private final Database database;
    private final RoomSchema schema;

    private RoomSetup(Database database, RoomSchema schema) {
        this.database = database;
        this.schema = schema;
    }

    /** Builds an empty database as Room would on an app's first start. */
    public static void create(Database database, RoomSchema schema, boolean dryRun, Notices notices) {
        try (WriteRun run = WriteRun.begin(database, dryRun, notices)) {
            if (database.integer("SELECT count(*) FROM main.sqlite_master") > 0) {
                throw alreadyExists(database.name()); // Another program has just created it.
            }
            new RoomSetup(database, schema).createAll();
            if (!RoomCheck.compare(database, schema).differences().isEmpty()) {
                notices.warn(
                        Warning.ROOM_SQL_DIFFERS,
                        "the SQL in " + schema.file()
                                + " does not build what the rest of it describes; `rowkeep room check` lists the differences");
            }
            run.commit();
        }
    }

    /**
     * Ends a migration as Room does: validates the tables, and stores the schema's sync triggers, hash and version. It
     * changes nothing unless the check that it returns has passed.
     */
    public static RoomCheck stamp(Database database, RoomSchema schema, boolean dryRun, Notices notices) {
        try (WriteRun run = WriteRun.begin(database, dryRun, notices)) {
            RoomCheck before = RoomCheck.compare(database, schema);
            RoomCheck check = before.validated();
            boolean stampedAlready = before.verdict() == RoomCheck.Verdict.HASH_MATCHES
                    && before.differences().isEmpty();
            if (check.opens() && !stampedAlready) {
                new RoomSetup(database, schema).replaceSyncTriggers();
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

    public static Failure alreadyExists(String database) {
        return Failure.usage(
                database + " already exists, and was left as it is",
                "Remove it or choose another name. `rowkeep room check` compares it with the schema.");
    }

    private void createSyncTriggers() {
        for (RoomSchema.Entity entity : schema.entities()) {
            entity.syncTriggers().forEach(sql -> execute("a sync trigger of " + entity.name(), sql));
        }
    }

    private void createAll() {
        for (RoomSchema.Entity entity : schema.entities()) {
            execute("the entity " + entity.name(), entity.sql());
            entity.indexes()
                    .forEach(index -> execute("the index " + index.name() + " of " + entity.name(), index.sql()));
        }
        // A sync trigger stands on the content table, which may be listed after its FTS table.
        createSyncTriggers();
        schema.views().forEach(view -> execute("the view " + view.name(), view.sql()));
        schema.setupQueries().forEach(sql -> execute("setupQueries", sql));
        database.execute("PRAGMA main.user_version = " + schema.version());
    }

    private void execute(String owner, String sql) {
        List<Token> tokens = Token.split(sql);
        // Other statements could end the transaction or reach another file.
        if (tokens.isEmpty()
                || !(tokens.get(0).is("CREATE") || tokens.get(0).is("INSERT"))
                || !isOneStatement(tokens)) {
            throw failed(owner, "it is not one CREATE or INSERT statement");
        }
        try {
            database.execute(sql);
        } catch (SqliteFailure failure) {
            if (failure.isLimitedToStatement() || failure.kind() == Failure.Kind.CONFLICT) {
                throw failed(owner, failure.detail()).causedBy(failure);
            }
            throw failure;
        }
    }

    private static boolean isOneStatement(List<Token> tokens) {
        StatementEnd end = new StatementEnd(tokens.get(0));
        return tokens.stream().skip(1).dropWhile(token -> !end.isAt(token)).allMatch(token -> token.is(";"));
    }

    private Failure failed(String owner, String reason) {
        return Failure.input(
                schema.file() + ": the SQL of " + owner + " failed: " + reason,
                "Nothing was written. Export the schema again, and do not edit it.");
    }

    /** Room never looks at the triggers of a file with its hash, so one that copies the old columns would stay for good. */
    private void replaceSyncTriggers() {
        database.texts(
                        "SELECT name FROM main.sqlite_master WHERE type = 'trigger' AND name GLOB 'room_fts_content_sync_*'")
                .forEach(name -> database.execute("DROP TRIGGER main." + Sql.quote(name)));
        createSyncTriggers();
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
