package dev.rowkeep.sqlite.android;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sqlite.Collation;

/**
 * Keeps a writing connection from damaging an index that was built with other collations or functions than its own. It
 * takes away each one that such an index needs, and SQLite then refuses the statements that would touch the index.
 */
final class IndexGuard {
    private final AndroidSqlite android;
    private final Database database;
    /** For each collation or function that was taken away, an index that disagrees with it. */
    private final Map<String, String> withdrawn = new HashMap<>();

    IndexGuard(AndroidSqlite android, Database database) {
        this.android = android;
        this.database = database;
    }

    void withdrawFrom(List<DependentIndex> unsound) {
        for (DependentIndex index : unsound) {
            index.needs().forEach(need -> withdraw(need, index.name()));
        }
    }

    boolean isWithdrawn(String name) {
        return withdrawn.containsKey(name);
    }

    void forget() {
        withdrawn.clear();
    }

    /** The failure to report in place of SQLite's, if that comes from something that was taken away. */
    Optional<SqliteFailure> explain(SqliteFailure failure) {
        return withdrawn.entrySet().stream()
                .filter(entry -> failure.detail().equals(IcuFunctions.withdrawnMessage(entry.getKey()))
                        || failure.findMissingCollation()
                                .filter(entry.getKey()::equalsIgnoreCase)
                                .isPresent())
                .findFirst()
                .map(entry -> refusal(entry.getKey(), entry.getValue()));
    }

    /** A function stays, and fails when it is called. Removing it would bring SQLite's own back. */
    private void withdraw(String need, String index) {
        withdrawn.put(need, index);
        if (AndroidSqlite.isCollation(need)) {
            database.callDriver(connection -> Collation.destroy(connection, need));
        }
    }

    private SqliteFailure refusal(String need, String index) {
        String locale = android.localeOf(need);
        return new SqliteFailure(
                database.name(),
                SqliteFailure.Code.UNSUPPORTED,
                "the index " + index + " does not agree with Android 15's " + need + " ("
                        + (locale.isEmpty() ? "root locale" : "locale " + locale) + "), so a write could damage it",
                AndroidSqlite.DOUBT + "\nIf it was built by another version of ICU, or without ICU, it needs a REINDEX."
                        + " `rowkeep keys-check` prints the command.");
    }
}
