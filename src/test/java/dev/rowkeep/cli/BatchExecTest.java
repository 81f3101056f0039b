package dev.rowkeep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchExecTest extends CommandLineTest {
    private List<String> before = List.of();

    @BeforeEach
    void createShop() {
        before = workspace.sql("""
                CREATE TABLE item(id INTEGER PRIMARY KEY, sku TEXT UNIQUE, qty INTEGER);
                CREATE TABLE sale(item_id INTEGER REFERENCES item ON DELETE CASCADE);
                CREATE TABLE wish(item_id INTEGER REFERENCES item DEFERRABLE INITIALLY DEFERRED);
                INSERT INTO item VALUES (1, 'A', 1), (2, 'B', 2), (3, 'C', 3);
                INSERT INTO sale VALUES (1)""").file("items.csv", "sku,qty\nA,5\nB,2\n").dump();
    }

    private Result batch(String script, String options) {
        return workspace
                .file("s.sql", script)
                .file("night.txt", "import item items.csv --delete-missing\nexec s.sql\n")
                .run("batch t.db night.txt " + options);
    }

    @Test
    void keepsTheRowsThatAScriptInsertsOrMoves() {
        batch(
                        "BEGIN; INSERT INTO item VALUES (7, 'G', 0); UPDATE item SET id = 8 WHERE sku = 'B'; COMMIT",
                        "--format json --undo u.jsonl")
                .exits(0)
                .hasJson("""
                        {'committed': true, 'steps': [{'line': 1, 'updated': 1, 'deleted': 1},
                         {'line': 2, 'inserted': 1, 'updated': 1, 'statements': 4, 'tables': [{'name': 'item', 'inserted': 1}]}]}""");
        assertThat(workspace.rows("SELECT * FROM item")).containsExactly("1|'A'|5", "7|'G'|0", "8|'B'|2");

        workspace.run("apply t.db u.jsonl").exits(0);
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void rollsBackOnlyTheScriptsOwnTransaction() {
        batch("BEGIN; DELETE FROM item; ROLLBACK; PRAGMA journal_mode = WAL", "")
                .exits(0)
                .prints("s.sql")
                .warns("ROLLBACK undid");

        assertThat(workspace.rows("SELECT id, qty, journal_mode FROM item, pragma_journal_mode"))
                .containsExactly("1|5|'wal'", "2|2|'wal'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            COMMIT; INSERT INTO sale VALUES (9)           | 1 | night.txt, line 2: s.sql, line 1: FOREIGN KEY
            PRAGMA foreign_keys=OFF; DELETE FROM item     | 1 | run it with
            PRAGMA foreign_keys=OFF; INSERT INTO sale VALUES (9) | 1 | 1 row of sale without a parent
            INSERT INTO wish VALUES (9)                   | 1 | rows of wish without a parent in item
            DROP TABLE sale; DROP TABLE wish; DROP TABLE item              | 2 | whose missing rows are yet to be deleted
            """)
    void writesNothingOfAnyLineIfTheScriptFails(String script, int status, String message) {
        batch(script, "").exits(status).warns(message);

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void importsIntoATableThatAScriptCreates() {
        workspace.file("s.sql", "CREATE TABLE IF NOT EXISTS part(sku TEXT PRIMARY KEY, qty INTEGER)");

        workspace
                .stdin("exec s.sql --create\nimport part items.csv\n")
                .run("batch new.db -")
                .exits(0)
                .isSilent();

        assertThat(workspace.rows("new.db", "SELECT * FROM part")).containsExactly("'A'|5", "'B'|2");
    }
}
