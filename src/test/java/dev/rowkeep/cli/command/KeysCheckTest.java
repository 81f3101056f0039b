package dev.rowkeep.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysCheckTest extends CommandLineTest {
    @Test
    void isCalmAboutASoundDatabase() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, /* ON CONFLICT REPLACE */ a TEXT UNIQUE DEFAULT 'ON CONFLICT IGNORE');
                CREATE TABLE android_metadata(locale); CREATE VIRTUAL TABLE words USING fts4(body);
                INSERT INTO t VALUES (1, 'a'), (2, NULL), (3, NULL)""");

        workspace
                .run("keys-check t.db --fail-on note")
                .exits(0)
                .isSilent()
                .prints("2 tables checked: the keys are sound.");
        assertThat(workspace.run("keys-check t.db --quiet").out()).isEmpty();
    }

    @Test
    void tellsWhichKeysAreTheRowid() {
        workspace.sql("""
                CREATE TABLE a(x INTEGER PRIMARY KEY); CREATE TABLE b(x INTEGER NOT NULL PRIMARY KEY DESC);
                CREATE TABLE c(x INTEGER, PRIMARY KEY (x DESC)); CREATE TABLE d(x INT PRIMARY KEY) WITHOUT ROWID""");

        check("").exits(0).hasJson("""
                {'tables': [{'rowid': 'alias'}, {'rowid': 'implicit'}, {'rowid': 'alias'}, {'rowid': 'none'}],
                 'findings': [{'table': 'b', 'code': 'not-rowid-alias'}, {'table': 'b', 'code': 'unstable-rowid'}]}""");
        check("--fail-on warning").exits(1);
    }

    @Test
    void countsRowsAndShowsSamples() {
        workspace.sql("CREATE TABLE t(sku TEXT PRIMARY KEY); INSERT INTO t VALUES ('a'), (NULL), ('b'), (NULL)");

        assertThat(finding(check("").exits(1), "null-key").toString()).contains("\"count\":2,\"rowids\":[2,4]");
        workspace.run("keys-check t.db").prints("error null-key: t (sku), 2 rows", "rowid 4  sku = NULL", "Fix:");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ('ab'), ('x'), ('AB ')     | [1,3]
            ('Émile'), ('émile')       | [1,2]
            (7), (8), ('7')            | [1,3]
            ('ab'), (x'6162')          | [1,2]
            (x'41'), (x'61'), (NULL)   | none
            """)
    void findsKeysThatOnlyLookDifferent(String rows, String rowids) {
        workspace.sql("CREATE TABLE t(k UNIQUE); INSERT INTO t VALUES " + rows);

        assertThat(finding(check(""), "near-duplicate-key").path("rowids").toString())
                .isEqualTo(rowids.replace("none", ""));
    }

    @Test
    void findsTheSameOrphansAsSqlite() {
        workspace.sql("""
                CREATE TABLE p(k TEXT PRIMARY KEY COLLATE NOCASE); INSERT INTO p VALUES ('a'), ('07');
                CREATE TABLE parent(id INTEGER PRIMARY KEY, k INTEGER REFERENCES p);
                INSERT INTO parent VALUES (1, 'A'), (2, 7), (3, NULL), (4, 'b')""");

        assertThat(workspace.rows("SELECT rowid FROM pragma_foreign_key_check")).containsExactly("2", "4");
        assertThat(finding(check("").exits(1), "orphan").get("rowids").toString())
                .isEqualTo("[2,4]");
    }

    @Test
    void namesRowsWithoutARowidByTheirKey() {
        workspace.sql("""
                CREATE TABLE t(k TEXT PRIMARY KEY, up REFERENCES t) WITHOUT ROWID;
                INSERT INTO t VALUES ('a', 'gone'), ('b', 'a')""");

        assertThat(finding(check(""), "orphan").get("samples").toString()).isEqualTo("[{\"k\":\"a\",\"up\":\"gone\"}]");
    }

    @Test
    void testsAProposedKeyUnderItsCollation() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, a TEXT COLLATE NOCASE, b);
                INSERT INTO t(a, b) VALUES ('x', 1), ('y', 1), ('X', 2), (NULL, 3), (NULL, 4)""");

        check("t --key A").exits(1).hasJson("""
                {'findings': [{'code': 'null-key', 'rowids': [4, 5]}, {'code': 'duplicate-key', 'rowids': [1, 3]}]}""");
        workspace.run("keys-check t.db t --key id,b").exits(0).prints("(id, b) can be a key");
        check("t --key c").exits(2).warns("no column c");
    }

    @Test
    void suggestsOnlyWhatHoldsBeyondTheSample() {
        workspace.sql("""
                CREATE TABLE t AS WITH n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 2999)
                SELECT i % 2000 AS almost, i / 50 AS shelf, i % 50 AS slot, nullif(i, 2500) AS holed FROM n""");

        check("--suggest").hasJson("{'tables': [{'suggestions': [['almost', 'shelf'], ['shelf', 'slot']]}]}");
    }

    @Test
    void acceptsSoundIndexesOfEveryShape() {
        workspace.sql("""
                CREATE TABLE t(a TEXT, b REAL, c, g AS (a || b), PRIMARY KEY (a COLLATE NOCASE, b DESC)) WITHOUT ROWID;
                CREATE UNIQUE INDEX e ON t(lower(a) DESC, b + 1); CREATE UNIQUE INDEX p ON t(c) WHERE t.b > 1;
                CREATE UNIQUE INDEX v ON t(g); INSERT INTO t VALUES ('A', 1, 5), ('b', 1, 5), ('a', 2, 5), ('c', 3, NULL)""");

        check("").exits(0).hasJson("{'findings': [], 'unchecked': []}");
    }

    @Test
    void findsRowsThatAnIndexLost() {
        workspace.sql(FixTest.STALE_INDEX);

        check("").exits(1).hasJson("{'findings': [{'code': 'corrupt-index', 'count': 1, 'rowids': [2]}]}");
    }

    @Test
    void goesOnPastATableThatNeedsAnUnknownCollation() {
        workspace.sql("""
                CREATE TABLE odd(id INTEGER PRIMARY KEY, a TEXT UNIQUE COLLATE NOCASE); CREATE TABLE plain(x);
                INSERT INTO odd VALUES (1, 'a');
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'KLINGON')""");

        workspace.run("keys-check t.db").exits(0).prints("odd could not be fully checked", "KLINGON", "no-key: plain");
    }

    @Test
    void keepsIndexesThatDoSomethingOfTheirOwn() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, a, b); CREATE INDEX wide ON t(a, b); CREATE UNIQUE INDEX strict ON t(a);
                CREATE INDEX mixed ON t(a, b DESC); CREATE INDEX folded ON t(a COLLATE NOCASE);
                CREATE INDEX backwards ON t(a DESC, b DESC)""");

        check("").hasJson("{'findings': [{'code': 'redundant-index'}]}").prints("backwards only repeats wide");
    }

    @Test
    void notesKeysThatLookTheSame() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, k TEXT UNIQUE); INSERT INTO t(k) VALUES"
                + " ('A B'), ('A\u00a0B'), ('X1\u200b'), ('\u0645\u06cc\u200c\u062e'), ('\u0645\u06cc\u062e'), ('X1')");

        check("")
                .exits(0)
                .hasJson("{'findings': [{'code': 'look-alike-key', 'severity': 'note', 'rowids': [1, 2, 3, 6]}]}");
        workspace.run("keys-check t.db t").prints("'X1\\u200b'");
    }

    @Test
    void leadsWithErrorsGroupsTheRestAndEndsWithTotals() {
        workspace.sql("""
                CREATE TABLE a(x); CREATE TABLE b(x); CREATE TABLE c(x);
                CREATE TABLE z(id INTEGER PRIMARY KEY, up REFERENCES z); INSERT INTO z VALUES (1, 5)""");

        assertThat(workspace.run("keys-check t.db").exits(1).out())
                .startsWith("error orphan: z (up), 1 row\n")
                .containsOnlyOnce("warning no-key")
                .contains("    a, b, c\n")
                .endsWith("\n4 tables checked: 1 error, 3 warnings, 4 notes.\n");
    }

    @Test
    void givesNoAdviceOnTheTablesOfAnExtension() {
        workspace.sql("""
                CREATE TABLE v_vector_chunks00(rowid PRIMARY KEY, vectors BLOB); CREATE TABLE v_tags(x);
                PRAGMA writable_schema = ON;
                INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, 'CREATE VIRTUAL TABLE v USING vec0(e float[2])')""");

        check("").hasJson("{'findings': [{'table': 'v_tags'}, {'table': 'v_tags'}], 'unchecked': [{'table': 'v'}]}");
    }

    @Test
    void suggestsNoBlobAndNoReal() {
        workspace.sql("CREATE TABLE t(b, r, n); INSERT INTO t VALUES (x'01', 0.5, 1), (x'02', 1.5, 1)");

        check("--suggest").hasJson("{'tables': [{'suggestions': []}]}");
    }

    @Test
    void checksWhatDoesNotNeedAnUnknownCollationInTheSameTable() {
        workspace.sql("""
                CREATE TABLE p(k TEXT COLLATE NOCASE UNIQUE, id INTEGER PRIMARY KEY); INSERT INTO p VALUES ('x', 1);
                CREATE TABLE t(a TEXT COLLATE NOCASE REFERENCES p(k), b REFERENCES p); INSERT INTO t VALUES ('x', 7);
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'KLINGON')""");

        Result result = check("t --suggest").exits(1).hasJson("{'tables': [{'suggestions': [['b']]}]}");

        assertThat(finding(result, "orphan").get("columns").toString()).isEqualTo("[\"b\"]");
    }

    private Result check(String arguments) {
        return workspace.run("keys-check t.db --format json " + arguments);
    }

    static JsonNode finding(Result result, String code) {
        JsonNode findings = result.json().get("findings");
        return findings.valueStream()
                .filter(finding -> finding.get("code").asText().equals(code))
                .findFirst()
                .orElse(findings.path(-1));
    }

    @Test
    void tellsApartKeysThatAreNotUtf8() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, k TEXT UNIQUE);
                INSERT INTO t(k) VALUES ('é'), (CAST(x'61fe' AS TEXT)), (CAST(x'61ff' AS TEXT))""");

        check("--suggest").exits(0).hasJson("{'tables': [{'suggestions': [['id'], ['k']]}], 'findings': []}");
    }

    @Test
    void guessesWhatAMissingParentIsCalledNow() {
        workspace.sql(
                "CREATE TABLE artist(id INTEGER PRIMARY KEY); CREATE TABLE t(up REFERENCES old_artist); INSERT INTO t VALUES (1)");

        assertThat(finding(check("").exits(1), "foreign-key-mismatch")
                        .get("advice")
                        .asText())
                .contains("perhaps to artist");
    }
}
