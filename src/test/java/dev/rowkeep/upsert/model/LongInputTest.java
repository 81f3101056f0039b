package dev.rowkeep.upsert.model;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A long input is matched against a snapshot of the table. An idle trigger rules that out, and must change nothing. */
class LongInputTest extends CommandLineTest {
    private static final int ROWS = 4000;
    private static final String IDLE_TRIGGER = "CREATE TRIGGER idle AFTER INSERT ON t BEGIN SELECT 1; END";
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
        workspace.sql("plain.db", table + ";" + IDLE_TRIGGER).sql("fast.db", table);

        for (int edition = 0; edition < 2; edition++) {
            boolean csv = random.nextBoolean();
            workspace.file("in", rows(random, csv));
            String options = edition == 0 ? "--on-conflict skip" : options(random);
            assertSameRun((csv ? "import-csv" : "upsert") + " %s t in " + options);
        }
    }

    /**
     * From this size on, the snapshot is read on a second connection while the first one writes. Long first rows make it
     * expect a table that is too large for memory, and move to a file.
     */
    @ParameterizedTest
    @CsvSource({"delete, immediate, 1", "wal, immediate, 8000", "delete, exclusive, 8000", "wal, deferred, 1"})
    void readsALargeTableBesideTheRun(String journalMode, String lock, int firstRowsBytes) {
        String table = "PRAGMA journal_mode = " + journalMode + """
                ; CREATE TABLE t (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER);
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 21000)
                INSERT INTO t SELECT i, 'c' || i, iif(i < 200, zeroblob(%d), i %% 3) FROM n;""".formatted(firstRowsBytes);
        workspace.sql("plain.db", table + IDLE_TRIGGER).sql("fast.db", table);
        Random random = new Random(1);
        workspace.file(
                "in",
                Stream.generate(() -> "c" + random.nextInt(30_000) + "," + random.nextInt(3))
                        .limit(20_000)
                        .collect(joining("\n", "code,qty\n", "\n")));

        assertSameRun("import-csv %s t in --lock " + lock);

        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("plain.db", "fast.db", "in");
    }

    /** Rows that all seem new are inserted several to a statement, and any of those may yet be refused. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            skip | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER CHECK (qty > 0), doc TEXT)
            stop | (id INTEGER PRIMARY KEY, code TEXT UNIQUE, qty INTEGER CHECK (qty <> 9010), doc TEXT)
            skip | (id INTEGER PRIMARY KEY AUTOINCREMENT, code TEXT UNIQUE, qty INTEGER CHECK (qty > 0), doc TEXT)
            skip | (code TEXT PRIMARY KEY COLLATE NOCASE, qty INTEGER NOT NULL, doc TEXT CHECK (json(doc) <> 0))
            skip | (code TEXT PRIMARY KEY, qty INTEGER UNIQUE, doc TEXT, twice INT AS (qty * 2) NOT NULL) STRICT
            skip | (code TEXT UNIQUE, qty INTEGER, doc TEXT REFERENCES doc DEFERRABLE INITIALLY DEFERRED)
            """)
    void insertsAStreakOfNewRows(String onConflict, String definition) {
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

        String command = "import-csv %s t in --on-conflict " + onConflict;
        assertSameRun(command, command + " --commit-every 1000000"); // That option rules streaks out.
    }

    private void assertSameRun(String command) {
        assertSameRun(command, command);
    }

    private void assertSameRun(String line, String plainLine) {
        String report = " --rows all --format jsonl --pragma synchronous=off";
        Result plain = workspace.run(plainLine.formatted("plain.db") + report);
        Result fast = workspace.run(line.formatted("fast.db") + report);

        assertThat(plain.status()).as(line + plain.err()).isIn(0, 3);
        fast.exits(plain.status());
        assertSameLines(fast.out().lines().toList(), plain.out().lines().toList(), line);
        assertSameLines(tableOf("fast.db"), tableOf("plain.db"), line);
    }

    private List<String> tableOf(String database) {
        return workspace.dump(database).stream()
                .filter(line -> !line.contains(IDLE_TRIGGER))
                .toList();
    }

    private static void assertSameLines(List<String> actual, List<String> expected, String story) {
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            assertThat(actual.get(i)).as(story).isEqualTo(expected.get(i));
        }
        assertThat(actual.size()).as(story).isEqualTo(expected.size());
    }

    private static String options(Random random) {
        return "--on-conflict skip"
                + Dice.pick(random, List.of("", "", " --if-exists replace", " --if-exists skip", " --if-newer qty"))
                + Dice.pick(random, List.of("", "", "", " --if-missing skip"))
                + Dice.pick(random, List.of("", "", " --duplicates first", " --duplicates fail"))
                + Dice.pick(random, List.of("", "", " --commit-every 1500", " --keep note"));
    }

    /** Keys repeat, and some are equal to a stored one without being identical: 7 and 7.0, "a" and "A" and "a ". */
    private static String rows(Random random, boolean csv) {
        int rowsPerId = Dice.pick(random, List.of(1, 10, 500));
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
