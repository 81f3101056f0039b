package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseOptions;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.table.WrittenTable;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases in which SQLite does not do the obvious thing, and a row could be lost or misreported in silence. */
class IntegrityTest extends UpsertTestCase {
    private static final String IDLE_TRIGGERS = """
            ; CREATE TRIGGER i AFTER INSERT ON t BEGIN SELECT 1; END; CREATE TRIGGER u AFTER UPDATE ON t BEGIN SELECT 1; END""";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            fts5(slug, body, content='article') | --key slug | Write to article
            fts4(slug, body, content=article)   | --append   | Write to article
            fts5(slug, body, content=recent)    | --key slug | Write to recent
            fts5(slug, body, content='')        | --key slug | contentless
            """)
    void refusesAFullTextIndexThatKeepsNoText(String module, String options, String message) {
        workspace.sql(
                "CREATE TABLE article (slug, body); CREATE VIEW recent AS SELECT rowid, * FROM article; CREATE VIRTUAL TABLE t USING "
                        + module);
        untouched(() -> importCsv(options, "slug,body", "a,apple")).exits(2).warns(message);
    }

    @Test
    void appendsToAContentlessIndex() {
        workspace.sql("CREATE VIRTUAL TABLE t USING fts5(body, content='')");
        importCsv("--append", "body", "apple", "pear").exits(0).isSilent();
        assertRows("SELECT rowid FROM t('pear')", "2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2,0.00001", "3,0.00001"})
    void letsNoReplaceActOnTextGeneratedFromAReal(String row) {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, dose REAL, label TEXT AS (dose) UNIQUE ON CONFLICT REPLACE); INSERT INTO t VALUES (1, 0.00001), (3, 5)"
                        + IDLE_TRIGGERS);
        untouched(() -> importCsv("--format json", "id,dose", row))
                .exits(1)
                .hasJson("{'rows':[{'reason':'key-clash'}]}");
    }

    @Test
    void letsNoReplaceActOnAValueMadeFromTheNewRowid() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE, slot AS (id % 2) UNIQUE ON CONFLICT REPLACE); INSERT INTO t VALUES (1, 'a'), (2, 'b')"
                        + IDLE_TRIGGERS);
        untouched(() -> importCsv("", "name", "c")).exits(1).prints("key-clash", "slot = 1");
    }

    @Test
    void letsNoReplaceActOnARandomDefault() {
        workspace.sql(
                "CREATE TABLE t (name TEXT PRIMARY KEY, coin UNIQUE ON CONFLICT REPLACE DEFAULT (random() & 1)); INSERT INTO t VALUES ('a', 0)"
                        + IDLE_TRIGGERS);
        importCsv(
                        "--on-conflict skip",
                        "name",
                        IntStream.range(0, 200).mapToObj(i -> "n" + i).collect(joining("\n")))
                .exits(3)
                .prints("1 inserted", "199 key-clash");
        assertRows("SELECT count(*), min(name) FROM t", "2|'a'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "AUTOINCREMENT"})
    void keepsTheIdOfARowThatWaitsForItsParent(String autoincrement) {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY " + autoincrement + ", name TEXT UNIQUE, parent REFERENCES t)");
        importCsv("", "id,name,parent", "1,child,9", "2,twin,9", ",other,", "9,root,")
                .exits(0);
        assertRows("SELECT id, name FROM t ORDER BY id", "1|'child'", "2|'twin'", "3|'other'", "9|'root'");
    }

    @ParameterizedTest
    @CsvSource({"rtree_i32, 5000000000", "rtree_i32, 2.5", "rtree, 1e39", "rtree, null", "rtree, \"far\""})
    void refusesANumberThatAnRTreeCannotKeep(String module, String value) {
        workspace.sql("CREATE VIRTUAL TABLE t USING " + module + "(id, low, high)");
        untouched(() -> upsert("--key id", "{'id':1,'low':0,'high':" + value + "}"))
                .exits(1)
                .hasJson("{'rows':[{'reason':'type'}]}");
    }

    @Test
    void warnsOnceOfAnRTreesRoundingAndThenFindsTheRowsUnchanged() {
        workspace.sql("CREATE VIRTUAL TABLE t USING rtree(id, west, east)");
        String[] lines = {"id,west,east", "1,13.404954,13.5", "2,-0.1,0.1", "3,-7.3,-7.2", "4,0.7,16777217"};
        assertThat(importCsv("--key id", lines).exits(0).err().lines())
                .singleElement()
                .asString()
                .contains("line 2", "west");
        importCsv("--key id", lines).exits(0).prints("4 unchanged");
    }

    @Test
    void keepsTheIdOfAnRTreesRow() {
        workspace.sql("CREATE VIRTUAL TABLE t USING rtree(id, low, high, +code); INSERT INTO t VALUES (7, 0, 1, 'k')");
        untouched(() -> upsert("--key code", "{'id':16,'code':'k'}"))
                .exits(1)
                .hasJson("{'rows':[{'reason':'key-change'}]}");
    }

    @Test
    void tracesADeferredKeyOnABlankIdToItsLine() {
        workspace.sql(
                "CREATE TABLE person (id INTEGER PRIMARY KEY); INSERT INTO person VALUES (1); CREATE TABLE t (id INTEGER PRIMARY KEY REFERENCES person DEFERRABLE INITIALLY DEFERRED, name TEXT UNIQUE)");
        importCsv("--on-conflict skip --format json", "id,name", "1,a", ",b")
                .exits(3)
                .hasJson("{'rows':[{'line':3,'reason':'foreign-key'}]}");
        assertRows("SELECT * FROM t", "1|'a'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--commit-every 1"})
    void notesTheRowsThatTriggersDelete(String options) {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t VALUES (1), (2); CREATE TABLE log (id);
                CREATE TRIGGER note AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.id); END;
                CREATE TRIGGER trim AFTER INSERT ON log BEGIN DELETE FROM t WHERE id = new.id - 2; END""");
        importCsv(options, "id", "3", "4").exits(0).warns("deleted 2 rows of t, which the report does not list");
    }

    /** No input is known to get this far, so the row is taken away behind the check's back. */
    @Test
    void failsTheCheckWhenARowIsGoneThatTheReportDoesNotList() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t VALUES (1), (2)");
        Context context = new Context(
                InputStream.nullInputStream(),
                new Console(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), Terminal.NONE),
                Map.of(),
                workspace.path(""));
        try (Database database = new DatabaseOptions().open(context, "t.db", Access.WRITE)) {
            Schema schema = Schema.read(database);
            RowCountCheck check = new RowCountCheck(
                    new WrittenTable(database, schema, schema.table("t"), List.of()), false, context.console());
            database.execute("DELETE FROM t WHERE id = 1");

            check.verify(0, 1);
            assertThatThrownBy(() -> check.verify(0, 0))
                    .hasMessageContaining("t has 1 rows, where the report accounts for 2");
        }
    }
}
