package dev.rowkeep.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Workspace;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MigrateTest extends CommandLineTest {
    private static final String FAMILY = """
            CREATE TABLE parent(id INTEGER PRIMARY KEY); INSERT INTO parent VALUES (1);
            CREATE TABLE child(parent_id REFERENCES parent ON DELETE CASCADE); INSERT INTO child VALUES (1)""";

    private Result migrate(String script) {
        return workspace.file("m/0001-a.up.sql", script).run("migrate t.db m");
    }

    private List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(workspace.path(""))) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }

    private static final String COUNTED = """
            CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT, v TEXT); CREATE TABLE log(x);
            CREATE UNIQUE INDEX t_by_v ON t(v);
            CREATE TRIGGER t_logged AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.id); END;
            INSERT INTO t VALUES (1, '1'), (2, '2'), (3, '3'); DELETE FROM t WHERE id > 1""";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE TABLE n(%s); INSERT INTO n SELECT * FROM t;\nDROP TABLE t; ALTER TABLE n RENAME TO t",
                "ALTER TABLE main.t RENAME TO \"t old\"; CREATE TABLE t(%s); INSERT INTO t SELECT * FROM \"t old\";\nDROP TABLE IF EXISTS [T OLD]"
            })
    void warnsOfWhatARebuildLost(String rebuild) {
        workspace.sql(COUNTED);

        migrate(rebuild.formatted("id INTEGER PRIMARY KEY AUTOINCREMENT, v INTEGER"))
                .exits(0)
                .warns(
                        "line 2: t was made anew without its index t_by_v",
                        "without its trigger t_logged",
                        "AUTOINCREMENT counter of t went back from 3 to 1");

        assertThat(workspace.rows("SELECT * FROM t")).containsExactly("1|1");
    }

    @Test
    void acceptsARebuildThatKeepsOrDropsEachPartOnPurpose() {
        workspace
                .sql(COUNTED + "; CREATE INDEX t_by_length ON t(length(v))")
                .file("m/0002-b.up.sql", "CREATE INDEX t_by_length ON t(length(v))");

        migrate("""
                CREATE TABLE n(id INTEGER PRIMARY KEY AUTOINCREMENT, v INTEGER UNIQUE);
                INSERT INTO sqlite_sequence SELECT 'n', seq FROM sqlite_sequence WHERE name = 't';
                INSERT INTO n SELECT * FROM t;
                DROP TRIGGER t_logged; DROP TABLE t; ALTER TABLE n RENAME TO t""").exits(0).isSilent();

        assertThat(workspace.rows("SELECT * FROM sqlite_sequence")).containsExactly("'t'|3");
    }

    @Test
    void takesALaterTableOfADroppedNameForAnother() {
        workspace.sql(COUNTED).file("m/0002-b.up.sql", "CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT)");

        migrate("DROP TABLE t").exits(0).isSilent();
    }

    @Test
    void rollsALossyRebuildBackUnderStrict() {
        List<String> before = workspace.sql(COUNTED).dump();

        workspace
                .file("m/1.up.sql", "DROP TABLE t; CREATE TABLE t(v)")
                .run("migrate t.db m --strict")
                .exits(1)
                .warns("--allow lost-in-rebuild");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void refusesToLeaveAForeignKeyToADroppedTable() {
        List<String> before = workspace.sql(FAMILY + "; DELETE FROM child").dump();

        migrate("ALTER TABLE parent RENAME TO old; CREATE TABLE parent(id INTEGER PRIMARY KEY);\nDROP TABLE old")
                .exits(1)
                .warns("line 2: old is dropped, but a foreign key of child still refers to it");

        assertThat(workspace.dump()).isEqualTo(before);
        workspace.run("migrate t.db m --pragma foreign_keys=off").exits(0);
    }

    @Test
    void acceptsAForeignKeyToATableThatIsYetToCome() {
        migrate("DROP TABLE IF EXISTS later; CREATE TABLE child(later_id REFERENCES later)")
                .exits(0)
                .isSilent();
    }

    @Test
    void warnsOfMovingTheVersionOfARoomDatabase() {
        workspace.sql(
                "CREATE TABLE room_master_table(id INTEGER PRIMARY KEY, identity_hash); INSERT INTO room_master_table VALUES (42, 'a'); CREATE TABLE t(v)");

        migrate("INSERT INTO t VALUES (1)").exits(0).warns("moves a Room database from version 0 to 1");

        workspace
                .file("m/2.up.sql", "UPDATE room_master_table SET identity_hash = 'b'")
                .run("migrate t.db m")
                .exits(0)
                .isSilent();
    }

    @Test
    void movesUpAndDown() {
        workspace
                .file("m/0001-a.up.sql", "CREATE TABLE a(x)")
                .file("m/2_b.up.sql", "CREATE TABLE b(x); INSERT INTO b VALUES (1);")
                .file("m/2_b.down.sql", "DROP TABLE b;");

        workspace.run("migrate t.db m --format json").exits(0).isSilent().hasJson("""
                {'from': 0, 'to': 2, 'committed': true,
                 'scripts': [{'file': '0001-a.up.sql'}, {'version': 2, 'direction': 'up', 'statements': 2}]}""");
        workspace.run("migrate t.db m").exits(0).prints("Already at version 2");
        assertThat(workspace
                        .run("migrate t.db m --to 1 --format jsonl")
                        .exits(0)
                        .jsonLines())
                .hasSize(2);

        assertThat(workspace.rows("SELECT name FROM sqlite_master")).containsExactly("'a'");
        assertThat(workspace.rows("PRAGMA user_version")).containsExactly("1");
    }

    @Test
    void splitsOnlyAtSemicolonsThatEndStatements() {
        migrate("""
                \uFEFF-- one; two
                CREATE TABLE "a;"([x;], `end`); ;; /* COMMIT; */
                CREATE TABLE log(x);
                create temp trigger g AFTER INSERT ON "a;" BEGIN
                  INSERT INTO log SELECT CASE WHEN 1 THEN 'it''s; END;' END; -- END;
                  INSERT INTO log SELECT CASE WHEN 1 THEN 2 END;
                END;
                \uFEFFCOMMIT;
                INSERT INTO "a;" VALUES (1, 2) -- no semicolon""".replace("\n", "\r\n")).exits(0).prints("5 statements");

        assertThat(workspace.rows("SELECT x FROM log")).containsExactly("'it's; END;'", "2");
    }

    @Test
    void undoesEarlierScriptsThatCommitted() {
        List<String> before = workspace.sql("CREATE TABLE z(x)").dump();
        workspace.file("m/0002-b.up.sql", "SELECT 1;\r\n\r\n-- note\r\nINSERT INTO nowhere\r\nVALUES (1);");

        migrate("PRAGMA journal_mode = off; BEGIN; DROP TABLE z; COMMIT; BEGIN EXCLUSIVE; CREATE TABLE a(x); END;")
                .exits(1)
                .warns("0002-b.up.sql, line 4: no such table: nowhere", "INSERT INTO nowhere ...");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void rollbackAndSavepointsUndoOnlyTheirOwnPart() {
        migrate("""
                CREATE TABLE a(x); INSERT INTO a VALUES (1);
                BEGIN; INSERT INTO a VALUES (2); ROLLBACK;
                SAVEPOINT s; INSERT INTO a VALUES (3); ROLLBACK TRANSACTION TO s; INSERT INTO a VALUES (4); RELEASE s;
                SAVEPOINT left_open; BEGIN; INSERT INTO a VALUES (5);""").exits(0).warns("line 2: ROLLBACK undid", "line 4: this BEGIN has no COMMIT");

        assertThat(workspace.rows("SELECT x FROM a")).containsExactly("1", "4", "5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ROLLBACK                                            | without a BEGIN
            BEGIN DROP TABLE a; COMMIT                          | syntax error
            BEGIN; BEGIN                                        | still open
            INSERT OR ROLLBACK INTO a VALUES (NULL)             | NOT NULL
            INSERT INTO a VALUES (:x)                           | parameters
            ATTACH 'other.db' AS other                          | other files
            VACUUM INTO 'other.db'                              | other files
            CREATE TRIGGER g AFTER INSERT ON a BEGIN SELECT 1;  | incomplete
            """)
    void leavesNoFileAfterAFailure(String statement, String reason) throws IOException {
        migrate("PRAGMA journal_mode = wal; CREATE TABLE a(x NOT NULL);\n" + statement)
                .exits(1)
                .warns("line 2", reason);

        assertThat(files()).containsExactly("m");
    }

    @Test
    void dryRunRunsTheScriptsAndLeavesNoFile() throws IOException {
        workspace.file("m/0001-a.up.sql", "PRAGMA auto_vacuum = full; CREATE TABLE a(x); COMMIT; VACUUM;");
        workspace.run("migrate t.db m --dry-run").exits(0).prints("Dry run").warns("VACUUM was not tried");
        workspace.file("m/0002-b.up.sql", "CREATE TABLE a(x)");
        workspace.run("migrate t.db m --dry-run").exits(1).warns("already exists");

        assertThat(files()).containsExactly("m");
    }

    @Test
    void appliesFileSettingsAfterTheCommit() {
        migrate("""
                PRAGMA main.page_size = 8192; PRAGMA auto_vacuum = full; PRAGMA journal_mode = WAL;
                PRAGMA synchronous = normal; PRAGMA foreign_keys = on; CREATE TABLE a(x); VACUUM;
                PRAGMA user_version = 1;""").exits(0).isSilent();

        assertThat(workspace.rows("SELECT * FROM pragma_page_size, pragma_auto_vacuum, pragma_journal_mode"))
                .containsExactly("8192|1|'wal'");
    }

    @Test
    void theFileNameDecidesTheVersion() {
        migrate("PRAGMA user_version = 7").exits(0).warns("sets user_version to 7");

        assertThat(workspace.rows("PRAGMA user_version")).containsExactly("1");
    }

    @Test
    void rebuildingAParentKeepsItsChildren() {
        workspace.sql(FAMILY);

        migrate("""
                PRAGMA foreign_keys = ON; CREATE TABLE p2(id INTEGER PRIMARY KEY, name);
                INSERT INTO p2(id) SELECT id FROM parent; DROP TABLE parent; ALTER TABLE p2 RENAME TO parent;""").exits(0).isSilent();

        assertThat(workspace.rows("SELECT * FROM child")).containsExactly("1");
    }

    @Test
    void refusesToLeaveNewOrphans() {
        List<String> before = workspace.sql(FAMILY).dump();

        migrate("DELETE FROM parent").exits(1).warns("1 row of child without a parent in parent (rowid 1)");
        migrate("DROP TABLE parent; CREATE TABLE parent(id)").exits(1).warns("would break a foreign key");

        assertThat(workspace.dump()).isEqualTo(before);
        workspace.run("migrate t.db m --pragma foreign_keys=off").exits(0);
    }

    @Test
    void onlyWarnsOfOrphansThatWereThere() {
        workspace.sql(FAMILY + "; INSERT INTO child VALUES (9)");

        migrate("CREATE TABLE a(x)").exits(0).warns("already had 1 row of child");
    }

    @Test
    void refusesAnIncompleteRouteBeforeAnythingRuns() {
        workspace.file("m/0003-c.up.sql", "").file("m/0002-b.sql", "");
        migrate("CREATE TABLE a(x)").exits(2).warns("no up script for version 2", "0002-b.sql is left out");
        assertThat(workspace.path("t.db")).doesNotExist();

        workspace.run("migrate t.db m --to 1").exits(0);
        workspace.run("migrate t.db m --to 0").exits(2).warns("no down script for version 1");
        workspace.sql("PRAGMA user_version = 9").run("migrate t.db m").exits(2).warns("at version 9", "--to");
        workspace.file("m/3-again.up.sql", "").run("migrate t.db m").exits(2).warns("both have version 3");
        workspace.run("migrate t.db nowhere").exits(4).warns("no such file or folder");
    }

    @Test
    void readsUtf16AndRefusesWhatIsNotText() {
        migrate("CREATE TABLE a(x);\nDELETE FROM a \0 WHERE 0").exits(4).warns("line 2: a NUL");
        workspace.file("m/0001-a.up.sql", "\n\nSELECT 'é'".getBytes(StandardCharsets.ISO_8859_1));
        workspace.run("migrate t.db m").exits(4).warns("line 3: not valid UTF-8");

        workspace.file("m/0001-a.up.sql", "\uFEFFCREATE TABLE é(x)".getBytes(StandardCharsets.UTF_16LE));
        workspace.run("migrate t.db m").exits(0);
        assertThat(workspace.rows("SELECT name FROM sqlite_master")).containsExactly("'é'");
    }

    @Test
    void doesNotBlameARenameForOldOrphans() {
        workspace.sql(
                "CREATE TABLE p(id INTEGER PRIMARY KEY); CREATE TABLE c(up REFERENCES p); INSERT INTO c VALUES (9)");
        workspace.file("steps/0001-a.up.sql", "ALTER TABLE c RENAME TO d; ALTER TABLE p RENAME TO q;");
        workspace.run("migrate t.db steps").exits(0).warns("1 row of d without a parent in q");
    }

    @Test
    void warnsOfAVacuumThatMayRenumber() {
        workspace
                .sql("CREATE TABLE loose(a); INSERT INTO loose (rowid) VALUES (3)")
                .file("steps/0001-a.up.sql", "VACUUM;");
        workspace.run("migrate t.db steps").exits(0).warns("may renumber the rowids of loose");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (id INTEGER PRIMARY KEY, up REFERENCES p)       | DELETE FROM c WHERE up = 9; DELETE FROM p
            (id INTEGER PRIMARY KEY, up REFERENCES p)       | DELETE FROM c WHERE up = 9; INSERT INTO c VALUES (3, 9)
            (id INTEGER PRIMARY KEY, up REFERENCES p)       | UPDATE c SET up = 8 WHERE up = 9
            (id, up REFERENCES p)                           | UPDATE c SET up = 10 - up
            (id PRIMARY KEY, up REFERENCES p) WITHOUT ROWID | UPDATE c SET up = 10 - up
            (id, up REFERENCES p)                           | ALTER TABLE c RENAME TO d; UPDATE d SET up = nullif(up, 9) + 1
            """)
    void refusesANewOrphanInPlaceOfAnOldOne(String child, String script) {
        List<String> before = withOrphan(child).dump();

        migrate(script).exits(1).warns("would leave 1 row of");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (id, up REFERENCES p)             | (id, up TEXT REFERENCES p)
            (id PRIMARY KEY, up REFERENCES p) | (id TEXT PRIMARY KEY, owner REAL REFERENCES p) WITHOUT ROWID
            """)
    void recognisesAnOldOrphanInARebuiltTable(String child, String rebuilt) {
        withOrphan(child);

        migrate("CREATE TABLE n" + rebuilt + "; INSERT INTO n SELECT * FROM c ORDER BY id DESC;"
                        + " DROP TABLE c; ALTER TABLE n RENAME TO c")
                .exits(0)
                .warns("already had 1 row of c");
    }

    @Test
    void checksTheOtherForeignKeysOfATableWithABrokenOne() {
        workspace.sql(FAMILY + "; ALTER TABLE child ADD COLUMN other REFERENCES parent(absent)");

        migrate("DELETE FROM parent").exits(1).warns("would leave 1 row of child");
    }

    @Test
    void runsAStatementOfSeveralMegabytes() {
        migrate("CREATE TABLE a(x); INSERT INTO a VALUES ('" + "x".repeat(3_000_000) + "')")
                .exits(0);

        assertThat(workspace.rows("SELECT length(x) FROM a")).containsExactly("3000000");
    }

    private Workspace withOrphan(String child) {
        return workspace.sql("CREATE TABLE p(id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1); CREATE TABLE c" + child
                + "; INSERT INTO c VALUES (1, 1), (2, 9)");
    }
}
