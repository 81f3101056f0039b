package dev.rowkeep.alter;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Fails a change that runs with foreign keys off if it leaves a row without its parent that was not so before.
 *
 * <p>An orphan is an old one if the same row had the same missing parent before. Rows are compared by primary key, or
 * else by rowid. A table that was rebuilt or renamed may have kept neither, and then the missing parents alone count.
 */
final class OrphanCheck {
    private static final int MOST_SAMPLES = 5;

    /**
     * The orphans of one foreign key at one time.
     *
     * @param id marks their rows in the temporary table
     * @param definition changes when the child table is altered or created anew
     * @param problem why the foreign key cannot be checked
     */
    private record Scan(
            int id, ForeignKey key, List<String> primaryKey, String definition, long count, Optional<String> problem) {
        boolean hasSameForeignKey(Scan other) {
            return Sql.sameName(key.child(), other.key.child())
                    && key.refersTo(other.key.parent())
                    && Sql.sameName(Sql.quoteAll(key.columns()), Sql.quoteAll(other.key.columns()));
        }
    }

    private record Orphans(long count, List<String> rowids) {
        String describe(ForeignKey key) {
            return Counts.plural(count, "row") + " of " + key.child() + " without a parent in " + key.parent()
                    + (rowids.isEmpty() ? "" : " (rowid " + String.join(", ", rowids) + ")");
        }
    }

    private final Database database;
    private final Predicate<ForeignKey> scope;
    private final String orphans;
    private final List<Scan> before;
    private int scans;

    /** Records the present orphans of each foreign key within the scope. */
    OrphanCheck(Database database, Predicate<ForeignKey> scope) {
        this.database = database;
        this.scope = scope;
        this.orphans = database.createTemporaryTable("orphans", "(scan INTEGER, parent, primary_key, child_rowid)");
        this.before = scanAll();
    }

    /** Fails if there is a new orphan or a newly broken foreign key, and warns of the old ones. */
    void verify(String change, String advice, Notices notices) {
        List<Scan> after = scanAll();
        List<Scan> vanished = before.stream()
                .filter(old -> after.stream().noneMatch(old::hasSameForeignKey))
                .collect(toCollection(ArrayList::new));
        for (Scan now : after) {
            if (now.count() == 0 && now.problem().isEmpty()) {
                continue;
            }
            // A new foreign key may be one that vanished, after a table or a column was renamed.
            Optional<Scan> earlier = before.stream()
                    .filter(now::hasSameForeignKey)
                    .findFirst()
                    .or(() ->
                            vanished.stream().filter(old -> explains(old, now)).findFirst());
            if (earlier.filter(old -> explains(old, now)).isEmpty()) {
                String effect = now.problem()
                        .map(problem ->
                                " would break a foreign key of " + now.key().child() + ": " + problem)
                        .orElseGet(() -> " would leave " + added(earlier, now).describe(now.key()));
                throw Failure.conflict(change + effect, advice);
            }
            earlier.ifPresent(vanished::remove);
            warn(now, notices);
        }
    }

    /** Takes all that is wrong now for old, as it is in the copy of another database. */
    void warnOfAll(Notices notices) {
        scanAll().stream()
                .filter(now -> now.count() > 0 || now.problem().isPresent())
                .forEach(now -> warn(now, notices));
    }

    private void warn(Scan now, Notices notices) {
        notices.warn(
                Warning.EXISTING_ORPHANS,
                now.problem()
                        .map(problem ->
                                "a foreign key of " + now.key().child() + " cannot be checked, as before: " + problem)
                        .orElseGet(() -> "the database already had "
                                + added(Optional.empty(), now).describe(now.key())
                                + "; `rowkeep keys-check` lists such rows"));
    }

    /** Whether all that is wrong now was wrong before. A foreign key that could not be checked had any orphans. */
    private boolean explains(Scan old, Scan now) {
        return old.problem().isPresent()
                || (now.problem().isEmpty() && added(Optional.of(old), now).count() == 0);
    }

    private Orphans added(Optional<Scan> earlier, Scan now) {
        Scan old = earlier.orElse(now);
        boolean sameKey = !now.primaryKey().isEmpty() && now.primaryKey().equals(old.primaryKey());
        String identity = sameKey ? ", primary_key" : now.definition().equals(old.definition()) ? ", child_rowid" : "";
        String sql = "SELECT sum(iif(scan = ?1, 1, -1)) AS surplus, max(iif(scan = ?1, child_rowid, NULL)) FROM "
                + orphans + " WHERE scan IN (?1, ?2) GROUP BY parent" + identity + " HAVING surplus > 0 ORDER BY 2";
        long count = 0;
        List<String> rowids = new ArrayList<>();
        try (Cursor group = database.query(sql, Value.of(now.id()), Value.of(old.id()))) {
            while (group.next()) {
                count += group.integer(0);
                group.findText(1).filter(rowid -> rowids.size() < MOST_SAMPLES).ifPresent(rowids::add);
            }
        }
        return new Orphans(count, rowids);
    }

    private List<Scan> scanAll() {
        Schema schema = Schema.read(database);
        return schema.foreignKeys().stream()
                .filter(scope)
                .map(key -> scan(schema, key))
                .toList();
    }

    private Scan scan(Schema schema, ForeignKey key) {
        int id = scans++;
        Table child = schema.table(key.child());
        List<String> primaryKey = Column.names(child.primaryKeyColumns());
        String definition = database.text(
                "SELECT rowid || sql FROM main.sqlite_master WHERE type = 'table' AND name = ?",
                Value.of(child.name()));
        try {
            Optional<String> condition = schema.findEntry(key.parent()).isEmpty()
                    ? Optional.of(ParentKey.needsParent(key))
                    : ParentKey.find(schema, key).map(parent -> parent.lacksParent("main."));
            if (condition.isEmpty()) {
                return new Scan(
                        id, key, primaryKey, definition, 0, Optional.of("it refers to no key of " + key.parent()));
            }
            long count = database.update("INSERT INTO " + orphans + " SELECT " + id + ", " + asText(key.columns())
                    + ", " + asText(primaryKey) + ", " + child.findRowidSql().orElse("NULL") + " FROM " + child.quoted()
                    + " WHERE " + condition.get());
            return new Scan(id, key, primaryKey, definition, count, Optional.empty());
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return new Scan(id, key, primaryKey, definition, 0, Optional.of(failure.detail()));
        }
    }

    /** SQL for the columns as one text, which stays the same if a rebuild turns 7 into '7' or 7.0. */
    private static String asText(List<String> columns) {
        return columns.stream()
                .map(Sql::quote)
                .map(column ->
                        " || hex(iif(typeof(%1$s) = 'real' AND %1$s = CAST(%1$s AS INTEGER), CAST(%1$s AS INTEGER), %1$s)) || ','"
                                .formatted(column))
                .collect(joining("", "''", ""));
    }
}
