package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.testing.Result;
import java.sql.Connection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunTest extends UpsertTestCase {
    private static final String TABLE = "CREATE TABLE t (id INTEGER PRIMARY KEY, u TEXT UNIQUE, n INT CHECK (n > 0))";

    @Test
    void showsNoRowidThatARollbackTookAway() {
        workspace.sql(TABLE + "; INSERT INTO t VALUES (50, 'old', 1)");
        String[] rows = {"{'id':1,'u':'a'}", "{'id':2,'u':'a'}", "{'id':3,'u':'old'}"};
        untouched(() -> upsert("", rows))
                .exits(1)
                .hasJson(
                        "{'committed':false,'inserted':1,'rows':[{'matches':[{'rowid':null}]},{'matches':[{'rowid':50}]}]}");
        upsert("--on-conflict skip", rows).exits(3).hasJson("{'rows':[{'rowid':1},{'matches':[{'rowid':1}]},{}]}");
    }

    @Test
    void keepsTheCommittedStepsAfterAConflict() {
        workspace.sql(TABLE);
        importCsv("--commit-every 2 --rows all --format json", "id,n", "1,1", "2,1", "3,1", "4,0", "5,1", "6,1")
                .exits(3)
                .hasJson(
                        "{'committed':true,'inserted':2,'skipped':3,'last_line':3,'rows':[{'line':2},{'line':3},{'line':5}]}");
        assertRows("SELECT id FROM t", "1", "2");
    }

    @Test
    void saysHowFarItGotWhenTheInputBreaksOff() {
        workspace.sql(TABLE);
        String rows =
                IntStream.rangeClosed(1, 2500).mapToObj(id -> id + ",u" + id).collect(joining("\n"));
        untouched(() -> importCsv("", "id,u", rows, "0,\"open")).exits(4).says("2502");
        importCsv("--commit-every 1000", "id,u", rows, "0,\"open").exits(3).says("up to line 2001");
        assertRows("SELECT count(*) FROM t", "2000");
    }

    @Test
    void needsTheLockOnlyForAChangeWhenDeferred() throws Exception {
        workspace.sql(TABLE + "; INSERT INTO t VALUES (1, 'a', 1); PRAGMA journal_mode = wal");
        try (Connection other = workspace.connect("t.db");
                java.sql.Statement statement = other.createStatement()) {
            statement.executeUpdate("BEGIN IMMEDIATE; INSERT INTO t VALUES (2, 'b', 1)");
            importCsv("--lock deferred --timeout 0", "id,n", "1,1").exits(0);
            importCsv("--lock deferred --timeout 0", "id,n", "1,2").exits(6);

            CompletableFuture<Result> waiting = CompletableFuture.supplyAsync(
                    () -> importCsv("--lock deferred --timeout 100", "id,n", "1,1", "2,5"));
            assertThatThrownBy(() -> waiting.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            statement.executeUpdate("COMMIT");
            waiting.join().exits(0).says("1 updated");
        }
        assertRows("SELECT * FROM t", "1|'a'|1", "2|'b'|5");
    }

    @Test
    void updatesOnlyWhatIsNewer() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, v, note); INSERT INTO t (id, v) VALUES (1, 9), (2, 9), (3, NULL), (4, 9)");
        importCsv("--if-newer v", "id,v,note", "1,10,x", "2,8,x", "3,1,x", "4,9,x")
                .exits(0)
                .says("2 skipped");
        assertRows("SELECT id FROM t WHERE note = 'x'", "1", "3");
    }

    @Test
    void createsATableWhoseKeySuitsTheInput() {
        importCsv("--create --key N", "n,name", "7,a").exits(0);
        workspace.run("import-csv t.db named in.csv --create --key name").exits(0);
        workspace.run("import-csv t.db plain in.csv --create --append").exits(0);
        assertRows("SELECT rowid, * FROM t", "7|7|'a'");
        assertRows(
                "SELECT name, pk, \"notnull\" FROM pragma_table_info('named')", "'_id'|1|0", "'n'|0|0", "'name'|0|1");
        assertRows("SELECT _id, n FROM plain", "1|7");
    }

    @ParameterizedTest
    @CsvSource({"--key k, 1", "--key k --on-conflict skip --dry-run, 3", "--key typo, 2", "'', 2"})
    void leavesNoNewFileAfterARunThatWritesNothing(String options, int status) {
        importCsv("--create " + options, "k,v", "a,1", ",2").exits(status);
        assertThat(workspace.path("").toFile().list()).containsExactly("in.csv");
    }

    @Test
    void addsColumnsOnlyTogetherWithTheRows() {
        workspace.sql(TABLE);
        untouched(() -> importCsv("--extra-columns add", "id,n,more", "1,0,x")).exits(1);
        importCsv("--extra-columns add", "id,n,more", "1,1,x").exits(0).says("New columns");
        assertRows("SELECT more FROM t", "'x'");
    }
}
