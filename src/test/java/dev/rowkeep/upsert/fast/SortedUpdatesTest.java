package dev.rowkeep.upsert.fast;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates that cannot fail are written late and in another order, which nothing may be able to tell. */
class SortedUpdatesTest extends CommandLineTest {
    private static final int STORED = 6000;
    private static final String COLUMNS = "qty INTEGER, bin INTEGER, note TEXT";
    private static final List<String> TABLES = List.of(
            "(id INTEGER PRIMARY KEY, code TEXT UNIQUE, " + COLUMNS + ")",
            "(code TEXT, " + COLUMNS + ", PRIMARY KEY (code COLLATE RTRIM DESC, bin)) WITHOUT ROWID",
            "(code TEXT PRIMARY KEY, " + COLUMNS + ") WITHOUT ROWID",
            "(code TEXT PRIMARY KEY COLLATE NOCASE, " + COLUMNS + " NOT NULL ON CONFLICT IGNORE) STRICT, WITHOUT ROWID",
            "(id INTEGER PRIMARY KEY AUTOINCREMENT, code TEXT UNIQUE, " + COLUMNS
                    + ", FOREIGN KEY (bin) REFERENCES bin)",
            "(code TEXT UNIQUE, " + COLUMNS + ", FOREIGN KEY (bin) REFERENCES bin DEFERRABLE INITIALLY DEFERRED)",
            "(id INTEGER PRIMARY KEY, code TEXT UNIQUE, " + COLUMNS + " NOT NULL); CREATE INDEX by_qty ON t (qty)");
    private static final List<String> OPTIONS = List.of(
            "--on-conflict skip",
            "--on-conflict stop",
            "--on-conflict skip --commit-every 700",
            "--on-conflict skip --duplicates fail",
            "--on-conflict skip --duplicates first --keep bin",
            "--on-conflict skip --touch note",
            "--on-conflict skip --delete-missing");

    static Stream<Arguments> runs() {
        return TABLES.stream().flatMap(table -> OPTIONS.stream().map(options -> Arguments.of(table, options)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void givesTheTableAndTheReportOfThePlainPath(String table, String options) {
        create(table);
        Random random = new Random((table + options).hashCode());
        // A conflict would end such a run early, or keep it from deleting.
        int firstOddRow = options.contains("stop") ? 3000 : options.contains("delete") ? Integer.MAX_VALUE : 0;
        workspace.file(
                "in",
                IntStream.range(0, 4000)
                        .mapToObj(i -> i >= firstOddRow && random.nextInt(80) == 0 ? oddRow(random) : row(random))
                        .collect(joining("\n", "code,qty,bin,note\n", "\n")));

        assertThat(FastPaths.assertSameRun(workspace, "import-csv %s t in " + options)
                        .get("sorted-updates"))
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ", CHECK (qty < 3))",
                ", half AS (6 / (3 - qty)) NOT NULL)",
                "); CREATE INDEX doc ON t (json(iif(qty = 3, '[', '[]')))",
                "); CREATE INDEX doc ON t (bin) WHERE json(iif(qty = 3, '[', '[]'))",
                "); CREATE TRIGGER sum AFTER INSERT ON t WHEN new.code LIKE '%77' BEGIN INSERT INTO bin SELECT max(id) + (SELECT sum(qty) FROM t) FROM bin; END"
            })
    void writesAtOnceWhereSqlCouldRefuseOrSeeTheUpdate(String ending) {
        create("(code TEXT UNIQUE, " + COLUMNS + ending);
        Random random = new Random(1);
        workspace.file(
                "in",
                Stream.generate(() -> row(random)).limit(3000).collect(joining("\n", "code,qty,bin,note\n", "\n")));

        Map<String, Long> counters = FastPaths.assertSameRun(workspace, "import-csv %s t in --on-conflict skip");

        assertThat(counters).containsEntry("sorted-updates", 0L);
        assertThat(counters.get("hits")).isPositive();
    }

    /** Values of every class, in columns of every affinity, and more sets of changed columns than have a statement. */
    @ParameterizedTest
    @ValueSource(strings = {"", "ANALYZE; UPDATE sqlite_stat1 SET stat = '2 1';"})
    void writesAnyValuesToAnyColumns(String statistics) {
        create("(code TEXT UNIQUE, " + COLUMNS + ", column1, column2 REAL, \"new t\" NUMERIC, d BLOB, e DATE)");
        workspace.sql("fast.db", statistics + "SELECT 1").sql("plain.db", statistics + "SELECT 1");
        Random random = new Random(3);
        List<String> columns = List.of("qty", "bin", "note", "column1", "column2", "new t", "d", "e");
        List<String> values = List.of(
                "null",
                "1",
                "1.0",
                "2.5",
                "9007199254740993",
                "\"7\"",
                "{\"$base64\":\"AP8=\"}",
                "{\"$text_base64\":\"Y2Fm6Q==\"}");
        workspace.file(
                "in",
                IntStream.range(0, STORED)
                        .mapToObj(i -> columns.stream()
                                .map(column -> "\"" + column + "\":"
                                        + (i >= STORED / 2 && random.nextBoolean()
                                                ? "null"
                                                : Dice.pick(random, values)))
                                .collect(joining(",", "{\"code\":\"c" + i * 7 % STORED + "\",", "}\n")))
                        .collect(joining()));

        assertThat(FastPaths.assertSameRun(workspace, "upsert %s t in --raw").get("sorted-updates"))
                .isGreaterThan(STORED / 3);
    }

    @Test
    void commitsThemWithTheirStep() {
        create(TABLES.get(0));
        workspace.file(
                "in",
                IntStream.range(0, 2500)
                        .mapToObj(i -> "c" + i + ",9")
                        .collect(joining("\n", "code,qty\n", "\n\"never closed")));

        workspace.run("import-csv fast.db t in --commit-every 1000").exits(3);

        assertThat(workspace.rows("fast.db", "SELECT count(*) FROM t WHERE qty = 9"))
                .containsExactly("2000");
    }

    /** No row repeats and none conflicts, so the updates wait until there is no more room for them. */
    @Test
    void undoesALongRunOfLargeUpdates() {
        create(TABLES.get(2));
        List<String> before = workspace.dump("fast.db");
        workspace.file(
                "in",
                IntStream.range(0, STORED)
                        .mapToObj(i -> "c" + (i * 7 % STORED) + "," + "x".repeat(2500) + i)
                        .collect(joining("\n", "code,note\n", "\n")));

        workspace.run("import-csv fast.db t in --undo undo --debug").exits(0).warns("sorted-updates=5744");

        workspace
                .environment("ROWKEEP_FAST_PATHS", "off")
                .run("import-csv plain.db t in")
                .exits(0);
        assertThat(workspace.dump("fast.db")).isEqualTo(workspace.dump("plain.db"));
        workspace.run("apply fast.db undo").exits(0);
        assertThat(workspace.dump("fast.db")).isEqualTo(before);
    }

    private void create(String table) {
        String sql = "CREATE TABLE bin (id INTEGER PRIMARY KEY); INSERT INTO bin VALUES (1), (2); CREATE TABLE t "
                + table + """
                ; WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < %d)
                INSERT INTO t (code, qty, bin, note) SELECT 'c' || i, i %% 3, 1, 'x' FROM n;""".formatted(STORED);
        workspace.sql("plain.db", sql).sql("fast.db", sql);
    }

    private static String row(Random random) {
        return "c" + random.nextInt(STORED * 4 / 3) + "," + random.nextInt(4) + "," + (random.nextInt(20) == 0 ? 2 : 1)
                + ",x";
    }

    /** A conflict in some of the tables, whose report then shows the stored row. */
    private static String oddRow(Random random) {
        return Dice.pick(random, List.of("c%d,1,1,", "c%d,1,9,x", "c%d,many,1,x", "C%d,2,1,y", "c%d,1"))
                .formatted(random.nextInt(STORED));
    }
}
