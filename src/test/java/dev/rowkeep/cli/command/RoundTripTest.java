package dev.rowkeep.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Workspace;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What query exports comes back the same, for seeded tables in which any column may hold any storage class. */
class RoundTripTest extends CommandLineTest {
    private static final List<String> TYPES = List.of(
            "TEXT", "INTEGER", "REAL", "BLOB", "", "NUMERIC", "DATETIME", "BOOLEAN", "GUID", "TEXT COLLATE NOCASE");
    private static final List<String> PIECES = List.of(
            "=", "'", "\"", ",", ";", "\t", "\n", "\r", " ", "-", "+1", "@", "007", "é", "😀", "\\", "#", "\0", "NULL");

    /** Texts that some column would convert, or could not read. */
    private static final List<String> NOTATIONS = List.of(
            "",
            " ",
            "12",
            "AA95",
            "cafe",
            "1E10",
            "X'AA95'",
            "=\"007\"",
            "TRUE",
            "$5",
            "€5",
            "(7)",
            "5%",
            "1,234",
            "0,5",
            "1.234,5",
            "01/02/2024",
            "25/03/2024",
            "03/25/2024",
            "2024-03-25 14:00:00+02",
            "2024-03-25",
            "a\\nb",
            "Total",
            "\\N",
            "00112233-4455-6677-8899-aabbccddeeff",
            "CAST(X'E9' AS TEXT)x",
            "99999999999999999999");

    private static final int ROWS = 60;

    private Random random = new Random(0);
    private String schema = "";

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("roundtrip.seeds", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyExportMergesBackAsUnchanged(int seed) {
        fill(seed, false);
        List<String> before = workspace.dump();
        String unchanged = "{'inserted': 0, 'updated': 0, 'unchanged': "
                + workspace.rows("SELECT count(*) FROM t").get(0) + "}";
        for (String format : List.of("csv", "tsv", "jsonl", "json")) {
            String command = format.startsWith("json") ? "upsert" : "import-csv";
            export(format)
                    .run(command + " t.db t out --rows changed --format json")
                    .exits(0)
                    .hasJson(unchanged);
        }
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void jsonRebuildsATableWhoseColumnsHoldTheirOwnType(int seed) {
        fill(seed, true);
        export(seed % 2 == 0 ? "json" : "jsonl")
                .sql("copy.db", schema)
                .run("upsert copy.db t out --rows none")
                .exits(0);
        String exact =
                "SELECT typeof(k), hex(k), quote(c1), quote(c2), typeof(c3), hex(c3), typeof(c4), hex(c4), c4 + 0, hex(c0) FROM t ORDER BY 1, 2";
        assertThat(workspace.rows("copy.db", exact)).isNotEmpty().isEqualTo(workspace.rows(exact));
    }

    @Test
    void textThatIsNotUtf8KeepsItsBytesThroughCsv() {
        schema = "CREATE TABLE t(k TEXT PRIMARY KEY, v TEXT)";
        workspace.sql(
                schema
                        + "; INSERT INTO t VALUES (CAST(x'636166e9' AS TEXT), CAST(x'ff' AS TEXT)), (CAST(x'636166e8' AS TEXT), 'a')");
        export("csv").sql("copy.db", schema).run("import-csv copy.db t out").exits(0);
        assertThat(workspace.rows("copy.db", "SELECT hex(k), hex(v), typeof(k) FROM t ORDER BY rowid"))
                .containsExactly("'636166E9'|'FF'|'text'", "'636166E8'|'61'|'text'");
    }

    /** @param ownType whether text stays out of the columns that would convert it on the way into an empty table */
    private void fill(int seed, boolean ownType) {
        random = new Random(seed);
        List<String> types = new ArrayList<>(ownType ? TYPES.subList(0, 5) : TYPES);
        types.add(0, types.get(seed % types.size()));
        schema = IntStream.range(1, types.size())
                .mapToObj(i -> ", c" + (i - 1) + " " + types.get(i))
                .collect(joining(
                        "", "CREATE TABLE t(k " + types.get(0).replace("INTEGER", "INT") + " PRIMARY KEY", ")"));
        // Some columns hold one class only, since what a column holds changes how its cells are read.
        int[] onlyClass = random.ints(types.size(), 0, 12).toArray();
        StringBuilder sql = new StringBuilder(schema + "; BEGIN");
        for (int row = 0; row < ROWS; row++) {
            List<String> values = new ArrayList<>();
            for (int i = 0; i < types.size(); i++) {
                boolean numeric = ownType
                        && (types.get(i).equals("INTEGER") || types.get(i).equals("REAL"));
                values.add(literal(numeric ? random.nextInt(2) : onlyClass[i] < 5 ? onlyClass[i] : random.nextInt(6)));
            }
            sql.append("; INSERT OR IGNORE INTO t VALUES (" + String.join(", ", values) + ")");
        }
        // An empty key is no key, and CSV cannot tell the key 12 from '12' and x'12'.
        String spelling = "upper(CASE typeof(k) WHEN 'blob' THEN hex(k) ELSE trim(k) END)";
        workspace.sql(sql + "; DELETE FROM t WHERE coalesce(hex(trim(k, ' ' || char(9, 10, 13))), '') = ''"
                + " OR rowid NOT IN (SELECT min(rowid) FROM t GROUP BY " + spelling + "); COMMIT");
    }

    private String literal(int storageClass) {
        return switch (storageClass) {
            case 0 ->
                String.valueOf(pick(
                        List.of(random.nextLong() >> random.nextInt(64), 1_711_368_000_000L + random.nextInt(), 12L)));
            case 1 ->
                pick(List.of(
                        Double.toString(random.nextInt() / Math.pow(10, random.nextInt(10))),
                        Double.toString(Math.scalb(random.nextDouble(), random.nextInt(2000) - 1000)),
                        "1.234",
                        "2.0",
                        "9e999",
                        "-9e999",
                        "5e-324"));
            case 2, 3 -> "CAST(" + blob(random.nextInt(12) == 0 ? bytes() : text().getBytes(UTF_8)) + " AS TEXT)";
            case 4 ->
                blob(
                        random.nextBoolean()
                                ? bytes()
                                : HexFormat.of().parseHex(pick(List.of("", "12", "1E10", "007000", "AA95"))));
            default -> "NULL";
        };
    }

    private String text() {
        return random.nextBoolean()
                ? pick(NOTATIONS)
                : random.ints(random.nextInt(5), 0, PIECES.size())
                        .mapToObj(PIECES::get)
                        .collect(joining());
    }

    private byte[] bytes() {
        byte[] bytes = new byte[pick(List.of(1, 3, 16, 16))];
        random.nextBytes(bytes);
        return bytes;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String blob(byte[] bytes) {
        return "x'" + HexFormat.of().formatHex(bytes) + "'";
    }

    private Workspace export(String format) {
        return workspace.file(
                "out",
                workspace
                        .run(List.of("query", "t.db", "SELECT * FROM t", "--format", format))
                        .exits(0)
                        .out());
    }
}
