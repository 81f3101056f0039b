package dev.rowkeep.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A table that is exported and imported again is unchanged, whatever it holds. */
class ExportRoundTripTest extends CommandLineTest {
    static final String VALUES = """
            (NULL), (''), (' '), (' a '), ('007'), ('12'), ('1.50'), ('1,5'), ('=1+1'), (char(39) || '=x'), ('="7"'), ('TRUE'),
            ('\\N'), ('# a'), ('Total'), ('v'), ('a"b,c'), ('a' || char(13, 10) || 'b' || char(1, 0) || 'c'), ('a' || char(9)), ('_x0041_'),
            ('{13}' || char(13)), ('é😀' || char(65535)), ('<&>'), ('2024-03-25'), ('2024-03-25T08:00:00Z'), ('25.03.2024'),
            ('{"a": 1}'), ('00FF'), (CAST(X'E9' AS TEXT)), (0), (-1), (4006381333931), (9007199254740993),
            (9223372036854775807), (-9223372036854775808), (2.0), (0.1), (0.1 + 0.2), (1.0 / 3), (1e15), (1e100), (1.5e-7),
            (5e-324), (9e999), (X''), (X'00FF'), (X'12')""";

    private static final List<String> TABLES = List.of(
            "CREATE TABLE t(id INTEGER PRIMARY KEY, v TEXT, i INTEGER, r REAL, n NUMERIC, d DATE, f BOOLEAN, b BLOB, a);"
                    + " INSERT INTO t SELECT NULL, c, c, c, c, c, c, c, c FROM (SELECT column1 AS c FROM (VALUES "
                    + VALUES + "))",
            "CREATE TABLE t(v); INSERT INTO t VALUES " + VALUES + "; DELETE FROM t WHERE rowid = 3",
            "CREATE TABLE t(k TEXT PRIMARY KEY, v); INSERT INTO t VALUES ('a', 1), (NULL, 2), (NULL, 2)",
            "CREATE TABLE t(k TEXT PRIMARY KEY, n INT); INSERT INTO t VALUES ('a', 1), ('b', 2), ('Total', 3)",
            "CREATE TABLE t(k REAL PRIMARY KEY, v) WITHOUT ROWID; INSERT INTO t VALUES (0.1 + 0.2, 1), (0.3, 2), (2460000.123456789, 3)",
            "CREATE TABLE t(k BLOB PRIMARY KEY, v); INSERT INTO t VALUES (randomblob(16), 1), (X'12', 2)",
            "CREATE TABLE t(a TEXT UNIQUE, b INT UNIQUE); INSERT INTO t VALUES ('x', 1), (NULL, 2)",
            "CREATE TABLE t(a INT, b INT, sum AS (a + b), PRIMARY KEY (a, b)); INSERT INTO t VALUES (1, 2), (1, 3)",
            "CREATE TABLE t(rowid TEXT, \"=a b\" TEXT); INSERT INTO t VALUES ('x', 'y'), ('x', 'y')",
            "CREATE TABLE t(id INTEGER PRIMARY KEY, v ANY) STRICT; INSERT INTO t(v) VALUES " + VALUES,
            "CREATE VIRTUAL TABLE t USING fts5(title, body); INSERT INTO t(rowid, title, body) VALUES (4, 'a', '12')",
            "CREATE VIRTUAL TABLE t USING fts4(body); INSERT INTO t(docid, body) VALUES (4, 'a')",
            "CREATE VIRTUAL TABLE t USING rtree(id, low, high); INSERT INTO t VALUES (4, 0.1, 0.7)",
            "CREATE TABLE t(id INTEGER PRIMARY KEY, v TEXT)",
            "CREATE TABLE t(v TEXT)");

    static Stream<Arguments> cases() {
        return Stream.of("xlsx", "csv", "tsv", "json", "jsonl")
                .flatMap(format -> TABLES.stream().map(table -> Arguments.of(format, table)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void comesBackUnchanged(String format, String table) {
        List<String> before = workspace.sql(table).dump();
        String rows = workspace.rows("SELECT count(*) FROM t").get(0);
        workspace.run("export t.db out." + format).exits(0);
        workspace
                .run("import t.db t out." + format + " --format json --rows changed")
                .exits(0)
                .hasJson("{'inserted':0,'updated':0,'unchanged':" + rows + "}");
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void takesNoEmptyFileForATableThatHasRows() {
        workspace
                .sql("CREATE TABLE t(v); INSERT INTO t VALUES (1)")
                .file("out.jsonl", "")
                .file("out.json", "[]");
        workspace.run("import t.db t out.jsonl --key v").exits(4).warns("is empty");
        workspace.run("import t.db t out.json --delete-missing").exits(2).warns("has no key");
        assertThat(workspace.rows("SELECT v FROM t")).containsExactly("1");
    }
}
