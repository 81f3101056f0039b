package dev.rowkeep.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PragmaTest extends CommandLineTest {
    @BeforeEach
    void createTable() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, a); PRAGMA user_version = 12");
    }

    @Test
    void printsOneValueBare() {
        assertThat(workspace.run("pragma t.db USER_VERSION").out()).isEqualTo("12\n");
    }

    @Test
    void saysWhichSettingsAreStored() {
        assertThat(workspace.run("pragma t.db").out())
                .containsPattern("user_version +12 +stored in the file")
                .containsPattern("foreign_keys +1 \\(on\\) +for one connection");
    }

    @Test
    void knowsEveryPragmaOfTheBundledSqlite() {
        for (String quoted : workspace.rows("PRAGMA pragma_list")) {
            Result result = workspace.run("pragma t.db " + quoted);
            assertThat(result.err()).doesNotContain("has no pragma");
            assertThat(result.status()).as(quoted).isIn(0, 2);
        }
    }

    @Test
    void setsAndReadsBack() {
        workspace
                .run("pragma t.db user_version=5 journal_mode=WAL application_id=0x10 --format json")
                .hasJson("{'user_version': 5, 'journal_mode': 'wal', 'application_id': 16}");

        assertThat(workspace.rows("SELECT * FROM pragma_user_version, pragma_journal_mode"))
                .containsExactly("5|'wal'");
    }

    @Test
    void changesNothingInADryRun() {
        workspace
                .run("pragma t.db user_version=5 --dry-run")
                .exits(0)
                .prints("5")
                .warns("dry run");

        assertThat(workspace.rows("PRAGMA user_version")).containsExactly("12");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            synchonous                 | Did you mean synchronous
            foreign_keys=on            | --pragma foreign_keys=on
            application_id=4294967296  | did not take
            application_id=abc         | whole number
            journal_mode=memory        | only for a connection
            journal_mode=fast          | wal or delete
            page_size=8192             | --vacuum
            page_size=5000 --vacuum    | power of two
            auto_vacuum=full           | --vacuum
            encoding=UTF-16le          | fixed
            page_count=3               | cannot be set
            table_info(u)              | has no table u
            table_info                 | needs an argument
            wal_checkpoint             | journal_mode=wal
            --pragma user_version=1    | stored in the file
            --pragma journal_mode=off  | journal
            --pragma foreign_keys=ja   | off, on
            --pragma cach_size=1       | cache_size
            --pragma locking_mode=odd  | did not take
            """)
    void failsAloudAndSetsNothing(String arguments, String message) {
        workspace.run("pragma t.db user_version=5 " + arguments).exits(2).warns(message);

        assertThat(workspace.rows("PRAGMA user_version")).containsExactly("12");
    }

    @Test
    void appliesConnectionSettings() {
        workspace
                .run("pragma t.db synchronous secure_delete case_sensitive_like --format json --pragma synchronous=OFF"
                        + " --pragma secure_delete=fast --pragma case_sensitive_like=true --pragma cache_spill=off")
                .hasJson("{'synchronous': 0, 'secure_delete': 2, 'case_sensitive_like': 1}");
    }

    @Test
    void changesThePageSizeOfAWalDatabase() {
        workspace.sql("PRAGMA journal_mode = WAL");

        workspace
                .run("pragma t.db page_size=8192 auto_vacuum=incremental --vacuum")
                .exits(0);

        assertThat(workspace.rows("SELECT * FROM pragma_page_size, pragma_auto_vacuum, pragma_journal_mode"))
                .containsExactly("8192|2|'wal'");
    }

    @Test
    void renumbersRowidsOnlyWhenAllowed() {
        workspace.sql("CREATE TABLE loose(a); INSERT INTO loose(rowid, a) VALUES (7, 'x')");

        workspace.run("pragma t.db page_size=1024 --vacuum").exits(2).warns("loose", "--renumber");
        assertThat(workspace.rows("SELECT rowid FROM loose")).containsExactly("7");

        workspace.run("pragma t.db page_size=1024 --vacuum --renumber").exits(0);
        assertThat(workspace.rows("PRAGMA page_size")).containsExactly("1024");
    }

    @Test
    void listsRowsAndChecksIntegrity() {
        workspace
                .run("pragma t.db table_info(t) integrity_check --format json")
                .exits(0)
                .hasJson("{'table_info': [{'name': 'id', 'pk': 1}, {'name': 'a'}], 'integrity_check': 'ok'}");

        workspace
                .sql("bad.db", FixTest.STALE_INDEX)
                .run("pragma bad.db integrity_check")
                .exits(5)
                .prints("missing from index i");
    }

    @Test
    void takesTheFormsThatSqliteTakes() {
        workspace.sql("CREATE TABLE IF NOT EXISTS t(a)");
        workspace.run("pragma t.db integrity_check(10)").exits(0).prints("ok");
        workspace.run("pragma t.db main.application_id=0xFFFFFFFE").exits(0);
        assertThat(workspace.rows("PRAGMA application_id")).containsExactly("-2");
    }

    @Test
    void keepsWhatACheckFoundBeforeTheDamageStoppedIt() throws IOException {
        workspace.sql(
                "bad.db",
                "CREATE TABLE t(a UNIQUE); WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 5000) INSERT INTO t SELECT i FROM n");
        byte[] bytes = Files.readAllBytes(workspace.path("bad.db"));
        workspace.file("good.db", bytes);
        Arrays.fill(bytes, 5 * 4096, 9 * 4096, (byte) 7);
        workspace.file("bad.db", bytes);

        workspace.run("pragma bad.db integrity_check").exits(5).prints("page 6", "could go no further");
        workspace.run("diff good.db bad.db").exits(5).warns("t in bad.db");
        workspace.run("diff bad.db good.db").exits(5).warns("t in bad.db");
    }

    @Test
    void checksTheTablesThatNeedNoUnknownCollation() {
        workspace.sql(
                "odd.db",
                """
                CREATE TABLE odd(a TEXT UNIQUE COLLATE NOCASE); INSERT INTO odd VALUES ('x'), ('y');
                """ + FixTest.STALE_INDEX + "UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'KLINGON')");

        workspace
                .run("pragma odd.db integrity_check")
                .exits(5)
                .prints("missing from index i")
                .warns("leaves out odd", "KLINGON");
    }

    @Test
    void checksTheForeignKeysThatNeedNoUnknownCollation() {
        workspace.sql("odd.db", """
                CREATE TABLE p(id INTEGER PRIMARY KEY, k TEXT UNIQUE COLLATE NOCASE); INSERT INTO p VALUES (1, 'a');
                CREATE TABLE odd(k REFERENCES p(k)); INSERT INTO odd VALUES ('a');
                CREATE TABLE plain(id REFERENCES p); INSERT INTO plain VALUES (2);
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'KLINGON')""");

        workspace
                .run("pragma odd.db foreign_key_check --format json")
                .warns("could not finish odd")
                .hasJson("{'foreign_key_check': [{'table': 'plain', 'rowid': 1, 'parent': 'p', 'fkid': 0}]}");
    }
}
