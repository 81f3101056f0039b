package dev.rowkeep.device.copy;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.sqlite.Database;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Something in a schema's text that the SQLite of some Android cannot handle.
 *
 * @param version the first SQLite that has it, as the N of 3.N; {@link #NEVER} if Android's builds leave it out
 * @param isSyntax whether an older SQLite cannot parse it. To Android such a file is corrupt, and it deletes it
 */
record SchemaFeature(String description, int version, boolean isSyntax) {
    static final int NEVER = Integer.MAX_VALUE;

    /**
     * The oldest SQLite of each API level on, from
     * https://developer.android.com/reference/android/database/sqlite/package-summary.
     */
    private static final NavigableMap<Integer, Integer> SQLITE_BY_API_LEVEL =
            new TreeMap<>(Map.of(0, 9, 26, 18, 27, 19, 28, 22, 30, 28, 31, 32, 34, 39, 35, 44, 37, 50));

    /** Each feature that Android 7 lacks, with the first table, index, view or trigger that uses it. */
    static Map<SchemaFeature, String> findIn(Database database) {
        NewerFunctions functions = new NewerFunctions(database);
        Map<SchemaFeature, String> found = new LinkedHashMap<>();
        database.forEach("SELECT name, sql FROM main.sqlite_master WHERE sql NOTNULL", row -> {
            String name = row.text(0);
            List<SqlOutline> statement = SqlOutline.of(row.text(1));
            Stream<SchemaFeature> features = statement.get(0).has("^ CREATE VIRTUAL ")
                    ? NewerFunctions.findModule(row.text(1)).stream()
                    : Stream.concat(NewerSyntax.findIn(statement), functions.findIn(statement));
            features.filter(feature -> feature.version > sqliteVersion(0))
                    .forEach(feature -> found.putIfAbsent(feature, name));
        });
        return found;
    }

    private static int sqliteVersion(int apiLevel) {
        return requireNonNull(SQLITE_BY_API_LEVEL.floorEntry(apiLevel)).getValue();
    }

    /** Why a device of this API level cannot take the object that uses the feature; empty if it can. */
    Optional<String> findObjection(String object, int apiLevel) {
        if (version <= sqliteVersion(apiLevel)) {
            return Optional.empty();
        }
        String lack = version == NEVER
                ? "Android's SQLite lacks"
                : "needs SQLite 3." + version + " where API level " + apiLevel + " has 3." + sqliteVersion(apiLevel);
        return Optional.of(object + " has " + description + ", which " + lack + ", so "
                + (isSyntax ? "Android may delete the database as it opens" : "what uses it would fail on the device"));
    }
}
