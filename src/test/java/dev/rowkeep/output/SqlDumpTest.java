package dev.rowkeep.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rowkeep.testing.CommandLineTest;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A dump makes an equal database, whatever runs it. */
class SqlDumpTest extends CommandLineTest {
    private static final String APP = """
            PRAGMA user_version = 14;
            PRAGMA application_id = -5;
            CREATE TABLE note(id INTEGER PRIMARY KEY AUTOINCREMENT, folder REFERENCES "the folder"(name), body TEXT, size AS (length(body)));
            CREATE TABLE "the folder"(name TEXT PRIMARY KEY) WITHOUT ROWID;
            CREATE TABLE log(v);
            CREATE VIRTUAL TABLE five USING fts5(body, content=note, content_rowid=id);
            CREATE VIRTUAL TABLE four USING fts4(body);
            CREATE VIRTUAL TABLE bare USING fts5(body, content='');
            CREATE VIRTUAL TABLE box USING rtree(id, low, high);
            CREATE INDEX by_body ON note(body) WHERE body > '';
            CREATE TRIGGER logged AFTER INSERT ON note BEGIN
                INSERT INTO log VALUES (new.id);
                INSERT INTO five(rowid, body) VALUES (new.id, new.body);
            END;
            INSERT INTO "the folder" VALUES ('in');
            INSERT INTO note VALUES (3, 'in', 'red fox'), (8, NULL, 'blue;' || char(10) || '.quit');
            UPDATE sqlite_sequence SET seq = 20;
            INSERT INTO four(docid, body) VALUES (5, 'red hen');
            INSERT INTO bare(rowid, body) VALUES (6, 'red ant');
            INSERT INTO box VALUES (7, 1, 2);
            DELETE FROM log WHERE rowid = 1;
            ANALYZE note;
            DROP TABLE sqlite_stat4;
            CREATE VIEW short AS SELECT * FROM note -- a remark
            """;

    enum Loader {
        EXEC,
        SHELL
    }

    @ParameterizedTest
    @EnumSource
    void keepsSchemaRowidsCountersAndFullTextIndexes(Loader loader) throws IOException, InterruptedException {
        workspace.sql(APP).run("export t.db all.sql").exits(0).prints("note: 2 rows");
        load(loader);
        for (String query : List.of(
                "SELECT type, name, rtrim(replace(sql, '-- a remark', ''), char(10, 32)) FROM sqlite_master ORDER BY name",
                "SELECT * FROM note",
                "SELECT rowid, * FROM log",
                "SELECT * FROM sqlite_sequence",
                "SELECT * FROM sqlite_stat1",
                "SELECT * FROM pragma_user_version, pragma_application_id, pragma_integrity_check")) {
            assertThat(workspace.rows("copy.db", query)).isEqualTo(workspace.rows(query));
        }
        assertThat(workspace.rows("copy.db", """
                SELECT rowid FROM five('red') UNION ALL SELECT docid FROM four WHERE body MATCH 'red'
                UNION ALL SELECT rowid FROM bare('red') UNION ALL SELECT id FROM box WHERE low < 2""")).containsExactly("3", "5", "6", "7");
    }

    @ParameterizedTest
    @EnumSource
    void keepsEveryValueExactly(Loader loader) throws IOException, InterruptedException, SQLException {
        workspace.sql("CREATE TABLE t(v); INSERT INTO t VALUES " + ExportRoundTripTest.VALUES);
        Random random = new Random(1);
        try (Connection connection = workspace.connect("t.db");
                PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?)")) {
            connection.setAutoCommit(false);
            for (int i = 0; i < 20_000; i++) {
                insert.setDouble(
                        1,
                        i % 2 == 0
                                ? random.nextDouble() * Math.pow(10, random.nextInt(60) - 30)
                                : random.nextInt() / 1e6);
                insert.execute();
            }
            connection.commit();
        }
        workspace.run("export t.db all.sql").exits(0);
        load(loader);
        workspace.run("diff t.db copy.db").exits(0);
    }

    @Test
    void writesOnlyTheNamedTablesWithWhatBelongsToThem() throws IOException, InterruptedException {
        workspace.sql(APP).run("export t.db all.sql NOTE five").exits(0);
        load(Loader.EXEC);
        assertThat(workspace.rows("copy.db", "SELECT name FROM sqlite_master WHERE name NOT GLOB '*[e]_*' ORDER BY 1"))
                .containsExactly("'by_body'", "'five'", "'logged'", "'note'");
        assertThat(workspace.rows("copy.db", "SELECT rowid, (SELECT * FROM pragma_user_version) FROM five('fox')"))
                .containsExactly("3|0");
    }

    @Test
    void keepsRowsThatLackTheirParent() throws IOException, InterruptedException {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, up REFERENCES t); INSERT INTO t VALUES (1, 9)");
        workspace.run("export t.db all.sql").exits(0);
        load(Loader.EXEC);
        assertThat(workspace.rows("copy.db", "SELECT * FROM t")).containsExactly("1|9");
    }

    @Test
    void buildsAndroidsIndexesInTheFilesLocale() throws IOException, InterruptedException {
        workspace.sql("CREATE TABLE android_metadata(locale TEXT); INSERT INTO android_metadata VALUES ('sv_SE')");
        workspace
                .stdin(
                        "CREATE TABLE p(name TEXT UNIQUE COLLATE LOCALIZED); INSERT INTO p VALUES ('Åsa'), ('Asa'), ('Zed');")
                .run("exec t.db -")
                .exits(0);
        workspace.run("export t.db all.sql").exits(0).warns("the sqlite3 shell lacks");
        load(Loader.EXEC);
        workspace.run("pragma copy.db integrity_check").exits(0);
        workspace.run("diff t.db copy.db").exits(0);
    }

    private void load(Loader loader) throws IOException, InterruptedException {
        switch (loader) {
            case EXEC -> workspace.run("exec copy.db all.sql --create").exits(0);
            case SHELL -> loadInShell();
        }
    }

    private void loadInShell() throws IOException, InterruptedException {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "sqlite3"))),
                "needs the sqlite3 shell");
        Process shell = new ProcessBuilder(
                        "sqlite3", "-bail", workspace.path("copy.db").toString())
                .redirectInput(workspace.path("all.sql").toFile())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEmpty();
        assertThat(shell.waitFor()).isZero();
    }
}
