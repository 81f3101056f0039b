package dev.rowkeep.room;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.syntax.StatementEnd;
import dev.rowkeep.sqlite.syntax.Token;
import dev.rowkeep.write.WriteRun;
import java.util.List;

/** Builds an empty database as Room would on an app's first start. */
public final class RoomCreation {
    private final Database database;
    private final RoomSchema schema;

    RoomCreation(Database database, RoomSchema schema) {
        this.database = database;
        this.schema = schema;
    }

    public static void run(Database database, RoomSchema schema, boolean dryRun, Notices notices) {
        try (WriteRun run = WriteRun.begin(database, dryRun, notices)) {
            if (database.integer("SELECT count(*) FROM main.sqlite_master") > 0) {
                throw alreadyExists(database.name()); // Another program has just created it.
            }
            new RoomCreation(database, schema).createAll();
            if (!RoomCheck.compare(database, schema).differences().isEmpty()) {
                notices.warn(
                        Warning.ROOM_SQL_DIFFERS,
                        "the SQL in " + schema.file()
                                + " does not build what the rest of it describes; `rowkeep room check` lists the differences");
            }
            run.commit();
        }
    }

    public static Failure alreadyExists(String database) {
        return Failure.usage(
                database + " already exists, and was left as it is",
                "Remove it or choose another name. `rowkeep room check` compares it with the schema.");
    }

    void createSyncTriggers() {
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
}
