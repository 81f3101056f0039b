package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;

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
                .says("deleted nothing");
        assertRows("SELECT * FROM t", "'a'|2", "'b'|1", "'c'|1");
    }

    @Test
    void refusesAnEmptyInputAndSteps() {
        workspace.sql(PARENTS);
        untouched(() -> importCsv("--delete-missing", "k,n")).exits(4).says("no rows");
        untouched(() -> importCsv("--delete-missing --commit-every 5", "k,n", "a,1"))
                .exits(2);
    }

    @ParameterizedTest
    @CsvSource({"CASCADE, 0", "SET NULL, 1"})
    void passesADeletionOnOnlyWhenAsked(String action, String childrenLeft) {
        workspace.sql(PARENTS + "; CREATE TABLE child (k REFERENCES t ON DELETE " + action
                + "); INSERT INTO child VALUES ('b')");
        importCsv("--delete-missing", "k", "a", "b").exits(0);
        untouched(() -> importCsv("--delete-missing", "k,n", "a,9")).exits(2).says("1 row of child", "--cascade");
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
