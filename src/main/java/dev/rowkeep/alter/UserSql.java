package dev.rowkeep.alter;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.room.RoomWarning;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.WriteRun;
import java.io.StringReader;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs a user's own statements inside a {@link WriteRun}, so that they are counted, checked and can be undone. */
public final class UserSql {
    private final WriteRun run;
    private final Database database;
    private final RowCounter counter;
    private final RoomWarning room;

    /** The warning for each table that the drop of another has changed, by its folded name. */
    private final Map<String, String> cascadesOfDrops = new LinkedHashMap<>();

    UserSql(WriteRun run) {
        this.run = run;
        database = run.database();
        counter = new RowCounter(database);
        room = new RoomWarning(database);
    }

    /** Checks before the commit what SQLite would at the commit, unless a dry run or PRAGMA defer_foreign_keys prevents it. */
    void checkDeferredKeys() {
        Map<String, Long> before = countDeferredOrphans();
        run.addLastCheck(() -> countDeferredOrphans().forEach((rows, count) -> {
            if (count > before.getOrDefault(rows, 0L)) {
                throw Failure.conflict(
                        "the SQL would leave " + rows,
                        "A deferred foreign key refuses that, so nothing was changed. Add the parents, or correct the rows.");
            }
        }));
    }

    /**
     * Does the work of a run that has a single statement, and commits it.
     *
     * @param execution runs the statement
     */
    public static List<TableCounts> runAndCommit(WriteRun run, String sql, Runnable execution) {
        UserSql user = new UserSql(run);
        if (run.isDryRun()) {
            user.checkDeferredKeys();
        }
        user.prepareUndo(new StatementSplitter("", new StringReader(sql)));
        user.run(new StatementSplitter("", new StringReader(sql)).findNext().orElseThrow(), execution);
        List<TableCounts> tables = user.finish("this statement");
        run.commit();
        return tables;
    }

    /** Reads all statements before the first runs, since a rollback in the script would also remove the undo's triggers. */
    void prepareUndo(StatementSplitter statements) {
        if (!run.hasUndoFile()) {
            return;
        }
        Schema schema = Schema.read(database);
        Set<String> recorded = new HashSet<>();
        for (Optional<ScriptStatement> next = statements.findNext(); next.isPresent(); next = statements.findNext()) {
            ScriptStatement statement = next.get();
            Schema.Entry entry = statement
                    .findTarget()
                    .filter(target -> statement.writesRows())
                    .filter(target -> !Sql.sameName(target.schema(), "temp"))
                    .flatMap(target -> schema.findEntry(target.name()))
                    .filter(table -> table.type() != Table.Type.VIRTUAL || !statement.insertsIntoOwnName())
                    .orElse(null);
            if (entry == null) {
                continue;
            }
            boolean isNew = recorded.add(entry.name());
            if (isNew && (entry.isInternal() || entry.type() == Table.Type.SHADOW)) {
                run.notices()
                        .warn(
                                Warning.UNDO_INCOMPLETE,
                                statement.prefix() + "--undo will not take back the writes to " + entry.name());
            } else if (isNew) {
                run.undo().beforeWriting(schema, schema.table(entry));
            }
            if (statement.replaces() || (isNew && schema.table(entry).hasReplacingKey())) {
                run.undo().beforeReplacing();
            }
        }
    }

    void run(ScriptStatement statement, Runnable execution) {
        Runnable guarded = run.hasUndoFile() || run.transaction().skipsTriggers()
                ? () -> keepingSchema(statement, execution)
                : execution;
        if (!statement.has(0, "DROP", "TABLE")) {
            counter.run(statement, guarded);
            return;
        }
        String dropped =
                statement.findTarget().map(ScriptStatement.Target::name).orElse("");
        Map<String, TableCounts> before = counter.settle();
        counter.run(statement, guarded);
        counter.settle().forEach((key, table) -> {
            long rows =
                    table.total() - (before.containsKey(key) ? before.get(key).total() : 0);
            if (rows > 0) {
                cascadesOfDrops.put(
                        key,
                        statement.prefix() + "dropping " + dropped + " also deletes or changes "
                                + Counts.plural(rows, "row") + " of " + table.name()
                                + ". To rebuild a table, begin a script with PRAGMA foreign_keys=OFF");
            }
        });
        cascadesOfDrops.remove(Sql.fold(dropped));
    }

    /** @param change what messages call all the statements */
    List<TableCounts> finish(String change) {
        cascadesOfDrops.values().forEach(message -> run.notices().warn(Warning.DROP_CASCADED, message));
        room.warnIfChanged(change, run.notices());
        return counter.finish();
    }

    /** An undo file holds only rows, and a skipped trigger must find its table again. */
    private void keepingSchema(ScriptStatement statement, Runnable execution) {
        boolean mayChange = statement.has(0, "CREATE") || statement.has(0, "DROP") || statement.has(0, "PRAGMA");
        String before = mayChange ? versions() : "";
        if (statement.has(0, "ALTER")
                || statement.isPragma("writable_schema")
                || (statement.createsTemporary() && statement.has(2, "TRIGGER"))) {
            throw schemaChanged(statement);
        }
        execution.run();
        if (mayChange && !before.equals(versions())) {
            throw schemaChanged(statement);
        }
    }

    private String versions() {
        return database.text("SELECT printf('%d %d %d', schema_version, user_version, application_id)"
                + " FROM pragma_schema_version, pragma_user_version, pragma_application_id");
    }

    private Failure schemaChanged(ScriptStatement statement) {
        return Failure.usage(
                statement.prefix() + (run.hasUndoFile() ? "--undo cannot take back" : "--skip-trigger cannot go with")
                        + " a change of schema",
                "In: " + statement.excerpt()
                        + "\nNothing was changed. Make that change in a run of its own, or leave the option out.");
    }

    /** The counts that are not 0, by words such as "rows of album without a parent in artist". */
    private Map<String, Long> countDeferredOrphans() {
        Map<String, Long> counts = new LinkedHashMap<>();
        Schema schema = Schema.read(database);
        for (ForeignKey key : database.enforcesForeignKeys() ? schema.foreignKeys() : List.<ForeignKey>of()) {
            long orphans = ParentKey.find(schema, key)
                    .filter(parent -> key.deferred())
                    .map(parent -> database.integer("SELECT count(*) FROM main." + Sql.quote(key.child()) + " WHERE "
                            + parent.lacksParent("main.")))
                    .orElse(0L);
            if (orphans > 0) {
                counts.merge("rows of " + key.child() + " without a parent in " + key.parent(), orphans, Long::sum);
            }
        }
        return counts;
    }
}
