package dev.rowkeep.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Rowkeep;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest extends CommandLineTest {
    @BeforeEach
    void createItems() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, a TEXT); INSERT INTO t VALUES (1, '007'), (2, '東京')");
    }

    @Test
    void alignsTextAndEscapesControlCharacters() {
        assertThat(query("SELECT id * 9 AS n, a, char(27) AS c FROM t").out()).isEqualTo("""
                 n  a     c
                ──  ────  ──────
                 9  007   \\u001b
                18  東京  \\u001b
                """);
    }

    @Test
    void printsOneHeadingHoweverManyRowsStream() {
        Result result = query("WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 2000) SELECT i FROM n");

        assertThat(result.out().lines()).hasSize(2002).endsWith("2000");
    }

    @Test
    void turnsRowsIntoBlocksOnANarrowTerminal() {
        workspace.terminal(new Terminal(false, true, false, false, 40));

        query("SELECT *, hex(a), hex(a || a), hex(id) || a || a FROM t").prints("── row 2 ──", "2 rows");
    }

    @Test
    void writesEveryStorageClassExactlyInJson() {
        String sql = "SELECT 9223372036854775807 a, 2.0 a, x'00ff' b, NULL c, char(97, 0) d, 1e999 e, '' f";

        assertThat(query(sql, "--format", "jsonl").out()).isEqualTo("""
                {"a":9223372036854775807,"a:1":2.0,"b":{"$base64":"AP8="},"c":null,"d":"a\\u0000","e":9e999,"f":""}
                """);
    }

    @Test
    void guardsFormulasInCsv() {
        String sql = "SELECT '=1+1' a, -5 b, 'x,\"y' c, NULL d, x'ab' e";

        assertThat(query(sql, "--format", "csv").out()).isEqualTo("a,b,c,d,e\n'=1+1,-5,\"x,\"\"y\",,AB\n");
        query(sql, "--format", "tsv", "--no-formula-guard").prints("\n=1+1\t-5\t");
    }

    @Test
    void keepsMarkupOutOfMarkdown() {
        query("SELECT 'a|*b*' || char(10) || '<i>' AS first_name", "--format", "markdown")
                .prints("| first_name |\n| --- |\n| a\\|\\*b\\*<br>\\<i> |\n");
    }

    @Test
    void bindsNumbersOnlyWhereNothingIsLost() {
        query(
                        "SELECT id, :n n, ':x' x FROM t WHERE a = $code AND id < :n",
                        "--param",
                        "code=007",
                        "--param",
                        "n=5",
                        "--format",
                        "json")
                .hasJson("[{'id': 1, 'n': 5, 'x': ':x'}]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            DELETE FROM t                                  | --write
            WITH c AS (SELECT 1) DELETE FROM t RETURNING * | --write
            /* hm */ PRAGMA main.user_version(4)           | --write
            VACUUM INTO 'FOLDER/new.db'                    | --write
            ;ATTACH 'FOLDER/new.db' AS other               | one file
            SELECT 1; DELETE FROM t                        | a second begins at character 11
            backup to FOLDER/new.db                        | syntax error
            -- nothing                                     | empty
            SELECT :missing                                | --param missing=VALUE
            SELECT ?                                       | :name
            SELECT a::text FROM t                          | unrecognized token
            SELECT a COLLATE klingon FROM t ORDER BY 1     | klingon
            PRAGMA user_verison                            | user_version
            """)
    void refusesWithoutTouchingAnything(String sql, String message) {
        List<String> before = workspace.dump();

        query(sql.replace("FOLDER", workspace.path("").toString())).exits(2).warns(message);

        assertThat(workspace.dump()).isEqualTo(before);
        assertThat(workspace.path("").toFile().list()).containsExactly("t.db");
    }

    @Test
    void writesOnlyForReal() {
        query("DELETE FROM t", "--write", "--dry-run").exits(0).prints("2 rows would change");
        query("UPDATE OR FAIL t SET id = 5", "--write").exits(1).warns("UNIQUE");
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1", "2");

        query("DELETE FROM t WHERE id = 1;", "--write", "--format", "json")
                .hasJson("{'changes': 1, 'committed': true}");
        query("DELETE FROM t RETURNING id", "--write", "--format", "json").hasJson("[{'id': 2}]");
        assertThat(workspace.rows("SELECT id FROM t")).isEmpty();
    }

    @Test
    void failsADryRunThatADeferredKeyWouldRefuse() {
        workspace.sql("CREATE TABLE c(up REFERENCES t DEFERRABLE INITIALLY DEFERRED)");

        query("INSERT INTO c VALUES (9)", "--write", "--dry-run").exits(1).warns("without a parent");
        query("INSERT INTO c VALUES (9)", "--write").exits(1).warns("FOREIGN KEY");
        assertThat(workspace.rows("SELECT * FROM c")).isEmpty();
    }

    @Test
    void takesATriggerForOneStatement() {
        query("CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; SELECT 2; END;", "--write")
                .exits(0);

        assertThat(workspace.rows("SELECT name FROM sqlite_master WHERE type = 'trigger'"))
                .containsExactly("'g'");
    }

    @Test
    void leavesJsonOpenWhenAnErrorCutsItShort() {
        Result result = query("SELECT iif(id = 2, json('{'), id) AS v FROM t", "--format", "json");

        assertThat(result.exits(2).out()).isEqualTo("[{\"v\":1}");
    }

    @Test
    void keepsTheBytesOfTextThatIsNotUtf8() {
        Function<String, Result> query = format -> workspace
                .run(List.of("query", "t.db", "SELECT CAST(x'61ff' AS TEXT) a", "--format", format))
                .exits(0);

        query.apply("text").prints("a\\xFF");
        query.apply("json").isSilent().hasJson("[{'a': {'$text_base64': 'Yf8='}}]");
        query.apply("csv").prints("\nCAST(X'61FF' AS TEXT)\n").warns("not valid UTF-8");
    }

    @Test
    void printsOneFieldALineAndCutsNothing() {
        workspace.terminal(new Terminal(false, true, true, false, 40));
        String sql = "query t.db 'SELECT 1 AS id, hex(zeroblob(30)) AS zeros'";

        workspace.run(sql).prints("--format vertical");
        assertThat(workspace.run(sql + " --format vertical").out())
                .isEqualTo("── row 1 ──\nid     1\nzeros  " + "0".repeat(60) + "\n1 row\n");
        assertThat(workspace.run("query t.db 'SELECT 1'").out()).doesNotContain("vertical");
    }

    @Test
    void doesNotSuggestTheLayoutThatItHasJustUsed() {
        workspace.terminal(new Terminal(false, true, true, false, 40));
        String out = workspace
                .run("query t.db 'SELECT " + "hex(zeroblob(9)), ".repeat(9) + "1'")
                .exits(0)
                .out();
        assertThat(out).contains("── row 1 ──").endsWith("\n1 row\n");
    }

    @Test
    void startsCsvWithAByteOrderMarkWhenAsked() {
        assertThat(workspace
                        .run("query t.db 'SELECT 1 AS é' --format csv --bom")
                        .out())
                .isEqualTo("\ufeffé\n1\n");
        workspace.run("query t.db 'SELECT 1' --format json --bom").exits(2).warns("--format csv");
    }

    @Test
    void readsAUtf16Database() {
        workspace.sql(
                "wide.db",
                "PRAGMA encoding = 'UTF-16be'; CREATE TABLE t(a); INSERT INTO t VALUES ('東' || char(65533))");

        workspace.run("query wide.db 'SELECT a FROM t'").isSilent().prints("東");
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "json", "csv", "markdown"})
    void endsQuietlyWhenThePipeCloses(String format) {
        OutputStream closed = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("Broken pipe");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Context context = new Context(
                InputStream.nullInputStream(), new Console(closed, err, Terminal.NONE), Map.of(), workspace.path(""));
        String endless = "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n";

        assertThat(Rowkeep.run(List.of("query", "t.db", endless, "--format", format), context))
                .isZero();
        assertThat(err.size()).isZero();
    }

    @Test
    void warnsOfAVacuumThatMayRenumber() {
        workspace.sql("CREATE TABLE loose(a); INSERT INTO loose (rowid) VALUES (3)");
        workspace.run("query t.db VACUUM --write").exits(0).warns("may renumber the rowids of loose");
    }

    private Result query(String... arguments) {
        return workspace.run(
                Stream.concat(Stream.of("query", "t.db"), Stream.of(arguments)).toList());
    }
}
