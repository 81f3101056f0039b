package dev.rowkeep.sqlite.android;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.sqlite.Collation;

/**
 * Android's three collations on one connection.
 *
 * <p>A write through an index that was built in another order damages it. So a writing connection loses each collation
 * whose indexes disagree with it, and SQLite itself then refuses every statement that would touch one.
 */
public final class AndroidCollations {
    private static final List<String> NAMES = List.of("LOCALIZED", "PHONEBOOK", "UNICODE");

    private final Database database;
    /** For each collation that was taken away, an index that disagrees with it. */
    private final Map<String, String> withdrawn = new HashMap<>();

    private final String locale;
    private boolean stopped;

    private AndroidCollations(Database database) {
        this.database = database;
        locale = AndroidMetadata.findLocale(database).orElse("");
    }

    public static boolean includes(String collation) {
        return NAMES.contains(collation.toUpperCase(Locale.ROOT));
    }

    /** Registers the collations whatever the indexes say, as reading and REINDEX need. */
    public static AndroidCollations register(Database database) {
        AndroidCollations collations = new AndroidCollations(database);
        collations.create();
        database.explainFailuresBy(collations::explain);
        return collations;
    }

    /** Takes away each collation under which some index is out of order. */
    public void guardIndexes(Notices notices) {
        List<Use> uses = uses();
        if (locale.isEmpty() && uses.stream().anyMatch(use -> !use.collation().equals("UNICODE"))) {
            notices.note(database.name() + " names no locale in android_metadata, so text sorts in the root locale");
        }
        List<Use> disagreeing = uses.stream().filter(this::disagrees).toList();
        disagreeing.forEach(this::withdraw);
    }

    private void create() {
        try {
            for (String name : NAMES) {
                // PHONEBOOK is LOCALIZED by another name, not ICU's phone book order. UNICODE is untailored.
                Collation order = name.equals("UNICODE")
                        ? new IcuOrder("", false, this::stop)
                        : new IcuOrder(locale, true, this::stop);
                Collation.create(database.connection(), name, order);
            }
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    /** The same failure, or a better one if it comes from what was done here. */
    private SqliteFailure explain(SqliteFailure failure) {
        if (stopped && failure.code() == SqliteFailure.Code.OTHER) {
            return new SqliteFailure(
                    database.name(),
                    SqliteFailure.Code.OTHER,
                    "one statement compared more texts under Android's collations than fit in memory",
                    "Work on fewer rows at a time, or sort with COLLATE BINARY.");
        }
        return failure.findMissingCollation().flatMap(this::findRefusal).orElse(failure);
    }

    private void stop() {
        stopped = true;
        try {
            database.connection().getDatabase().interrupt();
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    private Optional<SqliteFailure> findRefusal(String collation) {
        String name = collation.toUpperCase(Locale.ROOT);
        return Optional.ofNullable(withdrawn.get(name))
                .map(index -> new SqliteFailure(
                        database.name(),
                        SqliteFailure.Code.UNSUPPORTED,
                        "the index " + index + " does not agree with rowkeep's " + name + " order ("
                                + (locale.isEmpty() ? "root locale" : "locale " + locale)
                                + "), so a write could damage it",
                        "It was built in another locale or by another version of ICU. If android_metadata names the"
                                + " wrong locale, correct that.\nOr rebuild it in rowkeep's order, which a device may"
                                + " not share: rowkeep query DB 'REINDEX " + name + "' --write"));
    }

    private List<Use> uses() {
        // An index inherits its column's collation without naming it, so only the pragma can tell.
        return database.list(
                """
                SELECT DISTINCT upper(term.coll), t.name, i.name
                FROM main.sqlite_master t, pragma_index_list(t.name, 'main') i, pragma_index_xinfo(i.name, 'main') term
                WHERE t.type = 'table' AND t.rootpage AND term.key AND upper(term.coll) IN (?, ?, ?)""",
                row -> new Use(row.text(0), row.text(1), row.text(2)),
                NAMES.stream().map(Value::of).toArray(Value[]::new));
    }

    private boolean disagrees(Use use) {
        try {
            return new IndexOrder(database, use.table(), use.index()).isBroken();
        } catch (SqliteFailure failure) {
            if (failure.isLimitedToStatement()) {
                return true; // The table needs something else that is missing here, so nothing can vouch for it.
            }
            throw failure;
        }
    }

    private void withdraw(Use use) {
        try {
            Collation.destroy(database.connection(), use.collation());
            withdrawn.put(use.collation(), use.index());
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    private record Use(String collation, String table, String index) {}
}
