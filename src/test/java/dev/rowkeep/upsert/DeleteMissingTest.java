package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeleteMissingTest extends UpsertTestCase {
    private static final String PARENTS =
            "CREATE TABLE t (k TEXT PRIMARY KEY, n INT CHECK (n > 0)); INSERT INTO t VALUES ('a', 1), ('b', 1), ('c', 1)";

    @Test
    void listsTheDeletedRowsAndSparesSkippedOnes() {
        workspace.sql(PARENTS);
        upsert("--delete-missing --if-exists skip", "{'k':'a','n':5}", "{'k':'c'}")
                .exits(0)
                .hasJson("{'deleted':1,'rows':[{},{},{'line':null,'outcome':'deleted','rowid':2,'key':{'k':'b'}}]}");
        assertRows("SELECT k FROM t", "'a'", "'c'");
    }

    @Test
    void deletesNothingAfterAConflict() {
        workspace.sql(PARENTS);
        importCsv("--delete-missing --on-conflict skip", "k,n", "a,2", "b,0")
                .exits(3)
                .prints("deleted nothing");
        assertRows("SELECT * FROM t", "'a'|2", "'b'|1", "'c'|1");
    }

    @Test
    void refusesAnEmptyInputAndSteps() {
        workspace.sql(PARENTS);
        untouched(() -> importCsv("--delete-missing", "k,n")).exits(4).warns("no rows");
        untouched(() -> importCsv("--delete-missing --commit-every 5", "k,n", "a,1"))
                .exits(2);
    }

    @ParameterizedTest
    @CsvSource({"CASCADE, 0", "SET NULL, 1"})
    void passesADeletionOnOnlyWhenAsked(String action, String childrenLeft) {
        workspace.sql(PARENTS + "; CREATE TABLE child (k REFERENCES t ON DELETE " + action
                + "); INSERT INTO child VALUES ('b')");
        importCsv("--delete-missing", "k", "a", "b").exits(0);
        untouched(() -> importCsv("--delete-missing", "k,n", "a,9")).exits(2).warns("1 row of child", "--cascade");
        importCsv("--delete-missing --cascade", "k", "a").exits(0);
        assertRows("SELECT count(*), count(k) FROM child", childrenLeft + "|0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ON DELETE RESTRICT", "DEFERRABLE INITIALLY DEFERRED"})
    void reportsARowThatAChildHoldsOn(String clause) {
        workspace.sql(PARENTS + "; CREATE TABLE child (k REFERENCES t " + clause + "); INSERT INTO child VALUES ('c')");
        upsert("--delete-missing --on-conflict skip", "{'k':'a','n':2}")
                .exits(3)
                .hasJson(
                        "{'deleted':0,'rows':[{'outcome':'updated'},{'line':null,'reason':'foreign-key','matches':[{'rowid':3}]}]}");
        assertRows("SELECT * FROM t", "'a'|2", "'b'|1", "'c'|1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ON DELETE CASCADE"})
    void deletesAWholeBranchButNoRowThatTheInputNames(String clause) {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, up REFERENCES t " + clause
                + "); INSERT INTO t VALUES (1, NULL), (2, 1), (3, NULL)");
        untouched(() -> importCsv("--delete-missing --cascade", "id", "2", "3")).exits(1);
        importCsv("--delete-missing --format json", "id", "3").exits(0).hasJson("{'deleted':2}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE TRIGGER r AFTER DELETE ON t BEGIN DELETE FROM t WHERE k = 'a'; END",
                "CREATE TRIGGER r BEFORE DELETE ON t BEGIN UPDATE t SET k = 'A' WHERE k = 'a'; END",
                "CREATE TRIGGER r AFTER DELETE ON t BEGIN REPLACE INTO t VALUES ('z', 1, NULL); END",
                "CREATE TABLE team (k TEXT PRIMARY KEY REFERENCES t ON DELETE CASCADE); INSERT INTO team VALUES ('b');"
                        + "CREATE TRIGGER r AFTER DELETE ON team BEGIN DELETE FROM t WHERE k = 'a'; END",
                "UPDATE t SET up = 'b' WHERE k = 'a'"
            })
    void letsNoSideEffectTakeANamedRow(String trap) {
        for (String shape : List.of("", " WITHOUT ROWID")) {
            workspace.sql("DROP TABLE IF EXISTS t; DROP TABLE IF EXISTS team;"
                    + "CREATE TABLE t (k TEXT PRIMARY KEY COLLATE NOCASE, n INT UNIQUE, up TEXT REFERENCES t ON DELETE CASCADE)"
                    + shape
                    + "; INSERT INTO t (k, n) VALUES ('b', 2), ('a', 1);" + trap);
            untouched(() -> importCsv("--delete-missing --cascade", "k", "a"))
                    .exits(1)
                    .prints("the row with k = 'a', which the input names");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"SET NULL", "SET DEFAULT"})
    void blamesTheDeletionThatWouldChangeANamedKey(String action) {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, up INT DEFAULT 1 REFERENCES t ON DELETE " + action
                        + ", name TEXT, UNIQUE (up, name)); INSERT INTO t VALUES (1, 1, 'root'), (2, 1, 'idle'), (3, 1, 'old'), (4, 3, 'kept')");
        untouched(() -> importCsv("--delete-missing --cascade --format json", "up,name", "1,root", "3,kept"))
                .exits(1)
                .hasJson("{'rows':[{'line':null,'reason':'foreign-key','matches':[{'rowid':3}]}]}");
    }

    @ParameterizedTest
    @CsvSource({"SET NULL, ''", "SET DEFAULT, WITHOUT ROWID"})
    void warnsOfNamedRowsThatACascadeChanges(String action, String kind) {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, p REFERENCES t ON DELETE " + action + ") " + kind
                + "; INSERT INTO t VALUES (1, NULL), (2, 1), (3, 1), (4, 1), (5, 2), (6, 5), (7, 6)");
        importCsv("--delete-missing --cascade", "id,p", "2,1", "3,1", "5,2", "6,5", "7,6")
                .exits(0)
                .warns("changed a foreign key in 2 rows that the input names");
        assertRows("SELECT id FROM t WHERE p IS NULL", "2", "3");
        assertThat(importCsv("--delete-missing --cascade", "id", "2", "3", "5")
                        .exits(0)
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"IGNORE", "ABORT, 'no'"})
    void givesNoAdviceForInputRowsOnAStoredRow(String raise) {
        workspace.sql(PARENTS + "; CREATE TRIGGER keep BEFORE DELETE ON t BEGIN SELECT RAISE(" + raise + "); END");
        Result result = importCsv("--delete-missing", "k", "a", "b").exits(1).prints("Add the row to the input");
        assertThat(result.out()).doesNotContain("--rejects", "Correct the row");
        importCsv("--delete-missing", "k,n", "a,0").exits(1).prints("--rejects");
    }

    @Test
    void letsNoViewsTriggerTakeANamedRow() {
        workspace.sql("""
CREATE TABLE base (k TEXT, shelf INT); INSERT INTO base VALUES ('a', 1), ('b', 1), ('c', 2), ('c', 2);
CREATE VIEW t AS SELECT * FROM base;
CREATE TRIGGER r INSTEAD OF DELETE ON t BEGIN DELETE FROM base WHERE shelf = old.shelf; END""");
        untouched(() -> importCsv("--key k --delete-missing", "k", "a"))
                .exits(1)
                .prints("k = 'a', which the input names");
        importCsv("--key k --delete-missing --format json", "k", "a", "b")
                .exits(0)
                .hasJson("{'deleted':2}");
    }

    @Test
    void refusesADeletionThatATriggerTakesBack() {
        workspace.sql(PARENTS
                + "; CREATE TRIGGER r AFTER DELETE ON t BEGIN INSERT INTO t (rowid, k) VALUES (99, old.k); END");
        untouched(() -> importCsv("--delete-missing", "k", "a", "c")).exits(1).prints("a trigger put it back");
    }

    @Test
    void deletesARowWhosePrimaryKeyAnEarlierDeletionChanged() {
        workspace.sql("""
CREATE TABLE t (k TEXT UNIQUE, up TEXT DEFAULT 'root' REFERENCES t (k) ON DELETE SET DEFAULT, PRIMARY KEY (k, up)) WITHOUT ROWID;
INSERT INTO t VALUES ('root', 'root'), ('a', 'root'), ('b', 'a')""");
        importCsv("--key k --delete-missing --format json", "k", "root")
                .exits(0)
                .hasJson("{'deleted':2}");
        assertRows("SELECT k FROM t", "'root'");
    }

    @Test
    void deletesAndReportsAKeyThatIsNotValidText() {
        workspace.sql(
                "CREATE TABLE t (k TEXT PRIMARY KEY) WITHOUT ROWID; INSERT INTO t VALUES ('a'), (CAST(x'636166e9' AS TEXT))");
        importCsv("--delete-missing --rows changed --dry-run", "k", "a").prints("caf\\xE9");
        upsert("--delete-missing --rows changed", "{'k':'a'}")
                .hasJson("{'rows':[{'outcome':'deleted','key':{'k':{'$text_base64':'Y2Fm6Q=='}}}]}");
        assertRows("SELECT k FROM t", "'a'");
    }

    @Test
    void leavesNoIndexBehind() {
        numberedRows(100);
        workspace.sql("CREATE TABLE child (t INT REFERENCES t ON DELETE CASCADE); INSERT INTO child SELECT id FROM t");
        importCsv("--delete-missing --cascade --max-delete 99", "id", "1")
                .exits(0)
                .isSilent();
        assertRows("SELECT name FROM sqlite_master UNION ALL SELECT t FROM child", "'t'", "'child'", "1");
    }

    @ParameterizedTest
    @CsvSource({
        "--delete-missing, 198, 4",
        "--delete-missing, 199, 0",
        "--delete-missing, 99%, 4",
        "--delete-missing, 99.5%, 0",
        "--mark-missing active=0, 0, 4",
        "--mark-missing active=0, 100%, 0"
    })
    void refusesMoreMissingRowsThanTheLimit(String action, String limit, int status) {
        numberedRows(200);
        Result result = importCsv(action + " --on-conflict skip --max-delete " + limit, "id", "1", "500")
                .exits(status);
        assertRows("SELECT count(*) FROM t WHERE active", status == 0 ? "2" : "200");
        assertThat(result.err().contains("199 of the 200 rows")).isEqualTo(status == 4);
    }

    @ParameterizedTest
    @CsvSource({"100, 49, true", "100, 50, false", "99, 1, false"})
    void warnsOfDeletingMostOfALargeTable(int stored, int named, boolean warns) {
        numberedRows(stored);
        String ids = LongStream.rangeClosed(1, named).mapToObj(Long::toString).collect(joining("\n"));
        assertThat(importCsv("--delete-missing", "id", ids).exits(0).err().contains("--max-delete"))
                .isEqualTo(warns);
    }

    @Test
    void marksEachMissingRowOnce() {
        numberedRows(3);
        workspace.sql("UPDATE t SET active = 0 WHERE id = 3");
        upsert("--mark-missing active=false --max-delete 1", "{'id':1}")
                .exits(0)
                .hasJson(
                        "{'updated':1,'deleted':0,'rows':[{},{'line':null,'rowid':2,'changes':{'active':{'from':1,'to':0}}}]}");
        upsert("--mark-missing active=0 --max-delete 0", "{'id':1}").exits(0).hasJson("{'updated':0}");
        upsert("--mark-missing active= --delete-where id>2", "{'id':1}").exits(0);
        assertRows("SELECT active FROM t", "1", "0", "NULL");
    }

    @Test
    void marksNoRowIfOneRefuses() {
        workspace.sql(PARENTS);
        untouched(() -> importCsv("--mark-missing n=0", "k", "a")).exits(1).prints("cannot mark a stored row");
    }

    @Test
    void keepsTheRowsOutsideTheCondition() {
        numberedRows(10);
        untouched(() -> importCsv("--delete-missing --delete-where id<=4 --max-delete 50%", "id", "1"))
                .exits(4)
                .warns("3 of the 4 rows");
        importCsv("--delete-missing --delete-where '\"id\" <= 4 -- the first'", "id", "1")
                .exits(0);
        assertRows("SELECT count(*), sum(id <= 4) FROM t", "7|1");

        workspace.sql("CREATE TRIGGER r AFTER DELETE ON t BEGIN DELETE FROM t WHERE id = old.id + 1; END");
        untouched(() -> importCsv("--delete-missing --delete-where id<=5", "id", "1"))
                .exits(1)
                .prints("id = 6, which has to stay");
    }

    @Test
    void refusesAFileWithoutRowsAmongSeveral() {
        numberedRows(2);
        workspace.file("b.csv", "id\n");
        untouched(() -> importCsv("b.csv --delete-missing", "id", "1")).exits(4).warns("b.csv has no rows");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--max-delete 5",
                "--delete-where 1",
                "--delete-missing --mark-missing active=0",
                "--mark-missing active=0 --cascade",
                "--mark-missing active",
                "--mark-missing id=0",
                "--mark-missing nope=0",
                "--mark-missing active=gone",
                "--mark-missing active=0 --commit-every 5",
                "--delete-missing --max-delete 101%",
                "--delete-missing --max-delete 1.5",
                "--delete-missing --delete-where '\"activ\" <> 1'",
                "--delete-missing --delete-where '0) OR (1'",
                "--delete-missing --delete-where id=?",
                "--delete-missing --delete-where '1; DROP TABLE t'",
                "--delete-missing --delete-where ''"
            })
    void refusesOptionsThatMakeNoSense(String options) {
        numberedRows(2);
        untouched(() -> importCsv(options, "id", "1")).exits(2);
    }

    private void numberedRows(int count) {
        workspace.sql("""
CREATE TABLE t (id INTEGER PRIMARY KEY, active INT DEFAULT 1);
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) INSERT INTO t (id) SELECT i FROM n""".formatted(count));
    }

    @Test
    void remembersRowidsThatLieFarApart() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY);
                WITH RECURSIVE n (i) AS (SELECT -9000 UNION ALL SELECT i + 1 FROM n WHERE i < 9000) INSERT INTO t SELECT i << 20 FROM n""");
        String ids = LongStream.range(-9000, 9000)
                .mapToObj(i -> Long.toString(i << 20))
                .collect(joining("\n"));
        importCsv("--delete-missing --format json", "id", ids).exits(0).hasJson("{'unchanged':18000,'deleted':1}");
    }
}
