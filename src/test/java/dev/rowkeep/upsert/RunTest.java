package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.output.Terminal;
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
        untouched(() -> importCsv("", "id,u", rows, "0,\"open")).exits(4).warns("2502");
        importCsv("--commit-every 1000", "id,u", rows, "0,\"open").exits(3).warns("up to line 2001");
        assertRows("SELECT count(*) FROM t", "2000");
    }

    @Test
    void doesNotAdviseToRepeatAnAppendThatWasCommittedInPart() {
        workspace.sql("CREATE TABLE t (u)");
        importCsv("--append --commit-every 1000", "u", "1\n".repeat(2500) + "\"open")
                .exits(3)
                .warns("--append will add them twice");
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
                    () -> importCsv("--lock deferred --timeout 100", "id,n", "2,5", "1,1"));
            assertThatThrownBy(() -> waiting.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            statement.executeUpdate("COMMIT");
            waiting.join().exits(0).prints("1 updated");
        }
        assertRows("SELECT * FROM t", "1|'a'|1", "2|'b'|5");
    }

    @Test
    void givesUpADeferredRunWhoseEarlierRowsAnotherWriterMayHaveChanged() throws Exception {
        workspace.sql(TABLE + "; INSERT INTO t VALUES (1, 'a', 1), (2, 'b', 1); PRAGMA journal_mode = wal");
        try (Connection other = workspace.connect("t.db");
                java.sql.Statement statement = other.createStatement()) {
            statement.executeUpdate("BEGIN IMMEDIATE; UPDATE t SET n = 99");
            CompletableFuture<Result> waiting = CompletableFuture.supplyAsync(
                    () -> importCsv("--lock deferred --timeout 100", "id,n", "1,1", "2,5"));
            assertThatThrownBy(() -> waiting.get(1, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
            statement.executeUpdate("COMMIT");
            waiting.join().exits(6).warns("another program wrote");
        }
        assertRows("SELECT n FROM t", "99", "99");
    }

    @Test
    void updatesOnlyWhatIsNewer() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, v, note); INSERT INTO t (id, v) VALUES (1, 9), (2, 9), (3, NULL), (4, 9)");
        importCsv("--if-newer v", "id,v,note", "1,10,x", "2,8,x", "3,1,x", "4,9,x")
                .exits(0)
                .prints("2 skipped");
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
        importCsv("--extra-columns add", "id,n,more", "1,1,x").exits(0).prints("New columns");
        assertRows("SELECT more FROM t", "'x'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            DATETIME | '2024-03-25T10:00:00'       | 25/03/2024 11:00     | updated
            DATETIME | '2024-03-25 10:00:00'       | 2024-03-25T09:00:00  | skipped
            DATETIME | '2024-03-25 10:00'          | 2024-03-25 10:00:00  | skipped
            TEXT     | '2024-03-25T10:00:00+02:00' | 2024-03-25T09:00:00Z | updated
            TEXT     | '2024-03-25 10:00:00.5'     | 2024-03-25T10:00:00Z | skipped
            DATE     | '25/03/2023'                | 26/03/2024           | updated
            DATE     | '01/06/2024'                | 2024-03-01           | conflict
            DATE     | 1711360800                  | 2020-01-01           | conflict
            INTEGER  | ''                          | 99                   | updated
            INTEGER  | 5                           | soon                 | conflict
            BLOB     | '9'                         | 10                   | updated
            TEXT     | '10'                        | 9                    | skipped
            TEXT     | 'a'                         | b                    | updated
            """)
    void judgesWhatIsNewerByItsMeaning(String type, String stored, String given, String outcome) {
        workspace.sql(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, v " + type + "); INSERT INTO t VALUES (1, " + stored + ")");
        importCsv("--if-newer v --rows all --format json", "id,v", "1," + given)
                .hasJson("{'rows':[{'outcome':'" + outcome + "'}]}");
    }

    @Test
    void neverOverwritesARowThatItHasJustNumbered() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, sku TEXT UNIQUE, v); INSERT INTO t VALUES (5, 'A', 'a')");
        untouched(() -> importCsv("", "id,sku,v", ",B,new", "6,C,other"))
                .exits(1)
                .prints("id = 6 has just been given");
        importCsv("", "id,sku,v", ",B,new", "6,B,same").exits(0);
        assertRows("SELECT * FROM t", "5|'A'|'a'", "6|'B'|'same'");
    }

    @Test
    void warnsWhenATriggerStoresSomethingElse() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, n TEXT); INSERT INTO t VALUES (1, 'A');
                CREATE TRIGGER shout AFTER UPDATE ON t BEGIN UPDATE t SET n = upper(n); END""");
        importCsv("", "id,n", "1,B").exits(0).isSilent();
        importCsv("", "id,n", "1,c").exits(0).warns("line 2: the triggers left n = 'C'");
    }

    @Test
    void createsAKeyThatKeepsSpellingsApart() {
        importCsv("--create --key version", "version,price", "1.10,1.10", "1.1,1.1")
                .exits(0)
                .isSilent();
        assertRows("SELECT version, price FROM t", "'1.10'|1.1", "'1.1'|1.1");
    }

    @Test
    void removesNoRejectsInADryRun() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY)").file("rejects.csv", "precious");
        importCsv("--rejects rejects.csv --dry-run", "id", "1").exits(0);
        assertThat(workspace.read("rejects.csv")).isEqualTo("precious");
    }

    @Test
    void doesNotWaitForRowsFromATerminalUnasked() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY)").terminal(new Terminal(true, true, true, false, 80));
        workspace.run("upsert t.db t").exits(2).warns("--set");
    }
}
