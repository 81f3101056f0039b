package dev.rowkeep.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.output.Terminal;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Workspace;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiffTest extends CommandLineTest {
    private Workspace databases(String shared, String before, String after) {
        return workspace.sql("old.db", shared + ";" + before).sql("new.db", shared + ";" + after);
    }

    private Result json(String options) {
        return workspace.run("diff old.db new.db --format json " + options);
    }

    private void stock() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, sku TEXT, qty); CREATE TABLE same(x); INSERT INTO same VALUES (1)",
                "INSERT INTO t VALUES (1, 'A', 1), (2, 'B', 2), (3, 'C', 3)",
                "INSERT INTO t VALUES (1, 'A', 1), (2, 'B', 2.0), (4, 'C', x'00')");
    }

    private void numberedApart() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, \"part no\" TEXT UNIQUE, qty, seen TEXT NOT NULL)",
                "INSERT INTO t VALUES (1, 'B', 1, 'mon'), (2, 'C', 2, 'mon')",
                "INSERT INTO t VALUES (1, 'A', 9, 'tue'), (2, 'B', 1, 'tue'), (3, 'C', 5, 'tue')");
    }

    @Test
    void namesTheUniqueKeyWhereIdsPairOtherRows() {
        numberedApart();

        workspace.run("diff old.db new.db").exits(1).isSilent().prints("paired by id", "--key 'part no' --ignore id");

        assertThat(workspace.run("diff old.db new.db --key 'part no'").exits(1).out())
                .doesNotContain("--key");
    }

    @Test
    void namesNoKeyThatWouldPairTheSameRows() {
        databases(
                "CREATE TABLE t(sku UNIQUE, qty); INSERT INTO t VALUES ('A', 1)",
                "",
                "UPDATE t SET qty = 2; INSERT INTO t VALUES ('B', 3)");

        assertThat(workspace.run("diff old.db new.db").exits(1).out()).doesNotContain("--key");
    }

    @Test
    void leavesIgnoredColumnsOutOfTheComparison() {
        numberedApart();

        json("--key 'part no' --ignore ID,seen").exits(1).isSilent().hasJson("""
                {'tables': [{'inserted': 1, 'updated': 1, 'deleted': 0, 'unchanged': 1}]}""");
        workspace.sql("new.db", "DELETE FROM t WHERE id = 1");
        json("--key 'part no' --ignore id --ignore qty,seen").exits(0).hasJson("{'identical': true}");
    }

    @Test
    void patchesIgnoredColumnsOnlyInNewRows() {
        numberedApart();

        Result patch = workspace.run("diff old.db new.db --key 'part no' --ignore id,seen --format jsonl");
        workspace.stdin(patch.exits(1).isSilent().out()).run("apply old.db -").exits(0);

        assertThat(workspace.rows("old.db", "SELECT * FROM t"))
                .containsExactly("1|'B'|1|'mon'", "2|'C'|5|'mon'", "3|'A'|9|'tue'");
    }

    @Test
    void refusesToIgnoreAColumnThatNoTableHas() {
        numberedApart();

        json("--ignore sene").exits(2).warns("--ignore names sene", "seen");
    }

    @Test
    void showsOldAndNewValuesSideBySide() {
        stock();

        assertThat(workspace.run("diff old.db new.db").exits(1).isSilent().out())
                .isEqualTo("""
                t
                    id  column  old  new
                  ────  ──────  ───  ─────
                  + 4   sku          'C'
                        qty          X'00'
                  ~ 2   qty     2    2.0
                  - 3   sku     'C'
                        qty     3

                table  inserted  updated  deleted  unchanged
                ─────  ────────  ───────  ───────  ─────────
                t             1        1        1          1
                Unchanged: 1 row in 1 other table.
                """);
    }

    @Test
    void reportsCountsAndValuesAsJson() {
        stock();

        json("t").exits(1).hasJson("""
                {'identical': false, 'schema': [], 'tables': [
                  {'name': 't', 'key': ['id'], 'inserted': 1, 'updated': 1, 'deleted': 1, 'unchanged': 1, 'rows': [
                    {'outcome': 'inserted', 'key': {'id': 4}, 'values': {'qty': {'$base64': 'AA=='}}},
                    {'outcome': 'updated', 'changes': {'qty': {'from': 2, 'to': 2.0}}},
                    {'outcome': 'deleted', 'key': {'id': 3}}]}]}""");
        json("t --limit 0").hasJson("{'tables': [{'updated': 1, 'rows': []}]}");
        workspace.run("diff old.db new.db --format jsonl --limit 1").exits(2).warns("incomplete");
    }

    @Test
    void pairsRowsByTheChosenKey() {
        stock();

        json("--key SKU").hasJson("""
                {'tables': [{'key': ['sku'], 'inserted': 0, 'updated': 2, 'deleted': 0}, {'key': ['rowid']}]}""");
        json("same --key sku").exits(2).warns("same has no column sku");
        json("--key nothing").exits(2).warns("no table has the columns nothing");
        json("sane").exits(2).warns("Did you mean same");
        workspace.sql("new.db", "INSERT INTO t VALUES (9, 'A', 0)");
        json("--key sku").exits(2).warns("NEW has several with sku = 'A'");
    }

    @Test
    void findsNoDifferenceInSpellingOrRowids() {
        databases(
                "",
                "CREATE TABLE t(k TEXT PRIMARY KEY, v); INSERT INTO t VALUES ('a', 1), (NULL, 2), ('b', 3)",
                "create table \"T\" (`k` text primary key, -- note\n v); INSERT INTO t VALUES ('b', 3), ('a', 1), (NULL, 2)");

        workspace.run("diff old.db new.db").exits(0).prints("No differences: 3 rows in 1 table.");
        assertThat(workspace.run("diff old.db old.db --quiet").exits(0).out()).isEmpty();
    }

    @Test
    void seesAChangeOfCaseThatTheCollationHides() {
        databases(
                "CREATE TABLE t(k TEXT COLLATE NOCASE PRIMARY KEY, v TEXT COLLATE RTRIM) WITHOUT ROWID",
                "INSERT INTO t VALUES ('a', 'x'), ('b', 'x')",
                "INSERT INTO t VALUES ('A', 'x'), ('b', 'x ')");

        json("").hasJson("{'tables': [{'inserted': 0, 'updated': 2}]}");
    }

    @Test
    void statesEverySchemaDifference() {
        databases(
                "",
                "CREATE TABLE t(a, b, c); CREATE TABLE gone AS SELECT 1; CREATE VIEW v AS SELECT 'a'; INSERT INTO t VALUES (1, 2, 3)",
                """
                PRAGMA user_version = 2; CREATE TABLE t(a, b TEXT, d, CHECK (a)); CREATE INDEX i ON t(a);
                CREATE VIEW v AS SELECT 'A'; INSERT INTO t VALUES (1, 2, 4)""");

        json("").exits(1).hasJson("""
                {'schema': [
                  {'type': 'pragma', 'name': 'user_version', 'from': '0', 'to': '2'},
                  {'type': 'column', 'name': 't.b', 'change': 'changed', 'from': 'b', 'to': 'b TEXT'},
                  {'name': 't.c', 'change': 'removed'}, {'name': 't.d', 'change': 'added'}, {'type': 'table', 'name': 't'},
                  {'name': 'gone', 'change': 'removed', 'rows': 1}, {'type': 'view'}, {'type': 'index', 'change': 'added'}],
                 'tables': [{'rows': [{'changes': {'b': {'from': 2, 'to': '2'}}}]}]}""");
        assertThat(workspace.run("diff old.db new.db --format jsonl").exits(1).err())
                .contains("column t.d was added, which a patch cannot express", "table gone was removed with 1 row");
    }

    @Test
    void comparesUnderACollationThatOnlyTheAppHas() {
        String rename = "; PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'MINE')";
        databases(
                "CREATE TABLE t(k TEXT COLLATE NOCASE PRIMARY KEY, v TEXT COLLATE NOCASE)",
                "INSERT INTO t VALUES ('a', 'x'), ('b', 'x')" + rename,
                "INSERT INTO t VALUES ('a', 'y')" + rename);

        json("").exits(1).hasJson("{'tables': [{'inserted': 0, 'updated': 1, 'deleted': 1}]}");
    }

    @Test
    void comparesTheBytesOfAPrimaryKeyUnderAnUnknownCollation() {
        // The stored order is that of NOCASE, in which a search by bytes would miss rows.
        String rename = "; PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'MINE')";
        databases(
                """
                CREATE TABLE t(k TEXT COLLATE NOCASE PRIMARY KEY, v UNIQUE) WITHOUT ROWID;
                INSERT INTO t VALUES ('a', 1), ('B', 2), ('c', 3), ('D', 4), ('e', 5), ('F', 6)""",
                "CREATE TABLE gone(k COLLATE NOCASE PRIMARY KEY) WITHOUT ROWID; INSERT INTO gone VALUES (1)" + rename,
                "DELETE FROM t WHERE k = 'B'; UPDATE t SET v = 2 WHERE k = 'e'; UPDATE t SET k = 'f' WHERE k = 'F'"
                        + rename);

        json("").exits(1).hasJson("""
                {'schema': [{'name': 'gone', 'rows': 1}], 'tables': [{'inserted': 1, 'updated': 1, 'deleted': 2, 'unchanged': 3}]}""");
        assertThat(workspace.run("diff old.db new.db --format jsonl").exits(1).jsonLines())
                .hasSize(4);
    }

    @Test
    void comparesATableThatCallsAFunctionWhichOnlyTheAppHas() {
        String rename = "; PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'abs(', 'mine(')";
        databases("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, v NOT NULL UNIQUE CHECK (abs(v)), g AS (abs(v)));
                CREATE UNIQUE INDEX i ON t(abs(v))""", "INSERT INTO t VALUES (1, 1), (2, 2)" + rename, "INSERT INTO t VALUES (1, 2), (2, 1)" + rename);

        json("").exits(1).hasJson("{'tables': [{'updated': 2}]}");
        workspace.run("diff old.db new.db --format jsonl").exits(1).prints("\"values\":{\"v\":2}");
    }

    @ParameterizedTest
    @CsvSource({"fts4, mine", "porter, mine"})
    void comparesTheStoredDataOfAVirtualTableThatCannotBeOpened(String known, String unknown) {
        String rename = "; PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, '%s', '%s')"
                .formatted(known, unknown);
        databases(
                "CREATE VIRTUAL TABLE f USING fts4(body, tokenize=porter)",
                rename,
                "INSERT INTO f VALUES ('tide')" + rename);

        workspace.run("diff old.db new.db").exits(1).prints("f_content", "'tide'");
        workspace.run("diff old.db new.db f").exits(1).prints("f_content", "'tide'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fts5(body, content = 'doc')   | f_content
            fts5(body, content = '')      | f_content
            fts5(body, columnsize = 0)    | f_docsize
            fts4(body, content='doc')     | f_content
            fts4(body, matchinfo=fts3)    | f_docsize
            fts3(body)                    | f_docsize
            """)
    void comparesATableThatIsOnlyNamedLikeAShadowTable(String module, String name) {
        databases(
                "CREATE TABLE doc(body); CREATE VIRTUAL TABLE f USING " + module + "; CREATE TABLE " + name + "(title);"
                        + " CREATE TRIGGER g AFTER INSERT ON doc BEGIN INSERT INTO f(body) VALUES (new.body); END",
                "INSERT INTO " + name + " VALUES ('Tide')",
                "CREATE INDEX by_title ON " + name + "(title)");

        workspace.run("diff old.db new.db").exits(1).prints(name, "'Tide'", "index by_title was added");
    }

    @Test
    void pairsRowsUnderAnAndroidCollation() {
        String rename =
                "; PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'LOCALIZED')";
        databases(
                "CREATE TABLE t(k TEXT COLLATE NOCASE, v)",
                "INSERT INTO t VALUES ('Émile', 1), (NULL, 2), (NULL, 3)" + rename,
                "INSERT INTO t VALUES (NULL, 2), (NULL, 3), ('emile', 1)" + rename);

        json("--key k").exits(1).hasJson("{'tables': [{'inserted': 0, 'updated': 1, 'unchanged': 2}]}");
        workspace
                .run("upsert new.db t --append --key v --set v=4 --set k=EMILE")
                .exits(0);
        json("--key k").exits(2).warns("NEW has several with k = 'EMILE'");
    }

    @Test
    void comparesAcrossTextEncodings() {
        workspace
                .sql("old.db", "CREATE TABLE t(k TEXT PRIMARY KEY, v); INSERT INTO t VALUES ('é', 1), ('ü', 2)")
                .sql(
                        "new.db",
                        "PRAGMA encoding = 'UTF-16'; CREATE TABLE t(k TEXT PRIMARY KEY, v); INSERT INTO t VALUES ('ü', 2), ('é', 5)");

        json("").exits(1).hasJson("{'tables': [{'inserted': 0, 'updated': 1, 'unchanged': 1}]}");
    }

    @Test
    void readsRowsStillInTheWalAndLeavesNoSideFiles() throws SQLException {
        databases("PRAGMA journal_mode = wal; CREATE TABLE t(x)", "", "");
        json("").exits(0);
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("old.db", "new.db");

        try (Connection app = workspace.connect("new.db");
                PreparedStatement insert = app.prepareStatement("INSERT INTO t VALUES (1)")) {
            insert.execute();
            json("").exits(1).hasJson("{'tables': [{'inserted': 1}]}");
        }
    }

    @Test
    void countsAFullTextTableOnce() {
        databases("""
                CREATE VIRTUAL TABLE own USING fts5(body); CREATE TABLE note(body);
                CREATE VIRTUAL TABLE search USING fts5(body, content = 'note');
                CREATE TRIGGER g AFTER INSERT ON note BEGIN INSERT INTO search(rowid, body) VALUES (new.rowid, new.body); END""", "", "INSERT INTO own VALUES ('a'); INSERT INTO note VALUES ('b')");

        json("").hasJson("{'tables': [{'name': 'own', 'inserted': 1}, {'name': 'note', 'inserted': 1}]}");
    }

    @Test
    void keepsTheDifferingPartOfLongTextInView() {
        String start = "x".repeat(500);
        databases(
                "CREATE TABLE t(v)",
                "INSERT INTO t VALUES ('" + start + "cat')",
                "INSERT INTO t VALUES ('" + start + "dog\u001b')");

        Result result =
                workspace.terminal(new Terminal(false, true, false, false, 80)).run("diff old.db new.db");

        result.prints("xcat'", "xdog\\u001b'");
        assertThat(result.out().lines()).allMatch(line -> line.length() <= 80);
    }

    @Test
    void warnsOfTriggersAndCascadesInAPatch() {
        databases("""
                CREATE TABLE p(id INTEGER PRIMARY KEY); CREATE TABLE c(p REFERENCES p ON DELETE CASCADE);
                CREATE TRIGGER g AFTER DELETE ON p BEGIN SELECT 1; END""", "INSERT INTO p VALUES (1)", "");

        workspace
                .run("diff old.db new.db --format jsonl")
                .exits(1)
                .warns("triggers that will act again", "c refers to p ON DELETE CASCADE");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | a DEFAULT "x"            | a DEFAULT "X"
            1 | a DEFAULT null           | a DEFAULT "null"
            1 | a CHECK (a IN ("x"))     | a CHECK (a IN ("X"))
            0 | a CHECK ("a" > 0)        | a CHECK ("A" > 0)
            0 | a DEFAULT null           | a default NULL
            """)
    void tellsAStringInDoubleQuotesFromAName(int status, String before, String after) {
        workspace.sql("CREATE TABLE t(" + before + ")").sql("new.db", "CREATE TABLE t(" + after + ")");
        workspace.run("diff t.db new.db").exits(status);
    }
}
