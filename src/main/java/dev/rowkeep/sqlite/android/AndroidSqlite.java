package dev.rowkeep.sqlite.android;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.TextFunctions;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.file.FileState;
import dev.rowkeep.sqlite.file.SideFile;
import dev.rowkeep.sqlite.syntax.Sql;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.sqlite.Collation;
import org.sqlite.Function;
import org.sqlite.core.Codes;

/**
 * Makes one connection behave as Android's SQLite does. Every connection gets the three collations, which SQLite
 * otherwise lacks. Only one to an Android database gets the ICU functions, which replace SQLite's own.
 */
public final class AndroidSqlite {
    /** What to rule out before an index that seems unsound is rebuilt. */
    public static final String DOUBT =
            "The index may be sound for its app, but built in another locale: check android_metadata, and"
                    + " give the device's locale with --android. If the app brings its own SQLite, use --android off.";

    static final String SORT_KEY = "rowkeep_sort_key";

    private final Database database;
    private final Notices notices;
    private final boolean isAndroid;
    /** The locale of LOCALIZED and PHONEBOOK, which Android records. */
    private final String fileLocale;
    /** The locale of UNICODE, lower and upper, which Android does not record. */
    private final String deviceLocale;

    private final Map<String, IcuCollation> collations = new HashMap<>();
    private final IndexGuard guard;
    private final HeapGuard heap;

    private boolean isUnicodeInRootOrder;
    private Map<String, List<DependentIndex>> indexesByTable = Map.of();
    private long versionOfIndexes = Long.MIN_VALUE;

    private AndroidSqlite(
            Database database, Notices notices, boolean isAndroid, String fileLocale, String deviceLocale) {
        this.database = database;
        this.notices = notices;
        this.isAndroid = isAndroid;
        this.heap = new HeapGuard(database, notices);
        this.fileLocale = fileLocale;
        this.deviceLocale = deviceLocale;
        this.guard = new IndexGuard(this, database);
    }

    public static AndroidSqlite install(Database database, AndroidMode mode, Notices notices) {
        boolean hasMetadata = AndroidMetadata.exists(database);
        String stored = hasMetadata ? AndroidMetadata.findLocale(database).orElse("") : "";
        return new AndroidSqlite(
                        database,
                        notices,
                        mode.use() == AndroidMode.Use.ON || (mode.use() == AndroidMode.Use.AUTO && hasMetadata),
                        stored.isEmpty() ? mode.locale() : stored,
                        mode.locale().isEmpty() ? stored : mode.locale())
                .register();
    }

    /** Gives a second connection to the same file the collations and functions of the first. */
    public static void installLike(Database first, Database second) {
        AndroidSqlite model = of(first);
        AndroidSqlite copy =
                new AndroidSqlite(second, model.notices, model.isAndroid, model.fileLocale, model.deviceLocale);
        copy.isUnicodeInRootOrder = model.isUnicodeInRootOrder;
        copy.register();
    }

    public static AndroidSqlite of(Database database) {
        return database.findState(AndroidSqlite.class).orElseThrow();
    }

    public static boolean isCollation(String name) {
        return IcuCollation.NAMES.contains(name.toUpperCase(Locale.ROOT));
    }

    /** SQL that sorts and groups as the expression does under the collation, for any number of rows. */
    public static String sortKey(String expression, String collation) {
        return isCollation(collation)
                ? SORT_KEY + "(" + expression + ", '" + collation.toUpperCase(Locale.ROOT) + "') COLLATE BINARY"
                : expression + " COLLATE " + Sql.quote(collation);
    }

    /** A statement with the same result, whose sorts under Android's collations work for any number of rows. */
    public String withSortKeys(String sql, Value... parameters) {
        return SortKeys.rewrite(database, sql, parameters);
    }

    /** The table's indexes that were built with other collations or functions than this connection has. */
    public List<String> findUnsoundIndexes(String table) {
        long version = database.integer("PRAGMA main.schema_version");
        if (version != versionOfIndexes) { // keys-check asks once for each table.
            indexesByTable = DependentIndex.findAll(database, isAndroid).stream()
                    .collect(groupingBy(index -> Sql.fold(index.table())));
            versionOfIndexes = version;
        }
        return findUnsound(indexesByTable.getOrDefault(Sql.fold(table), List.of())).stream()
                .map(DependentIndex::name)
                .toList();
    }

    /**
     * Prepares the file for a device, whose ICU may order text otherwise. If a LOCALIZED index holds more than ASCII,
     * Android is asked to rebuild those indexes. It never rebuilds others.
     *
     * @return whether the file was changed
     */
    public boolean requestDeviceReindex() {
        boolean needed = isAndroid
                && !findIndexesHolding(List.of(IcuCollation.LOCALIZED), character -> character >= 0x80)
                        .isEmpty();
        Optional<String> locale = AndroidMetadata.findLocale(database).filter(stored -> needed);
        locale.ifPresent(stored -> AndroidMetadata.requestReindex(database, stored));
        return locale.isPresent();
    }

    /** The indexes that Android never rebuilds, and that disagree with this connection. */
    public List<String> findUnsoundIndexesNotRebuilt() {
        return DependentIndex.findAll(database, isAndroid).stream()
                .filter(index -> !index.isRebuiltByAndroid() && !index.isSound(database))
                .map(DependentIndex::name)
                .toList();
    }

    /** The indexes that Android never rebuilds, and whose order depends on the version of ICU. */
    public List<String> findVersionDependentIndexes() {
        return findIndexesHolding(IcuCollation.NAMES, IcuCollation::dependsOnVersion).stream()
                .filter(index -> !index.isRebuiltByAndroid())
                .map(DependentIndex::name)
                .toList();
    }

    /** Prepares a connection for writing: see {@link IndexGuard}. */
    public void guardIndexes() {
        List<DependentIndex> indexes = DependentIndex.findAll(database, isAndroid);
        if (indexes.isEmpty()) {
            return;
        }
        boolean isLocaleExpected =
                isAndroid || indexes.stream().anyMatch(index -> !index.needs().equals(Set.of(IcuCollation.UNICODE)));
        if (isLocaleExpected && deviceLocale.isEmpty()) {
            notices.note(database.name() + " names no locale in android_metadata, so the root locale is used;"
                    + " give the device's with --android LOCALE");
        }
        List<DependentIndex> unsound = findUnsound(indexes);
        if (deviceLocale.equals(fileLocale) && anyNeedsUnicode(unsound)) {
            unsound = tryUnicodeInRootOrder(indexes).orElse(unsound);
        }
        guard.withdrawFrom(unsound);
        noteGuessesOnClose();
    }

    /** Brings back what {@link #guardIndexes} took away, for a REINDEX. */
    public void allowRebuild() {
        guard.forget();
        isUnicodeInRootOrder = false;
        register();
    }

    private AndroidSqlite register() {
        database.callDriver(connection -> {
            for (String name : IcuCollation.NAMES) {
                collations.put(name, new IcuCollation(name, localeOf(name), heap));
                Collation.create(connection, name, collations.get(name));
            }
            Function.create(connection, SORT_KEY, new SortKeyFunction(collations), 2, TextFunctions.FLAGS);
            if (isAndroid) {
                new IcuFunctions(database, deviceLocale, guard::isWithdrawn).register();
            }
        });
        database.putState(AndroidSqlite.class, this);
        database.explainFailuresBy(failure ->
                guard.explain(failure).or(() -> heap.explain(failure)).orElse(failure));
        return this;
    }

    private List<DependentIndex> findUnsound(List<DependentIndex> indexes) {
        return indexes.stream().filter(index -> !index.isSound(database)).toList();
    }

    private static boolean anyNeedsUnicode(List<DependentIndex> indexes) {
        return indexes.stream().anyMatch(index -> index.needs().contains(IcuCollation.UNICODE));
    }

    /**
     * The device's locale is only a guess. UNICODE indexes in the root order come from a device in a language such as
     * English, or from the first release. Writing in that order keeps them whole either way.
     *
     * @return the indexes that are still unsound, or empty if the root order does not fit either
     */
    private Optional<List<DependentIndex>> tryUnicodeInRootOrder(List<DependentIndex> indexes) {
        isUnicodeInRootOrder = true;
        register();
        List<DependentIndex> unsound = findUnsound(indexes);
        if (anyNeedsUnicode(unsound)) {
            allowRebuild();
            return Optional.empty();
        }
        notices.warn(
                Warning.COLLATION_ORDER,
                "the UNICODE indexes of " + database.name()
                        + " are in the root order, and are kept so; if the device's locale is " + deviceLocale
                        + ", they need the REINDEX that `rowkeep keys-check` prints");
        return Optional.of(unsound);
    }

    private List<DependentIndex> findIndexesHolding(List<String> names, IntPredicate character) {
        return DependentIndex.findAll(database, false).stream()
                .filter(index -> index.holds(database, names, character))
                .toList();
    }

    String localeOf(String need) {
        if (need.equals(IcuCollation.UNICODE)) {
            return isUnicodeInRootOrder ? "" : deviceLocale;
        }
        return isCollation(need) ? fileLocale : deviceLocale;
    }

    /** The file's state tells whether anything was written, since the driver's hooks miss REINDEX and some tables. */
    private void noteGuessesOnClose() {
        collations.values().forEach(IcuCollation::takeGuessed);
        List<FileState> before = fileStates();
        database.beforeClose(() -> {
            // A comparison may also have been a search for a text that is not stored.
            if (collations.values().stream().anyMatch(IcuCollation::takeGuessed)
                    && !fileStates().equals(before)
                    && !findIndexesHolding(IcuCollation.NAMES, IcuCollation::dependsOnVersion)
                            .isEmpty()) {
                notices.note("Han or recent characters were indexed in the order of Android 15, which other versions"
                        + " may not share; `rowkeep adb push` has the device rebuild its LOCALIZED indexes");
            }
        });
    }

    private List<FileState> fileStates() {
        FileState wal = FileState.of(SideFile.WAL.beside(database.file()));
        return wal.size() == 0 ? List.of(FileState.of(database.file())) : List.of(FileState.of(database.file()), wal);
    }

    /** The SQL function behind {@link AndroidSqlite#sortKey}. Its results compare in BINARY as its values do in a collation. */
    private static final class SortKeyFunction extends Function {

        private final Map<String, IcuCollation> collations;

        private SortKeyFunction(Map<String, IcuCollation> collations) {
            this.collations = collations;
        }

        @Override
        protected void xFunc() throws SQLException {
            switch (value_type(0)) {
                case Codes.SQLITE_INTEGER -> result(value_long(0));
                case Codes.SQLITE_FLOAT -> result(value_double(0));
                case Codes.SQLITE_TEXT ->
                    result(tagged(
                            1, requireNonNull(collations.get(value_text(1))).sortKey(value_text(0))));
                case Codes.SQLITE_BLOB -> result(tagged(2, requireNonNullElse(value_blob(0), new byte[0])));
                default -> result();
            }
        }

        /** The first byte keeps texts before blobs. */
        private static byte[] tagged(int tag, byte[] bytes) {
            return ByteBuffer.allocate(bytes.length + 1)
                    .put((byte) tag)
                    .put(bytes)
                    .array();
        }
    }
}
