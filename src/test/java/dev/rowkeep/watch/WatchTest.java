package dev.rowkeep.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.RunningWatch;
import dev.rowkeep.testing.Shell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WatchTest extends CommandLineTest {
    private static final String ITEMS = """
            CREATE TABLE item (id INTEGER PRIMARY KEY, sku TEXT UNIQUE, qty INTEGER);
            INSERT INTO item VALUES (1, 'A', 1), (2, 'B', 2);""";

    @ParameterizedTest
    @ValueSource(strings = {"journal_mode = DELETE", "journal_mode = WAL", "encoding = 'UTF-16le'", "page_size = 512"})
    void reportsEachKindOfChange(String pragma) {
        workspace.sql("PRAGMA " + pragma + ";" + ITEMS);
        try (RunningWatch watch = watch("")) {
            assertThat(watch.firstLine()).isEqualTo("{\"watching\":\"t.db\"}");
            workspace.sql("INSERT INTO item VALUES (3, 'Ç', NULL)");
            watch.sees("""
                    {'table': 'item', 'outcome': 'inserted', 'rowid': 3, 'key': {'id': 3},
                     'values': {'id': 3, 'sku': 'Ç', 'qty': null}}""");
            workspace.sql("UPDATE item SET qty = 5 WHERE id = 1");
            watch.sees("{'outcome': 'updated', 'rowid': 1, 'changes': {'qty': {'from': 1, 'to': 5}}}");
            workspace.sql("DELETE FROM item WHERE id = 2");
            watch.sees("{'outcome': 'deleted', 'rowid': 2, 'values': {'id': 2, 'sku': 'B', 'qty': 2}}");
        }
    }

    @Test
    void pointsAtRowsOfEveryKindOfTable() {
        workspace.sql("""
                CREATE TABLE tag (name TEXT PRIMARY KEY, uses) WITHOUT ROWID;
                CREATE TABLE code (label TEXT UNIQUE, uses);
                CREATE TABLE log (entry);
                CREATE VIRTUAL TABLE page USING fts5(body);""");
        try (RunningWatch watch = watch("")) {
            commit("""
                    INSERT INTO tag VALUES ('a', x'01'); INSERT INTO code VALUES ('b', 1);
                    INSERT INTO log VALUES ('c'); INSERT INTO page VALUES ('d')""");
            watch.sees(
                    "{'table': 'tag', 'rowid': null, 'key': {'name': 'a'}, 'values': {'uses': {'$base64': 'AQ=='}}}",
                    "{'table': 'code', 'rowid': 1, 'key': {'label': 'b'}}",
                    "{'table': 'log', 'rowid': 1, 'values': {'entry': 'c'}}",
                    "{'table': 'page', 'rowid': 1, 'values': {'body': 'd'}}");
        }
    }

    @Test
    void showsTimeTableOutcomeKeyAndValuesAsText() {
        workspace.sql(ITEMS);
        try (RunningWatch watch = new RunningWatch(workspace, "watch t.db --interval 0.01 --count 4")) {
            commit("""
                    INSERT INTO item VALUES (3, char(27) || '[2J', NULL); UPDATE item SET qty = 5 WHERE id = 1;
                    DELETE FROM item WHERE id = 2; CREATE INDEX by_qty ON item (qty)""");
            assertThat(Stream.generate(watch::nextLine)
                            .limit(4)
                            .map(line -> line.replaceFirst("^\\d\\d:\\d\\d:\\d\\d", "")))
                    .containsExactly(
                            "  item      schema    index by_qty was added",
                            "  item      inserted  id = 3  sku: '\\u001b[2J'",
                            "  item      updated   id = 1  qty: 1 → 5",
                            "  item      deleted   id = 2  sku: 'B', qty: 2");
            watch.finish().exits(0);
        }
    }

    @Test
    void endsAfterTheCountWithOneWholeJsonObject() throws InterruptedException {
        workspace.sql(ITEMS);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        CompletableFuture<Integer> status = CompletableFuture.supplyAsync(
                () -> workspace.run(Shell.words("watch t.db --interval 0.01 --count 1 --format json"), out, out));
        Launcher.await(() -> out.size() > 0);
        commit("DELETE FROM item");
        new Result(status.join(), out.toString(UTF_8), "")
                .exits(0)
                .hasJson("{'watching': 't.db', 'events': [{'outcome': 'deleted', 'rowid': 1}]}");
    }

    @Test
    void followsOnlyTheNamedTablesThoughTheyAreDropped() {
        workspace.sql(ITEMS + "CREATE TABLE log (entry)");
        try (RunningWatch watch = watch("LOG")) {
            commit("DELETE FROM item; DROP TABLE log");
            watch.sees("{'table': 'log', 'outcome': 'schema', 'change': 'removed'}");
            commit("INSERT INTO item (sku) VALUES ('C')");
            commit("CREATE TABLE log (entry); INSERT INTO log VALUES (1); CREATE TABLE other (x)");
            watch.sees("{'outcome': 'schema', 'change': 'added'}", "{'table': 'log', 'outcome': 'inserted'}");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"DELETE", "WAL"})
    void showsOnlyTheNetChangeOfWhatWasCommitted(String mode) throws SQLException, InterruptedException {
        workspace.sql("PRAGMA journal_mode = " + mode + ";" + ITEMS);
        try (RunningWatch watch = watch("--timeout 0.02");
                Connection app = workspace.connect("t.db");
                Statement statement = app.createStatement()) {
            // With so small a cache, the pages reach the file before the transaction ends.
            statement.executeUpdate("""
                    PRAGMA cache_size = 2; BEGIN EXCLUSIVE;
                    INSERT INTO item VALUES (3, 'never', zeroblob(200000))""");
            Thread.sleep(200);
            statement.executeUpdate("ROLLBACK; BEGIN; UPDATE item SET qty = 7; UPDATE item SET qty = id * id; COMMIT");
            watch.sees("{'rowid': 2, 'changes': {'qty': {'from': 2, 'to': 4}}}");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"DELETE", "WAL"})
    void missesNoCommitOfABusyWriter(String mode) throws SQLException {
        workspace.sql("PRAGMA journal_mode = " + mode + ";" + ITEMS);
        try (RunningWatch watch = watch("");
                Connection app = workspace.connect("t.db");
                Statement statement = app.createStatement()) {
            statement.executeUpdate("PRAGMA synchronous = OFF; PRAGMA wal_autocheckpoint = 5");
            for (int id = 3; id < 1000; id++) {
                statement.executeUpdate("INSERT INTO item (id) VALUES (" + id + ")");
            }
            IntStream.range(3, 1000).forEach(id -> watch.sees("{'outcome': 'inserted', 'rowid': " + id + "}"));
        }
    }

    @Test
    void reportsTheRowsOfANewTableAndTheValuesOfANewColumn() {
        workspace.sql(ITEMS);
        try (RunningWatch watch = watch("")) {
            commit("""
                    ALTER TABLE item ADD COLUMN colour TEXT DEFAULT 'red'; UPDATE item SET colour = 'blue' WHERE id = 2;
                    CREATE TABLE tag (name TEXT PRIMARY KEY) WITHOUT ROWID; INSERT INTO tag VALUES ('a');
                    PRAGMA user_version = 2""");
            watch.sees(
                    "{'table': null, 'outcome': 'schema', 'type': 'pragma', 'name': 'user_version', 'from': '0', 'to': '2'}",
                    "{'table': 'item', 'outcome': 'schema', 'type': 'column', 'name': 'item.colour', 'change': 'added'}",
                    "{'table': 'tag', 'outcome': 'schema', 'type': 'table', 'change': 'added'}",
                    "{'table': 'item', 'rowid': 2, 'changes': {'colour': {'from': 'red', 'to': 'blue'}}}",
                    "{'table': 'tag', 'outcome': 'inserted', 'rowid': null, 'key': {'name': 'a'}}");
        }
    }

    @Test
    void reportsTheRowsOfANewVirtualTableAndOfATableInPlaceOfAView() {
        workspace.sql("CREATE VIEW log AS SELECT 1");
        try (RunningWatch watch = watch("")) {
            commit("CREATE VIRTUAL TABLE page USING fts5(body); INSERT INTO page VALUES ('a')");
            watch.sees("{'outcome': 'schema'}", "{'table': 'page', 'rowid': 1, 'values': {'body': 'a'}}");
            commit("DROP VIEW log; CREATE TABLE log (entry); INSERT INTO log VALUES (1)");
            watch.sees("{'type': 'view'}", "{'type': 'table'}", "{'table': 'log', 'outcome': 'inserted'}");
        }
    }

    @Test
    void goesOnPastATableThatCannotBeCompared() {
        workspace.sql("CREATE TABLE odd (rowid, oid, _rowid_);" + ITEMS);
        try (RunningWatch watch = watch("--pragma query_only=on")) {
            for (int id = 1; id <= 2; id++) {
                commit("DELETE FROM item WHERE id = " + id);
                watch.sees("{'outcome': 'deleted', 'rowid': " + id + "}");
            }
            assertThat(watch.nextErrorLine()).startsWith("warning:").contains("odd");
        }
    }

    @Test
    void takesRenamingForNoChangeOfRows() {
        workspace.sql(ITEMS);
        try (RunningWatch watch = watch("")) {
            commit("ALTER TABLE item RENAME COLUMN qty TO stock");
            watch.sees("{'name': 'item.qty', 'change': 'removed'}", "{'name': 'item.stock', 'change': 'added'}");
            commit("ALTER TABLE item RENAME TO part; UPDATE part SET stock = 9 WHERE id = 2");
            watch.sees(
                    "{'name': 'item', 'change': 'removed'}",
                    "{'name': 'part', 'change': 'added'}",
                    "{'table': 'part', 'outcome': 'updated', 'rowid': 2}");
        }
    }

    @Test
    void passesOverRowsThatVacuumOnlyRenumbered() throws IOException {
        workspace.sql("CREATE TABLE log (entry); INSERT INTO log (rowid, entry) VALUES (2, 'a'), (3, 'a'), (7, NULL)");
        try (RunningWatch watch = watch("")) {
            replaceWithCopyAfter("VACUUM; INSERT INTO log VALUES ('b')");
            assertThat(workspace.rows("SELECT rowid FROM log")).containsExactly("1", "2", "3", "4");
            watch.sees("{'outcome': 'inserted', 'rowid': 4, 'values': {'entry': 'b'}}");
            replaceWithCopyAfter("UPDATE log SET entry = 'c' WHERE rowid < 3; VACUUM");
            watch.sees("{'outcome': 'updated', 'rowid': 1}", "{'outcome': 'updated', 'rowid': 2}");
            workspace.sql("UPDATE log SET entry = iif(rowid = 3, 'b', NULL) WHERE rowid > 2");
            watch.sees("{'outcome': 'updated', 'rowid': 3}", "{'outcome': 'updated', 'rowid': 4}");
        }
    }

    @Test
    void waitsForAFileThatIsMissingEmptyOrCutOff() throws IOException, InterruptedException {
        workspace.sql(ITEMS).sql("next.db", ITEMS + "UPDATE item SET qty = 9 WHERE id = 2");
        byte[] next = Files.readAllBytes(workspace.path("next.db"));
        try (RunningWatch watch = watch("")) {
            Files.delete(workspace.path("t.db"));
            assertThat(watch.nextErrorLine()).contains("t.db: no such file", "still watching");
            for (int length : new int[] {0, 4096, 5000, next.length}) {
                workspace.file("t.db", Arrays.copyOf(next, length));
                Thread.sleep(100);
            }
            watch.sees("{'outcome': 'updated', 'rowid': 2}");
            assertThat(watch.nextErrorLine()).contains("can be read again");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ANALYZE", "DROP TABLE log"})
    void goesOnOnceATableThatWasDamagedAtTheStartIsSound(String repair) throws IOException {
        workspace.sql("next.db", "CREATE TABLE log (entry); INSERT INTO log VALUES (1);" + ITEMS);
        byte[] damaged = Files.readAllBytes(workspace.path("next.db"));
        Arrays.fill(damaged, 4096, 2 * 4096, (byte) 0xFF);
        workspace.file("t.db", damaged).sql("next.db", repair);
        try (RunningWatch watch = watch("")) {
            Files.move(workspace.path("next.db"), workspace.path("t.db"), StandardCopyOption.ATOMIC_MOVE);
            assertThat(watch.nextErrorLine()).startsWith("warning: t.db was damaged");
            commit("DELETE FROM item WHERE id = 1");
            watch.sees("{'outcome': 'deleted', 'rowid': 1}");
        }
    }

    @Test
    void startsOnAnEmptyFile() {
        workspace.file("t.db", "");
        try (RunningWatch watch = watch("")) {
            commit("CREATE TABLE log (entry); INSERT INTO log VALUES (1)");
            watch.sees("{'outcome': 'schema'}", "{'outcome': 'inserted'}");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"DELETE", "WAL"})
    void leavesTheFileAloneWhileNothingChanges(String mode) throws IOException, InterruptedException {
        workspace.sql("PRAGMA journal_mode = " + mode + ";" + ITEMS);
        byte[] before = Files.readAllBytes(workspace.path("t.db"));
        try (RunningWatch watch = watch("")) {
            assertThat(watch.firstLine()).contains("watching");
            Thread.sleep(200);
        }
        assertThat(workspace.path("t.db")).hasBinaryContent(before);
        assertThat(workspace.path("").toFile().list()).containsExactly("t.db");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            missing.db           | 5 | no such file
            t.db itme            | 2 | item
            t.db stocked         | 2 | is a view
            t.db --interval 0    | 2 | --interval
            t.db --count 0       | 2 | --count
            t.db --format json   | 2 | --format jsonl
            """)
    void refusesToStart(String arguments, int status, String message) {
        workspace.sql(ITEMS + "CREATE VIEW stocked AS SELECT * FROM item");
        assertThat(workspace
                        .run("watch " + arguments)
                        .exits(status)
                        .warns(message)
                        .out())
                .isEmpty();
    }

    private RunningWatch watch(String arguments) {
        return new RunningWatch(workspace, "watch t.db --interval 0.01 --format jsonl " + arguments);
    }

    private void commit(String script) {
        workspace.sql("BEGIN;" + script + "; COMMIT");
    }

    /** VACUUM cannot share a transaction, so this is the way to make it fall between the same two looks as a write. */
    private void replaceWithCopyAfter(String script) throws IOException {
        workspace.copy(workspace.path("t.db"), "next.db").sql("next.db", script);
        Files.move(workspace.path("next.db"), workspace.path("t.db"), StandardCopyOption.ATOMIC_MOVE);
    }
}
