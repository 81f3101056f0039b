package dev.rowkeep.cli.command;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExecTest extends CommandLineTest {
    private static final String HIVES = """
            CREATE TABLE hive(id INTEGER PRIMARY KEY, name TEXT UNIQUE);
            CREATE TABLE harvest(hive_id INTEGER REFERENCES hive ON DELETE CASCADE, kg INTEGER);
            CREATE TABLE log(entry TEXT PRIMARY KEY) WITHOUT ROWID;
            INSERT INTO hive VALUES (1, 'oak'), (2, 'elm');
            INSERT INTO harvest VALUES (1, 3), (1, 4), (1, 5), (2, 9);
            """;
    private static final String LOGGED =
            "CREATE TRIGGER logged AFTER DELETE ON harvest BEGIN INSERT INTO log VALUES (old.kg); END;";
    private static final String REBUILD = """
            CREATE TABLE n(id INTEGER PRIMARY KEY, name TEXT UNIQUE, age);
            INSERT INTO n SELECT *, 0 FROM hive;
            DROP TABLE hive;
            ALTER TABLE n RENAME TO hive;
            """;

    private Result exec(String script, String options) {
        return workspace.file("s.sql", script).run("exec t.db s.sql " + options);
    }

    private Result refused(int status, String script, String options) {
        List<String> before = workspace.dump();
        Result result = exec(script, options).exits(status);
        assertThat(workspace.dump()).isEqualTo(before);
        assertThat(workspace.path("u.jsonl")).doesNotExist();
        return result;
    }

    /** Each table as "name inserted updated deleted". */
    private static List<String> counts(Result result) {
        return result.exits(0)
                .json()
                .get("tables")
                .valueStream()
                .map(table -> table.valueStream().map(value -> value.asText()).collect(joining(" ")))
                .toList();
    }

    @Test
    void countsWhatCascadesAndTriggersWrite() {
        workspace.sql(HIVES + LOGGED + "PRAGMA user_version = 14");

        assertThat(exec("DELETE FROM hive WHERE id = 1; UPDATE harvest SET kg = 10", "")
                        .exits(0)
                        .isSilent()
                        .out())
                .isEqualTo("""
                table    inserted  updated  deleted
                ───────  ────────  ───────  ───────
                harvest         0        1        3
                log             3        0        0
                hive            0        0        1

                2 statements, 8 rows written
                Committed.
                """);

        assertThat(workspace.rows("SELECT * FROM harvest")).containsExactly("2|10");
        assertThat(workspace.rows("PRAGMA user_version")).containsExactly("14");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            INSERT INTO hive VALUES (3, 'a'), (4, 'b'); INSERT OR IGNORE INTO main.HIVE VALUES (1, 'c') | hive 2 0 0
            INSERT INTO hive VALUES (1, 'a'), (3, 'b') ON CONFLICT (id) DO UPDATE SET name = excluded.name | hive 1 1 0
            REPLACE INTO hive VALUES (2, 'oak') | harvest 0 0 4, hive 1 0 2
            UPDATE OR REPLACE hive SET name = 'elm' WHERE id = 1; INSERT INTO hive VALUES (5, 'e') | harvest 0 0 1, hive 1 1 1
            DELETE FROM harvest; INSERT INTO log VALUES ('a'); UPDATE log SET entry = 'b' | harvest 0 0 4, log 1 1 0
            WITH replace(kg) AS (VALUES (3)) DELETE FROM harvest WHERE kg IN replace | harvest 0 0 1
            BEGIN; DELETE FROM hive; ROLLBACK; DELETE FROM hive WHERE id = 2 | harvest 0 0 1, hive 0 0 1
            REPLACE INTO log VALUES (1); SAVEPOINT a; SAVEPOINT b; REPLACE INTO log VALUES (1); RELEASE b; CREATE TABLE x(y); ROLLBACK TO a; REPLACE INTO log VALUES (1) | log 2 0 1
            CREATE TEMP TABLE hive(x); INSERT INTO hive VALUES (1); INSERT INTO log SELECT * FROM hive | log 1 0 0
            CREATE TEMP TRIGGER t AFTER INSERT ON log BEGIN DELETE FROM harvest; END; INSERT INTO log VALUES (1) | harvest 0 0 4, log 1 0 0
            CREATE TABLE old AS SELECT * FROM harvest; ALTER TABLE old RENAME TO older; DROP TABLE harvest | harvest 0 0 4, older 4 0 0
            UPDATE harvest SET kg = 1; ALTER TABLE harvest DROP COLUMN kg; DELETE FROM harvest WHERE hive_id = 2 | harvest 0 4 1
            CREATE VIEW v AS SELECT * FROM hive; CREATE TRIGGER t INSTEAD OF UPDATE ON v BEGIN UPDATE hive SET name = new.name WHERE id = old.id; END; UPDATE v SET name = name + id | hive 0 2 0
            CREATE VIRTUAL TABLE f USING fts5(x); INSERT INTO f VALUES ('a'), ('b'); INSERT INTO f(f) VALUES ('optimize'); DELETE FROM f WHERE rowid = 1 | f 2 0 1
            CREATE TABLE word(word); INSERT INTO word(word) VALUES ('a') | word 1 0 0
            """)
    void countsEachKindOfWrite(String script, String expected) {
        workspace.sql(HIVES);

        assertThat(counts(exec(script, "--format json"))).containsExactlyInAnyOrder(expected.split(", "));
    }

    @Test
    void leavesChangesAndTheLastRowidToTheScript() {
        workspace.sql(HIVES + LOGGED);

        exec("""
                INSERT INTO hive (name) VALUES ('ash');
                REPLACE INTO harvest VALUES (last_insert_rowid(), 1);
                UPDATE hive SET name = 'fir' WHERE id = 9;
                REPLACE INTO log SELECT 'none' WHERE changes() = 0""", "--undo u.jsonl").exits(0);

        assertThat(workspace.rows("SELECT hive_id FROM harvest WHERE kg = 1")).containsExactly("3");
        assertThat(workspace.rows("SELECT * FROM log")).containsExactly("'none'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            INSERT INTO hive VALUES (1, 'x')   | 1 | line 3: UNIQUE constraint failed: hive.id
            INSERT INTO harvest VALUES (7, 1)  | 1 | line 3: FOREIGN KEY constraint failed
            INSERT OR ROLLBACK INTO log VALUES (NULL) | 1 | line 3: NOT NULL
            SELEC 1                            | 1 | line 3: near "SELEC"
            UPDATE                             | 1 | line 3: incomplete input
            .mode csv                          | 1 | line 3: this is a command of the sqlite3 shell
            ATTACH 'other.db' AS other         | 1 | line 3: a script cannot use other files
            BEGIN; DELETE FROM hive;           | 4 | line 3: this BEGIN has no COMMIT
            """)
    void writesNothingOfAScriptThatFails(String statement, int status, String message) {
        workspace.sql(HIVES);

        refused(status, "BEGIN; DELETE FROM harvest;\nCOMMIT; -- done; or not\n" + statement, "")
                .warns("s.sql, " + message);
    }

    @Test
    void refusesAnEmptyInputAndANul() {
        workspace.sql(HIVES);

        refused(4, "", "").warns("s.sql is empty");
        refused(4, "-- all is well\n".repeat(9000) + "DELETE FROM hive\0 WHERE 0", "")
                .warns("line 9001: a NUL");
        exec("-- nothing to do", "").exits(0).prints("0 statements");
    }

    @Test
    void splitsALongPipeWhereverItsBuffersEnd() {
        String script = "CREATE TABLE t(v);" + "INSERT INTO t VALUES ('a;b'); /* ; */ -- ;\n".repeat(5000)
                + "INSERT INTO t VALUES ('" + ";\n".repeat(100_000) + "');\n";

        workspace.stdin(script + "oops").run("exec t.db - --create").exits(1).warns("standard input, line 105002");
        assertThat(workspace.path("t.db")).doesNotExist();
        workspace
                .stdin(script)
                .run("exec t.db - --create --format json")
                .exits(0)
                .isSilent()
                .hasJson("""
                {'committed': true, 'statements': 5002, 'inserted': 5001, 'tables': [{'name': 't', 'inserted': 5001}]}""");

        assertThat(workspace.rows("SELECT length(v), count(*) FROM t GROUP BY 1"))
                .containsExactly("3|5000", "200000|1");
    }

    @Test
    void createsAFileOnlyIfAsked() {
        exec("CREATE TABLE t(v)", "").exits(5).warns("--create");
        exec("CREATE TABLE t(v)", "--create --dry-run").exits(0).prints("Dry run");
        assertThat(workspace.path("t.db")).doesNotExist();

        exec(
                        "PRAGMA encoding = 'UTF-16le'; PRAGMA journal_mode = WAL; CREATE TABLE t(v); INSERT INTO t VALUES ('é')",
                        "--create")
                .exits(0)
                .isSilent();

        assertThat(workspace.rows("SELECT * FROM t, pragma_encoding, pragma_journal_mode"))
                .containsExactly("'é'|'UTF-16le'|'wal'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PRAGMA foreign_keys=OFF; BEGIN;", "BEGIN; PRAGMA main.foreign_keys('no');"})
    void rebuildsWithForeignKeysOff(String start) {
        workspace.sql(HIVES);

        Result result = exec(start + REBUILD + "COMMIT; PRAGMA foreign_keys=ON", "--format json")
                .isSilent();

        assertThat(counts(result)).containsExactly("hive 2 0 2");
        assertThat(workspace.rows("SELECT count(*) FROM harvest JOIN hive ON id = hive_id WHERE age = 0"))
                .containsExactly("4");
    }

    @Test
    void checksForeignKeysAtTheEndIfTheyWereOff() {
        workspace.sql(HIVES);

        refused(1, "PRAGMA foreign_keys = 0; DELETE FROM hive WHERE id = 1", "")
                .warns("3 rows of harvest without a parent");
        refused(1, "DELETE FROM log; PRAGMA foreign_keys = 0; INSERT INTO harvest VALUES (7, 1)", "")
                .warns("1 row of harvest without a parent");
        refused(1, "PRAGMA defer_foreign_keys = 1; INSERT INTO harvest VALUES (7, 1)", "--dry-run")
                .warns("1 row of harvest without a parent");
        exec(
                        "DELETE FROM log; PRAGMA foreign_keys = 0; INSERT INTO harvest VALUES (7, 1); INSERT INTO hive VALUES (7, 'yew')",
                        "")
                .exits(0);
    }

    @Test
    void letsNoRebuildTakeTheChildrenInSilence() {
        workspace.sql(HIVES);

        refused(1, "DELETE FROM log;\nPRAGMA foreign_keys=OFF;\n" + REBUILD, "")
                .warns("line 5: a foreign key action could change harvest, although line 2");
        refused(1, REBUILD, "--strict")
                .warns("line 3: dropping hive also deletes or changes 4 rows of harvest", "--allow drop-cascaded");
        exec("DROP TABLE hive; DROP TABLE harvest", "").exits(0).isSilent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--dry-run"})
    void namesTheTablesOfADeferredForeignKey(String options) {
        workspace.sql(HIVES + "CREATE TABLE queen(hive_id REFERENCES hive DEFERRABLE INITIALLY DEFERRED)");

        refused(1, "INSERT INTO queen VALUES (7)", options).warns("rows of queen without a parent in hive");
    }

    @Test
    void loadsAFullTextTableAsTheShellDumpsIt() {
        Result result = exec("""
                PRAGMA foreign_keys=OFF; BEGIN TRANSACTION; PRAGMA writable_schema=ON;
                INSERT INTO sqlite_schema VALUES ('table', 'f', 'f', 0, 'CREATE VIRTUAL TABLE f USING fts3(x)');
                CREATE TABLE f_content(docid INTEGER PRIMARY KEY, c0x); INSERT INTO f_content VALUES (1, 'moss');
                CREATE TABLE f_segments(blockid INTEGER PRIMARY KEY, block BLOB);
                CREATE TABLE f_segdir(level, idx, start_block, leaves_end_block, end_block, root, PRIMARY KEY(level, idx));
                PRAGMA writable_schema=OFF; COMMIT;""", "--create --format json");

        assertThat(counts(result)).isEmpty();
        assertThat(workspace.rows("SELECT * FROM f")).containsExactly("'moss'");
    }

    @Test
    void loadsItsOwnDumpOfAFaultyDatabase() {
        workspace.sql(
                HIVES + LOGGED
                        + "INSERT INTO harvest VALUES (7, 1); CREATE VIRTUAL TABLE f USING fts5(x); INSERT INTO f VALUES ('moss')");
        workspace.run("export t.db all.sql").exits(0);

        Result result =
                workspace.run("exec copy.db all.sql --create --format json").warns("already had 1 row of harvest");

        assertThat(counts(result)).containsExactly("hive 2 0 0", "harvest 5 0 0");
        assertThat(workspace.dump("copy.db")).isEqualTo(workspace.dump());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM hive WHERE id = 1; UPDATE harvest SET kg = kg + 1; INSERT INTO hive VALUES (1, 'ash')",
                "REPLACE INTO hive VALUES (2, 'oak'); INSERT OR REPLACE INTO harvest (rowid, hive_id) VALUES (1, 2)",
                "INSERT OR REPLACE INTO harvest (rowid, hive_id) VALUES (1, 2); UPDATE OR REPLACE hive SET name = 'elm'",
                "BEGIN; DELETE FROM harvest; ROLLBACK; DELETE FROM harvest WHERE kg > 4",
                "PRAGMA foreign_keys=OFF; UPDATE hive SET id = id + 10; UPDATE harvest SET hive_id = hive_id + 10",
                "CREATE TABLE IF NOT EXISTS hive(x); CREATE TEMP TABLE t AS SELECT 2; DELETE FROM hive WHERE id IN t; DROP TABLE t"
            })
    void takesAScriptBack(String script) {
        List<String> before = workspace.sql(HIVES).dump();

        exec(script, "--undo u.jsonl").exits(0);
        assertThat(workspace.dump()).isNotEqualTo(before);
        workspace.run("apply t.db u.jsonl").exits(0);

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE INDEX i ON harvest(kg)",
                "DROP TABLE harvest",
                "ALTER TABLE harvest DROP kg",
                "PRAGMA user_version = 2"
            })
    void refusesToUndoAChangeOfSchema(String statement) {
        workspace.sql(HIVES + LOGGED);

        refused(2, "DELETE FROM harvest;\n" + statement, "--undo u.jsonl")
                .warns("line 2: --undo cannot take back a change of schema");
        refused(2, statement, "--skip-trigger logged").warns("--skip-trigger cannot go with a change of schema");
    }

    @Test
    void givesQueryTheSameCountsAndUndo() {
        List<String> before = workspace.sql(HIVES).dump();
        String delete = "query t.db 'DELETE FROM hive WHERE id = :id' --param id=1 --write ";

        workspace
                .run(delete + "--dry-run")
                .exits(0)
                .prints("harvest         0        0        3", "4 rows would change");
        Result result = workspace
                .run(delete + "--undo u.jsonl --format json")
                .isSilent()
                .hasJson("{'changes': 1, 'committed': true}");
        assertThat(counts(result)).containsExactly("harvest 0 0 3", "hive 0 0 1");
        workspace.run("apply t.db u.jsonl").exits(0);

        assertThat(workspace.dump()).isEqualTo(before);
        workspace
                .run("query t.db 'DELETE FROM hive WHERE id = 2 RETURNING name' --write")
                .exits(0)
                .prints("elm", "harvest");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'SELECT 1' --undo u.jsonl                | --undo is only for a statement that writes
            VACUUM --write --undo u.jsonl            | --undo cannot take back VACUUM
            'DROP TABLE log' --write --undo u.jsonl  | --undo cannot take back a change of schema
            'DELETE FROM log; DELETE FROM hive' --write | rowkeep exec
            """)
    void refusesWhatQueryCannotDo(String arguments, String message) {
        List<String> before = workspace.sql(HIVES).dump();

        workspace.run("query t.db " + arguments).exits(2).warns(message);

        assertThat(workspace.dump()).isEqualTo(before);
    }
}
