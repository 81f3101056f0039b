package dev.rowkeep.upsert.fast;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A long input takes the fast paths, which must change nothing but the time. */
class LongInputTest extends CommandLineTest {
    private static final int ROWS = 4000;

    private static final List<String> TABLES = List.of(
            "(id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER CHECK (qty > 0), note TEXT)",
            "(id INTEGER PRIMARY KEY AUTOINCREMENT, code TEXT COLLATE NOCASE UNIQUE, qty REAL, note)",
            "(id INTEGER UNIQUE ON CONFLICT IGNORE, code TEXT PRIMARY KEY ON CONFLICT REPLACE, qty, note TEXT)",
            "(id REAL, code TEXT COLLATE RTRIM UNIQUE, qty NUMERIC, note TEXT NOT NULL DEFAULT 'none')",
            "(id, code UNIQUE, qty, note)",
            "(id INTEGER, code TEXT COLLATE NOCASE PRIMARY KEY, qty INTEGER, note TEXT) WITHOUT ROWID",
            "(id INTEGER, code ANY, qty INTEGER, note TEXT, PRIMARY KEY (code, id)) STRICT");

    static IntStream seeds() {
        return IntStream.range(0, 5 * TABLES.size());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void givesTheTableAndTheReportOfThePlainPath(int seed) {
        Random random = new Random(seed * 7919L);
        String encoding = Dice.pick(random, List.of("UTF-8", "UTF-8", "UTF-16le"));
        String table = "PRAGMA encoding = '" + encoding + "'; CREATE TABLE t " + TABLES.get(seed % TABLES.size());
        workspace.sql("plain.db", table).sql("fast.db", table);

        for (int edition = 0; edition < 2; edition++) {
            boolean csv = random.nextBoolean();
            workspace.file(
                    "in", rows(random, csv, table.contains("(code, id)") ? 1 : Dice.pick(random, List.of(1, 10, 500))));
            String options = edition == 0 ? "--on-conflict skip" : options(random);
            Map<String, Long> counters =
                    FastPaths.assertSameRun(workspace, (csv ? "import-csv" : "upsert") + " %s t in " + options);
            assertThat(counters.get("hits") + counters.get("misses") + counters.get("bulk-inserts"))
                    .as("%s", counters)
                    .isPositive();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void reportsTheSameWithAndWithoutTheFastPaths(int seed) {
        Random random = new Random(seed * 104_729L);
        Design.Shape shape = Design.Shape.values()[seed % 4];
        Design design = new Design(
                shape, random.nextBoolean(), Dice.pick(random, List.of("ABORT", "REPLACE", "IGNORE")), false);
        workspace.sql("plain.db", design.sql()).sql("fast.db", design.sql());
        workspace.file("in", Scenario.jsonLines(Dice.manyRows(random)));
        FastPaths.assertSameRun(workspace, "upsert %s t in --on-conflict skip");

        Options options = Options.random(random, design);
        Options byUniqueKey = new Options(
                options.key().equals(List.of("ean")) ? options.key() : List.of(),
                "skip",
                options.ifExists(),
                options.ifMissing(),
                options.duplicates(),
                options.keep(),
                options.ifNewer(),
                options.deleteMissing());
        workspace.file("in", Scenario.jsonLines(Dice.manyRows(random)));
        assertThat(FastPaths.assertSameRun(workspace, "upsert %s t in " + byUniqueKey.arguments())
                        .get("hits"))
                .isPositive();
    }

    /**
     * From this size on, a second connection reads the table from its other end. The first rows that either reads tell
     * how much memory to take: long ones move the cache to a file, and short ones a part of it.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        delete | immediate | 1                                     | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER)
        wal    | immediate | iif(i < 200 OR i > 20800, 8000, 1)    | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER)
        delete | immediate | iif(i BETWEEN 9000 AND 12000, 300, 1) | (id INTEGER, code TEXT UNIQUE, qty INTEGER)
        delete | immediate | 1                                     | (id INTEGER, code TEXT PRIMARY KEY, qty INTEGER) WITHOUT ROWID
        delete | exclusive | iif(i < 200, 8000, 1)                 | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER)
        wal    | deferred  | 1                                     | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER)
        """)
    void readsALargeTableFromBothEnds(String journalMode, String lock, String rowBytes, String definition) {
        String table = "PRAGMA journal_mode = " + journalMode + """
                ; CREATE TABLE t %s;
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 21000)
                INSERT INTO t SELECT i, 'c' || i, iif(%2$s > 1, zeroblob(%2$s), i %% 3) FROM n;""".formatted(definition, rowBytes);
        workspace.sql("plain.db", table).sql("fast.db", table);
        Random random = new Random(1);
        workspace.file(
                "in",
                Stream.generate(() -> "c" + random.nextInt(30_000) + "," + random.nextInt(3))
                        .limit(20_000)
                        .collect(joining("\n", "code,qty\n", "\n")));

        Map<String, Long> counters = FastPaths.assertSameRun(workspace, "import-csv %s t in --lock " + lock);

        // A row that neither connection had read would be a miss, and would not be among these.
        assertThat(counters.get("hits")).isEqualTo(firstMentionsOfStoredRows());

        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("plain.db", "fast.db", "in");
    }

    /** Leaves out the rows before the cache, and the last of them, for which the cache is not searched yet. */
    private long firstMentionsOfStoredRows() {
        List<Integer> codes = workspace
                .read("in")
                .lines()
                .skip(1)
                .map(line -> Integer.valueOf(line.substring(1, line.indexOf(','))))
                .toList();
        Set<Integer> early = new HashSet<>(codes.subList(0, 256));
        return codes.stream()
                .filter(code -> code >= 1 && code <= 21_000 && !early.contains(code))
                .distinct()
                .count();
    }

    /** Such text is refused before SQLite runs the statement, so changes() still tells of the statement before. */
    @ParameterizedTest
    @CsvSource({"0, bulk-inserts", "1000, sorted-updates"})
    void refusesOnlyTheRowWhoseTextUtf16CannotHold(int stored, String path) {
        String table = """
                PRAGMA encoding = 'UTF-16le'; CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT);
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000)
                INSERT INTO t SELECT i, 'old' FROM n LIMIT %d""".formatted(stored);
        workspace.sql("plain.db", table).sql("fast.db", table);
        workspace.file(
                "in",
                IntStream.rangeClosed(1, 1000)
                        .mapToObj(i -> "{\"id\":" + i + ",\"v\":"
                                + (i == 300 ? "{\"$text_base64\":\"Y2Fm6Q==\"}" : "\"new\"") + "}\n")
                        .collect(joining()));

        assertThat(FastPaths.assertSameRun(workspace, "upsert %s t in --on-conflict skip")
                        .get(path))
                .isPositive();
        assertThat(workspace.rows("fast.db", "SELECT count(*) FROM t WHERE v = 'new'"))
                .containsExactly("999");
    }

    @ParameterizedTest
    @ValueSource(strings = {"on", "off"})
    void warnsOnlyOfTheLaterOfTwoNewLookAlikes(String fastPaths) {
        workspace.sql("CREATE TABLE filler AS SELECT zeroblob(34000000); CREATE TABLE t (code TEXT PRIMARY KEY, qty)");
        workspace.file(
                "in",
                IntStream.rangeClosed(2, 600)
                        .mapToObj(i -> (i == 400 ? "a b" : i == 500 ? "a\u00a0b" : "c" + i) + ",1")
                        .collect(joining("\n", "code,qty\n", "\n")));

        Result run = workspace.environment("ROWKEEP_FAST_PATHS", fastPaths).run("import-csv t.db t in");

        assertThat(run.exits(0).err()).contains("line 500").doesNotContain("line 400");
    }

    /** The other tests turn syncing off. Here the journal grows to 8 MB. */
    @Test
    void commitsALargeJournalWithSyncingOn() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, qty INTEGER CHECK (qty > 0), filler);
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
                INSERT INTO t SELECT i, 1, zeroblob(400) FROM n""");
        workspace.file(
                "in",
                IntStream.range(0, 20_000)
                        .mapToObj(i -> i * 77 % 20_000 + 1 + ",2")
                        .collect(joining("\n", "id,qty\n", "\n")));

        workspace.run("import-csv t.db t in").exits(0);

        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("t.db", "in");

        assertThat(workspace.rows("SELECT count(*), min(qty) FROM t")).containsExactly("20000|2");
        assertThat(workspace.rows("PRAGMA integrity_check")).containsExactly("'ok'");
    }

    /** The cache spares the scan for look-alike keys only while it can vouch for the whole table. */
    @ParameterizedTest
    @CsvSource({"stored, 0", "input, 100", "input, 2000"})
    void warnsOfALookAlikeKey(String oddKeyIsIn, int line) {
        String odd = "twin\u00a0";
        // In a file this large, the first new keys start no scan.
        String table = "CREATE TABLE filler AS SELECT zeroblob(34000000); CREATE TABLE t (code TEXT PRIMARY KEY, qty);"
                + (oddKeyIsIn.equals("stored") ? "INSERT INTO t VALUES ('" + odd + "', 1)" : "");
        workspace.sql(table);
        workspace.file(
                "in",
                IntStream.rangeClosed(2, 3000)
                        .mapToObj(i -> (i == line ? odd : i == 3000 ? "twin" : "c" + i) + ",1")
                        .collect(joining("\n", "code,qty\n", "\n")));

        workspace.run("import-csv t.db t in").exits(0).warns("line 3000: code = 'twin' is a new row");
    }

    /** SQLite would copy a page of the index for each row of such a statement, which takes longer than single ones. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        true  | 1 | (id INTEGER PRIMARY KEY, code TEXT)
        false | -1 | (id INTEGER PRIMARY KEY, code TEXT)
        false | 1 | (id INTEGER PRIMARY KEY, code TEXT UNIQUE)
        true  | 1 | (id INTEGER UNIQUE, code TEXT CHECK (code <> ''))
        false | 1 | (id INTEGER UNIQUE, code TEXT CHECK (length(code) > 0))
        """)
    void sharesAnInsertOnlyWhereThatIsQuicker(boolean shares, int step, String definition) {
        workspace.sql("plain.db", "CREATE TABLE t " + definition).sql("fast.db", "CREATE TABLE t " + definition);
        workspace.file(
                "in",
                IntStream.range(0, ROWS).mapToObj(i -> i * step + ",c" + i).collect(joining("\n", "id,code\n", "\n")));

        Map<String, Long> counters = FastPaths.assertSameRun(workspace, "import-csv %s t in");

        assertThat(counters.get(shares ? "bulk-inserts" : "misses")).isGreaterThan(ROWS * 9 / 10);
    }

    /** New rows are inserted ahead of the updates between them, and triggers that write elsewhere leave the cache true. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        bulk-inserts | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER CHECK (qty > 0))
        bulk-inserts | (code TEXT PRIMARY KEY COLLATE NOCASE, qty INTEGER CHECK (qty > 0)) WITHOUT ROWID
        hits         | (code TEXT PRIMARY KEY, qty INTEGER UNIQUE)
        hits         | (code TEXT PRIMARY KEY, qty); CREATE TRIGGER u AFTER UPDATE ON t BEGIN INSERT INTO log SELECT count(*) FROM t; END
        hits         | (code TEXT PRIMARY KEY, qty); CREATE TRIGGER i BEFORE INSERT ON t BEGIN INSERT INTO log VALUES (new.code); END
        read-ahead   | (code TEXT PRIMARY KEY, qty); CREATE TRIGGER u AFTER UPDATE ON t BEGIN UPDATE t SET qty = 1 WHERE rowid = new.rowid + 1; END
        """)
    void mixesInsertsAndUpdates(String path, String definition) {
        String tables = "CREATE TABLE log (what); CREATE TABLE t " + definition;
        workspace.sql("plain.db", tables).sql("fast.db", tables);
        Random random = new Random(2);
        int quantities = definition.contains("qty INTEGER UNIQUE") ? 20_000 : 4;
        for (String options : List.of("", " --delete-missing")) {
            workspace.file(
                    "in",
                    Stream.generate(() -> (random.nextInt(50) == 0 ? "C" : "c") + random.nextInt(9000) + ","
                                    + (random.nextInt(quantities) + Math.min(1, random.nextInt(30))))
                            .limit(3000)
                            .collect(joining("\n", "code,qty\n", "\n")));
            Map<String, Long> counters =
                    FastPaths.assertSameRun(workspace, "import-csv %s t in --on-conflict skip" + options);
            assertThat(counters.get(options.isEmpty() ? "read-ahead" : path)).isPositive();
        }
    }

    /** Rows that all seem new are inserted several to a statement, and any of those may yet be refused. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bulk-inserts | skip | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER CHECK (qty > 0), doc TEXT)
            bulk-inserts | stop | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER CHECK (qty <> 9010), doc TEXT)
            misses       | skip | (code TEXT PRIMARY KEY COLLATE NOCASE, qty INTEGER CHECK (qty > 0), doc TEXT CHECK (json(doc) <> 0)) WITHOUT ROWID
            bulk-inserts | skip | (code TEXT PRIMARY KEY COLLATE NOCASE, qty INTEGER CHECK (qty > 0), doc TEXT) WITHOUT ROWID
            misses       | skip | (qty INTEGER PRIMARY KEY, code TEXT UNIQUE, doc TEXT, tidy AS (json(doc)) STORED)
            misses       | skip | (qty INTEGER PRIMARY KEY CHECK (qty > 0), code TEXT UNIQUE, doc TEXT)
            bulk-inserts | skip | (qty INTEGER PRIMARY KEY, code TEXT, doc TEXT, tidy AS (json(doc)) STORED)
            bulk-inserts | skip | (qty INTEGER PRIMARY KEY CHECK (qty % 100 <> 7), code TEXT, doc TEXT)
            misses       | skip | (id INTEGER PRIMARY KEY AUTOINCREMENT, code TEXT UNIQUE, qty INTEGER CHECK (qty > 0), doc TEXT)
            misses       | skip | (code TEXT PRIMARY KEY COLLATE NOCASE, qty INTEGER NOT NULL, doc TEXT CHECK (json(doc) <> 0))
            bulk-inserts | skip | (code TEXT PRIMARY KEY COLLATE NOCASE, qty INTEGER NOT NULL, doc TEXT)
            bulk-inserts | skip | (code TEXT PRIMARY KEY, qty INTEGER UNIQUE, doc TEXT, twice INT AS (qty * 2) NOT NULL) STRICT
            misses       | skip | (code TEXT UNIQUE, qty INTEGER, doc TEXT REFERENCES doc DEFERRABLE INITIALLY DEFERRED)
            """)
    void insertsASeriesOfNewRows(String path, String onConflict, String definition) {
        String tables =
                "CREATE TABLE doc (text PRIMARY KEY); INSERT INTO doc VALUES ('[]'); CREATE TABLE t " + definition;
        workspace.sql("plain.db", tables).sql("fast.db", tables);
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("code,qty,doc\n");
        for (int i = 1; i <= 3 * ROWS; i++) {
            List<String> oddities = List.of(
                    "c" + (i - 1) + "," + i + ",[]",
                    "C" + (i - 3) + "," + i + ",[]",
                    "c" + i + ",-" + i + ",[]",
                    "c" + i + ",,[]",
                    "c" + i + "," + i + ",[");
            boolean isOdd = random.nextInt(60) == 0;
            rows.append(isOdd ? Dice.pick(random, oddities) : "c" + i + "," + i + ",[]")
                    .append('\n');
        }
        workspace.file("in", rows.toString());

        assertThat(FastPaths.assertSameRun(workspace, "import-csv %s t in --on-conflict " + onConflict)
                        .get(path))
                .isPositive();
    }

    private static String options(Random random) {
        return "--on-conflict skip"
                + Dice.pick(random, List.of("", "", " --if-exists replace", " --if-exists skip", " --if-newer qty"))
                + Dice.pick(random, List.of("", "", "", " --if-missing skip"))
                + Dice.pick(random, List.of("", "", " --duplicates first", " --duplicates fail"))
                + Dice.pick(random, List.of("", "", " --commit-every 1500", " --keep note"));
    }

    /** Keys repeat, and some are equal to a stored one without being identical: 7 and 7.0, "a" and "A" and "a ". */
    private static String rows(Random random, boolean csv, int rowsPerId) {
        StringBuilder rows = new StringBuilder(csv ? "id,code,qty,note\n" : "");
        for (int i = 0; i < ROWS; i++) {
            int number = random.nextInt(1, ROWS);
            String spelling =
                    random.nextInt(20) == 0 ? Dice.pick(random, List.of("\"Ké%d\"", "\"ké%d \"", "%d.0")) : null;
            String code = (spelling != null ? spelling : number % 5 == 0 ? "%d" : "\"ké%d\"").formatted(number);
            String id = i % rowsPerId == 0 ? String.valueOf(number * 2) : csv ? "" : "null";
            String note = Dice.pick(random, List.of("\"x\"", "\"x\"", "\"y\"", "1.5"));
            String form = csv ? "%s,%s,%d,%s\n" : "{\"id\":%s,\"code\":%s,\"qty\":%d,\"note\":%s}\n";
            rows.append(form.formatted(id, code, random.nextInt(40) == 0 ? 0 : 1 + random.nextInt(2), note));
        }
        return rows.toString();
    }
}
