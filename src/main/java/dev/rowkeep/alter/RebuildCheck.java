package dev.rowkeep.alter;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Watches the tables that scripts drop. DROP TABLE takes a table's indexes, triggers and AUTOINCREMENT counter along,
 * which a script that makes the table anew must bring back. See https://sqlite.org/lang_altertable.html#otheralter.
 */
final class RebuildCheck {
    /** Each index and trigger of a table, with a text that is the same for an index that does the same work. */
    private static final String DEPENDENTS = """
            SELECT type, name, sql IS NULL, coalesce((
              SELECT i."unique" || (
                SELECT group_concat(quote(x.name) || x."desc" || x.coll) FROM pragma_index_xinfo(i.name, 'main') x
                WHERE x.key HAVING min(x.cid) >= 0)
              FROM pragma_index_list(?1, 'main') i WHERE i.name = s.name AND NOT i.partial), name)
            FROM main.sqlite_master s WHERE type IN ('index', 'trigger') AND tbl_name = ?1 COLLATE NOCASE""";

    private record Dependent(String type, String name, boolean isConstraint, String work) {}

    /** @param names the table's name, and the one that it had before a script renamed it */
    private record Drop(String place, List<String> names, List<Dependent> dependents, long counter) {}

    private record Rebuild(String table, Drop drop) {}

    private final Database database;
    private final Map<String, String> formerNames = new HashMap<>();
    private final Map<String, String> placesOfDrops = new HashMap<>();
    private final List<Drop> drops = new ArrayList<>();
    private final List<Rebuild> rebuilds = new ArrayList<>();

    RebuildCheck(Database database) {
        this.database = database;
    }

    /** Call this before each statement runs. */
    void before(ScriptStatement statement) {
        if (statement.has(0, "DROP", "TABLE") || statement.has(0, "DROP", "VIEW")) {
            statement
                    .findTarget()
                    .map(ScriptStatement.Target::name)
                    .filter(this::exists)
                    .ifPresent(table -> {
                        placesOfDrops.put(Sql.fold(table), statement.place());
                        List<String> names = List.of(table, formerNames.getOrDefault(Sql.fold(table), table));
                        drops.add(new Drop(statement.place(), names, dependentsOf(table), counterOf(table)));
                    });
        } else if (statement.has(0, "ALTER")) {
            statement
                    .findNewName()
                    .ifPresent(name -> formerNames.put(
                            Sql.fold(name), statement.findTarget().orElseThrow().name()));
        }
    }

    /** A table that a later script creates under a dropped name is another table, and no rebuild. */
    void afterScript() {
        for (Drop drop : drops) {
            drop.names().stream()
                    .filter(this::exists)
                    .findFirst()
                    .ifPresent(table -> rebuilds.add(new Rebuild(table, drop)));
        }
        drops.clear();
        formerNames.clear();
    }

    /** A foreign key to a missing table makes SQLite refuse every write to its child, whether or not that has rows. */
    void requireParents() {
        if (placesOfDrops.isEmpty()) {
            return;
        }
        Schema schema = Schema.read(database);
        for (ForeignKey key : schema.foreignKeys()) {
            String place = placesOfDrops.get(Sql.fold(key.parent()));
            if (place != null && schema.findEntry(key.parent()).isEmpty()) {
                throw Failure.conflict(
                        place + ": " + key.parent() + " is dropped, but a foreign key of " + key.child()
                                + " still refers to it",
                        """
                        Nothing was changed. Renaming a table takes the foreign keys to it along. To rebuild one, create the new table under another name, drop the old one, and then rename.
                        Otherwise rebuild the child without that key, or skip this check with --pragma foreign_keys=off.""");
            }
        }
    }

    /** Call this after the last script, which may still bring back what an earlier one lost. */
    void warnOfLosses(Notices notices) {
        for (Rebuild rebuild : rebuilds) {
            if (exists(rebuild.table())) {
                warnOfDependents(rebuild.table(), rebuild.drop(), notices);
                warnOfCounter(rebuild.table(), rebuild.drop(), notices);
            }
        }
    }

    private void warnOfDependents(String table, Drop drop, Notices notices) {
        List<Dependent> present = dependentsOf(table);
        for (Dependent old : drop.dependents()) {
            if (!old.isConstraint()
                    && present.stream()
                            .noneMatch(now -> Sql.sameName(now.name(), old.name())
                                    || now.work().equals(old.work()))) {
                notices.warn(
                        Warning.LOST_IN_REBUILD,
                        drop.place() + ": " + table + " was made anew without its " + old.type() + " " + old.name()
                                + ". Create that again, or drop it by name first if it is to go");
            }
        }
    }

    private void warnOfCounter(String table, Drop drop, Notices notices) {
        long counter = counterOf(table);
        if (counter < drop.counter() && Schema.read(database).table(table).hasAutoincrement()) {
            notices.warn(
                    Warning.COUNTER_LOWERED,
                    drop.place() + ": the AUTOINCREMENT counter of " + table + " went back from " + drop.counter()
                            + " to " + counter
                            + ", so the ids of deleted rows will be used again. To keep it, copy its row in sqlite_sequence before the drop");
        }
    }

    private boolean exists(String table) {
        return database.hasRow(
                "SELECT 1 FROM main.sqlite_master WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE",
                Value.of(table));
    }

    private List<Dependent> dependentsOf(String table) {
        return database.list(
                DEPENDENTS,
                row -> new Dependent(row.text(0), row.text(1), row.isTrue(2), Sql.fold(row.text(3))),
                Value.of(table));
    }

    private long counterOf(String table) {
        return exists("sqlite_sequence")
                ? database.integer(
                        "SELECT max(seq) FROM main.sqlite_sequence WHERE name = ? COLLATE NOCASE", Value.of(table))
                : 0;
    }
}
