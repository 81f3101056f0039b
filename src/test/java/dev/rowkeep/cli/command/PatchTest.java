package dev.rowkeep.cli.command;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Applying {@code diff OLD NEW} to OLD gives NEW. */
class PatchTest extends CommandLineTest {
    /** Each has the columns k, a and b. */
    private static final List<String> SHAPES = List.of(
            "CREATE TABLE t(k INTEGER PRIMARY KEY, a UNIQUE, b)",
            "CREATE TABLE t(k INTEGER PRIMARY KEY, a TEXT NOT NULL UNIQUE, b INT NOT NULL UNIQUE CHECK (b BETWEEN 1 AND 4))",
            "CREATE TABLE t(k TEXT PRIMARY KEY, a TEXT COLLATE NOCASE UNIQUE ON CONFLICT REPLACE, b REAL)",
            "CREATE TABLE t(k COLLATE NOCASE, a, b NOT NULL UNIQUE, PRIMARY KEY (k, a))",
            "CREATE TABLE t(k TEXT COLLATE NOCASE, a NOT NULL, b NOT NULL, PRIMARY KEY (k COLLATE BINARY), UNIQUE (a, b))",
            "CREATE TABLE t(k, a, b)",
            "CREATE TABLE t(rowid TEXT DEFAULT 'x', k NOT NULL UNIQUE, a NOT NULL UNIQUE, b NUMERIC)",
            "CREATE TABLE t(k COLLATE NOCASE PRIMARY KEY, a NOT NULL UNIQUE, b) WITHOUT ROWID",
            "CREATE TABLE t(k REAL, a TEXT COLLATE RTRIM, b NOT NULL UNIQUE, PRIMARY KEY (a DESC, k)) WITHOUT ROWID",
            "CREATE TABLE t(k ANY PRIMARY KEY, a BLOB NOT NULL UNIQUE, b INTEGER NOT NULL UNIQUE) STRICT",
            "CREATE TABLE t(k INTEGER PRIMARY KEY, a TEXT, g NOT NULL AS (upper(a)) UNIQUE, b, h AS (g || b) STORED)",
            "CREATE TABLE t(k INTEGER PRIMARY KEY, a TEXT NOT NULL, b); CREATE UNIQUE INDEX i ON t(substr(a, 1, 1))",
            "CREATE TABLE t(k INTEGER PRIMARY KEY, a NOT NULL, b NOT NULL); CREATE UNIQUE INDEX i ON t(a) WHERE t.b > 2");

    private static final List<String> VALUES = List.of(
            "1", "2", "3", "4", "1.0", "0.1", "'1'", "'a'", "'A'", "'a '", "'b'", "''", "x''", "x'00'", "x'61'",
            "NULL");

    private Result patch(String diffOptions) {
        Result diff = workspace.run("diff t.db new.db --format jsonl " + diffOptions);
        assertThat(diff.status()).as(diff.err()).isIn(0, 1);
        workspace.stdin(diff.out()).run("apply t.db -").exits(0);
        workspace.run("diff t.db new.db " + diffOptions).exits(0);
        return diff;
    }

    private void databases(String shared, String change) {
        workspace.sql(shared).sql("new.db", "PRAGMA foreign_keys = ON;" + shared + ";" + change);
    }

    static Stream<Arguments> shapesAndSeeds() {
        return SHAPES.stream().flatMap(shape -> IntStream.range(0, 3).mapToObj(seed -> Arguments.of(shape, seed)));
    }

    @ParameterizedTest
    @MethodSource("shapesAndSeeds")
    void turnsAnyRowsIntoAnyOthers(String shape, int seed) throws SQLException {
        Random random = new Random(31L * shape.hashCode() + seed);
        fill("t.db", shape, random);
        fill("new.db", shape, random);

        patch("");

        assertThat(workspace.rows("SELECT * FROM t"))
                .containsExactlyInAnyOrderElementsOf(workspace.rows("new.db", "SELECT * FROM t"));
    }

    /** So few values make the two databases share many keys and trade many unique values. */
    private void fill(String database, String shape, Random random) throws SQLException {
        workspace.sql(database, shape);
        try (Connection connection = workspace.connect(database);
                java.sql.Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            for (int i = 0; i < 150; i++) {
                String row =
                        random.ints(3, 0, VALUES.size()).mapToObj(VALUES::get).collect(joining(", "));
                try {
                    statement.execute("INSERT OR ABORT INTO t(k, a, b) VALUES (" + row + ")");
                } catch (SQLException refused) {
                    assertThat(refused.getMessage()).containsAnyOf("CONSTRAINT", "MISMATCH");
                }
            }
            connection.commit();
        }
    }

    @Test
    void swapsValuesThoughTheCheckAllowsNoOther() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, place INT NOT NULL UNIQUE CHECK (place IN (1, 2))); INSERT INTO t VALUES (1, 1), (2, 2)",
                "DELETE FROM t; INSERT INTO t VALUES (1, 2), (2, 1)");

        assertThat(patch("").out()).contains("\"temporary\":true").doesNotContain("delete");

        assertThat(workspace.dump()).isEqualTo(workspace.dump("new.db"));
    }

    @Test
    void needsNoTemporaryValueWhereOrderIsEnough() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, v NOT NULL UNIQUE); INSERT INTO t VALUES (1, 'a'), (2, 'b')",
                "UPDATE t SET v = 'c' WHERE id = 2; UPDATE t SET v = 'b' WHERE id = 1");

        assertThat(patch("").jsonLines()).hasSize(2);
    }

    @Test
    void movesPrimaryKeysWhenPairedByAnotherKey() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, sku); INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, 'c'), (4, NULL)",
                "DELETE FROM t; INSERT INTO t VALUES (2, 'a'), (1, 'b'), (3, NULL), (4, 'd')");

        patch("--key sku");

        assertThat(workspace.dump()).isEqualTo(workspace.dump("new.db"));
    }

    @Test
    void reproducesRowidsWhenPairedByThem() {
        databases(
                "CREATE TABLE t(k TEXT PRIMARY KEY); INSERT INTO t VALUES ('a'), ('b'), ('c')",
                "DELETE FROM t; INSERT INTO t VALUES ('b'), ('a'), (NULL), ('c')");

        patch("--key rowid");

        assertThat(workspace.dump()).isEqualTo(workspace.dump("new.db"));
    }

    @Test
    void givesNewRowsTheirRowids() {
        databases(
                "CREATE TABLE t(k TEXT PRIMARY KEY); CREATE TABLE bare(v); CREATE VIRTUAL TABLE f USING fts5(body); INSERT INTO f VALUES ('x'), ('y')",
                """
                INSERT INTO t(rowid, k) VALUES (40, 'a'); INSERT INTO bare(rowid, v) VALUES (-7, 9e999);
                UPDATE f SET body = 'z' WHERE rowid = 1; DELETE FROM f WHERE rowid = 2; INSERT INTO f(rowid, body) VALUES (9, 'w')""");

        patch("");

        assertThat(workspace.rows("SELECT t.rowid, bare.rowid FROM t, bare")).containsExactly("40|-7");
        assertThat(workspace.rows("SELECT rowid FROM f('z OR w')")).containsExactly("1", "9");
    }

    @Test
    void ordersStepsSoThatCascadesDoNoHarm() {
        databases("""
                CREATE TABLE node(id INTEGER PRIMARY KEY, parent REFERENCES node ON DELETE CASCADE);
                CREATE TABLE leaf(id INTEGER PRIMARY KEY, node NOT NULL REFERENCES node ON DELETE CASCADE);
                INSERT INTO node VALUES (1, NULL), (2, 1), (3, 1); INSERT INTO leaf VALUES (1, 1), (2, 2)""", """
                INSERT INTO node VALUES (4, NULL); UPDATE node SET parent = 4 WHERE id = 3;
                UPDATE leaf SET node = 4 WHERE id = 1; DELETE FROM node WHERE id = 1""");

        patch("");

        assertThat(workspace.dump()).isEqualTo(workspace.dump("new.db"));
    }

    @Test
    void patchesAVeryWideTable() {
        databases(
                IntStream.range(0, 1500)
                        .mapToObj(i -> "c" + i)
                        .collect(joining(", ", "CREATE TABLE t(", "); INSERT INTO t DEFAULT VALUES")),
                "UPDATE t SET c61 = 1, c1499 = 2");

        assertThat(patch("").out()).contains("{\"c61\":1,\"c1499\":2}");
    }

    @Test
    void comparesAndPatchesAsManyColumnsAsSqliteAllows() {
        databases(
                IntStream.range(0, 1999)
                                .mapToObj(i -> "c" + i)
                                .collect(joining(", ", "CREATE TABLE t(u NOT NULL UNIQUE, ", ");"))
                        + "INSERT INTO t(u) VALUES (1), (2), (3)",
                "DELETE FROM t; INSERT INTO t(rowid, u, c1998) VALUES (1, 2, 'last'), (2, 1, NULL), (4, 4, 'new')");

        workspace.run("diff t.db new.db").exits(1).prints("c1998", "'last'");
        workspace
                .run("diff t.db new.db --format json")
                .hasJson("{'tables': [{'inserted': 1, 'updated': 2, 'deleted': 1}]}");
        patch("");
        assertThat(workspace.rows("SELECT u, c1998 FROM t ORDER BY rowid"))
                .containsExactly("2|'last'", "1|NULL", "4|'new'");
    }

    @Test
    void keepsTheBytesOfTextThatIsNotUtf8() {
        databases("""
                CREATE TABLE t(k TEXT PRIMARY KEY, v TEXT NOT NULL UNIQUE);
                INSERT INTO t VALUES (CAST(x'e9' AS TEXT), CAST(x'f1' AS TEXT)), (CAST(x'e8' AS TEXT), CAST(x'f2' AS TEXT)),
                    (CAST(x'e7' AS TEXT), 'gone')""", """
                DELETE FROM t;
                INSERT INTO t VALUES (CAST(x'e9' AS TEXT), CAST(x'f2' AS TEXT)), (CAST(x'e8' AS TEXT), CAST(x'f1' AS TEXT)),
                    (CAST(x'ff00' AS TEXT), char(65533))""");

        assertThat(patch("").isSilent().out()).contains("{\"$text_base64\":\"6Q==\"}");
        assertThat(workspace.rows("SELECT typeof(k), hex(k), hex(v) FROM t ORDER BY k"))
                .containsExactly("'text'|'E8'|'F1'", "'text'|'E9'|'F2'", "'text'|'FF00'|'EFBFBD'");
    }

    @Test
    void letsNoTemporaryNullCascade() {
        String schema = """
                CREATE TABLE p(id INTEGER PRIMARY KEY, code TEXT UNIQUE);
                CREATE TABLE c(code REFERENCES p(code) ON UPDATE CASCADE); INSERT INTO c VALUES ('a'), ('b');""";
        workspace
                .sql(schema + "INSERT INTO p VALUES (1, 'a'), (2, 'b')")
                .sql("new.db", schema + "INSERT INTO p VALUES (1, 'b'), (2, 'a')");

        Result diff = workspace.run("diff t.db new.db --format jsonl").warns("ON UPDATE CASCADE");
        workspace.stdin(diff.out()).run("apply t.db -").exits(0);

        assertThat(workspace.rows("SELECT * FROM c")).containsExactly("'b'", "'a'");
    }
}
