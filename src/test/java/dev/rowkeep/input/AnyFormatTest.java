package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Commands;
import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code import}, {@code import-csv} and {@code upsert} read the same formats. */
class AnyFormatTest extends CommandLineTest {
    private static final List<String> COMMANDS = List.of("import", "import-csv", "upsert");

    @BeforeEach
    void createTable() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT); INSERT INTO t VALUES (9, 'kept')");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,v\n1,a\n",
                "\uFEFFid\tv\r\n1\ta",
                "# exported today\n\nid;v\n1;a\n",
                "{\"id\": 1, \"v\": \"a\"}",
                "\uFEFF\n\n  [{\"id\": 1, \"v\": \"a\"}]",
                "[\r\n {\r\n  \"id\": 1,\r\n  \"v\": \"a\"\r\n }\r\n]",
                "{\n\"total\": 1, \"items\": [{\"id\": 1, \"v\": \"a\"}]}"
            })
    void readsByTheContentAndNotTheName(String content) {
        workspace.file("in.xlsx", content).stdin(content);
        for (String command : COMMANDS) {
            for (String file : List.of("in.xlsx", "-")) {
                workspace.sql("DELETE FROM t").run(command + " t.db t " + file).exits(0);
                assertThat(workspace.rows("SELECT * FROM t")).as(command).containsExactly("1|'a'");
            }
        }
    }

    @Test
    void takeTheSameOptions() {
        Set<String> options = optionsOf("import");
        assertThat(options).contains("--path", "--sheet", "--delimiter");
        assertThat(COMMANDS)
                .allSatisfy(command -> assertThat(optionsOf(command)).isEqualTo(options));
    }

    private static Set<String> optionsOf(String command) {
        return Commands.parser()
                .getSubcommands()
                .get(command)
                .getCommandSpec()
                .optionsMap()
                .keySet();
    }

    @Test
    void keepTheirDefaults() {
        workspace.stdin("id,v\n1,a\n");
        workspace.run("import t.db t").exits(2).warns("FILE");
        workspace.run("import t.db t - --format json").exits(0).hasJson("{'inserted': 1, 'rows': []}");
        workspace.run("upsert t.db t --format json").exits(0).hasJson("{'rows': [{'outcome': 'unchanged'}]}");
        workspace
                .run("import t.db t --set id=1 --set v=b --format json")
                .exits(0)
                .hasJson("{'updated': 1}");
    }

    @Test
    void mixesFormatsInOneRun() {
        workspace.file("a.csv", "no,v\n1,a\nx,b\n").file("b.json", "{\"d\": [{\"no\": 2}, {\"no\": \"y\"}]}");
        workspace
                .run("import t.db t a.csv b.json --path d --map no=id --on-conflict skip --rejects bad")
                .exits(3);
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1", "2", "9");
        assertThat(workspace.read("bad")).contains("x,b").doesNotContain("{");
        assertThat(workspace.read("bad.2")).contains("{\"no\":\"y\"}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Bad Gateway",
                "id,v\n",
                "error code: 1020\nAccess denied, try later\n",
                "status,message\n503,try later\n",
                "<html>\n<body>id</body>\n</html>\n",
                "404\n500\n",
                "null",
                "[ERROR] no such id\n[ERROR] giving up\n"
            })
    void upsertTakesOtherTextForAServersError(String reply) {
        List<String> before = workspace.dump();
        for (String options : List.of("t", "t --delete-missing", "t --extra-columns add", "new --create --key id")) {
            workspace.stdin(reply).run("upsert t.db " + options).exits(4).warns("is not a JSON object");
        }
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void upsertMakesATableOnlyOfTextThatLooksLikeOne() {
        String run = "upsert t.db new --create --append";
        workspace
                .stdin("Service Unavailable\nPlease try later\n")
                .run(run)
                .exits(4)
                .warns("only one column");
        workspace.stdin("[id],[name]\n1,a\n").run(run).exits(0);
        assertThat(workspace.rows("SELECT \"[name]\" FROM new")).containsExactly("'a'");
    }

    @Test
    void importReadsAsCsvWhatAnOptionSaysIsCsv() {
        workspace
                .stdin("{\"exported\": 1}\nid,v\n1,a\n")
                .run("import t.db t - --skip-lines 1")
                .exits(0);
        workspace
                .stdin("{\"a\": 1}|2\n")
                .run("import t.db t - --delimiter | --columns v,id")
                .exits(0);
        workspace.stdin("[]\n").run("import t.db t - --columns v --set id=3").exits(0);
        assertThat(workspace.rows("SELECT v FROM t WHERE id < 9")).containsExactly("'a'", "'{\"a\": 1}'", "'[]'");
    }

    @Test
    void importFindsNoRowsInAnEmptyArray() {
        workspace.stdin("[]\n").run("import t.db t - --format json").exits(0).hasJson("{'inserted': 0}");
    }

    @Test
    void refusesAnOptionOfAnotherFormat() {
        workspace.file("a.csv", "id\n1\n").file("b.json", "{\"id\": 1}");
        workspace.run("import t.db t a.csv --flatten").exits(2).warns("--flatten is for JSON, and a.csv is not JSON");
        workspace.run("upsert t.db t b.json --sheet s").exits(2).warns("--sheet is for a workbook");
        workspace.run("upsert t.db t b.json --skip-last 1").exits(2).warns("--skip-last is for CSV or a workbook");
        workspace.run("upsert t.db t --set id=1 --skip-last 1").exits(2).warns("--skip-last");
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("9");
    }
}
