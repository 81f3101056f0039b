package dev.rowkeep.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Systems;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest extends CommandLineTest {
    private static final String SHOP = """
            CREATE TABLE item(id INTEGER PRIMARY KEY, sku TEXT, qty INTEGER);
            INSERT INTO item VALUES (1, '007', 5), (2, '=1+1', NULL);
            CREATE TABLE log(note TEXT);
            INSERT INTO log(rowid, note) VALUES (7, 'a'), (9, 'a');""";

    @ParameterizedTest
    @ValueSource(strings = {"csv", "tsv", "json", "jsonl"})
    void writesATableAsQueryPrintsIt(String format) {
        workspace.sql(SHOP).run("export t.db out." + format + " item").exits(0).prints("item: 2 rows", "Wrote out.");
        Result printed = workspace.run(List.of("query", "t.db", "SELECT * FROM item", "--format", format));
        assertThat(workspace.read("out." + format)).isEqualTo(printed.out());
    }

    @Test
    void givesATableWithoutAKeyItsRowid() {
        workspace.sql(SHOP).run("export t.db log.CSV --bom").exits(0);
        assertThat(workspace.read("log.CSV")).isEqualTo("\ufeffrowid,note\n7,a\n9,a\n");
    }

    @Test
    void writesTheRowsOfAQuery() {
        workspace
                .sql(SHOP)
                .run(List.of(
                        "export",
                        "t.db",
                        "q.csv",
                        "--query",
                        "SELECT sku FROM item WHERE id = :id",
                        "--param",
                        "id=2",
                        "--no-formula-guard",
                        "--format",
                        "json"))
                .exits(0)
                .hasJson("{'file':'q.csv','tables':[{'table':'query','rows':1}]}");
        assertThat(workspace.read("q.csv")).isEqualTo("sku\n=1+1\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "out.csv | rowkeep export t.db out.csv item",
                "out.csv item log | holds one table",
                "item out.csv | Try: rowkeep export t.db out.csv item",
                "out.ods | The order is DB FILE",
                "out.xlsx itme | item",
                "out.xlsx --bom | only for CSV",
                "out.sql --query VALUES(1) | a dump holds tables",
                "out.csv item --query VALUES(1) | cannot be combined",
                "out.csv --query VACUUM | must be a SELECT",
                "out.csv item --param a=1 | only for --query"
            })
    void refusesWrongUsageAndWritesNothing(String arguments, String message) throws IOException {
        workspace.sql(SHOP).run("export t.db " + arguments).exits(2).warns(message);
        assertThat(files()).containsExactly("t.db");
    }

    @Test
    void replacesAFileOnlyWhenAsked() {
        workspace
                .sql(SHOP)
                .file("log.csv", "mine")
                .run("export t.db log.csv")
                .exits(2)
                .warns("--overwrite");
        assertThat(workspace.read("log.csv")).isEqualTo("mine");
        workspace.run("export t.db log.csv --overwrite --quiet").exits(0).isSilent();
        assertThat(workspace.read("log.csv")).startsWith("rowid,note");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void keepsAReplacedFilePrivate() throws IOException {
        Path file = workspace.sql(SHOP).file("log.csv", "mine").path("log.csv");
        Systems.assumeLinux("POSIX permissions");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        workspace.run("export t.db log.csv --overwrite").exits(0);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void neverReplacesTheDatabase() {
        workspace.sql("a.sql", SHOP).run("export a.sql a.sql --overwrite").exits(2);
        assertThat(workspace.rows("a.sql", "SELECT count(*) FROM item")).containsExactly("2");
    }

    @Test
    void keepsTheOldFileWhenTheExportFailsHalfway() throws IOException {
        workspace.sql(SHOP).file("out.csv", "mine");
        workspace
                .run(List.of(
                        "export",
                        "t.db",
                        "out.csv",
                        "--overwrite",
                        "--query",
                        "SELECT iif(id = 2, json('{'), 1) FROM item"))
                .exits(2)
                .warns("malformed JSON");
        assertThat(workspace.read("out.csv")).isEqualTo("mine");
        assertThat(files()).containsExactlyInAnyOrder("t.db", "out.csv");
    }

    @Test
    void saysThatTheFolderIsMissing() {
        workspace.sql(SHOP).run("export t.db no/out.xlsx").exits(5).warns("cannot write no/out.xlsx");
    }

    @Test
    void writesTextAsTextBelowAFrozenHeader() throws IOException {
        workspace
                .sql(SHOP + "INSERT INTO item VALUES (3, 'a' || char(1), 1234567890123456)")
                .run("export t.db out.xlsx --format json")
                .exits(0)
                .hasJson("{'tables':[{'table':'item','rows':3,'sheet':'item'},{'table':'log','rows':2}]}");
        assertThat(part("out.xlsx", "xl/worksheets/sheet1.xml"))
                .contains(
                        "<dimension ref=\"A1:C4\"/>",
                        "state=\"frozen\"",
                        "<t>007</t>",
                        "<t>=1+1</t>",
                        "<t>a_x0001_</t>",
                        "<t>1234567890123456</t>",
                        "<v>5</v>")
                .containsPattern("<col min=\"2\"[^>]* style=")
                .containsPattern("<col min=\"3\" max=\"3\" width=\"18")
                .containsPattern("<c r=\"B2\" s=")
                .doesNotContain("<f>");
        assertThat(part("out.xlsx", "xl/styles.xml")).contains("formatCode=\"@\"");
    }

    @Test
    void findsEachTablesSheetAgainThoughItsNameWasAdapted() {
        List<String> names =
                List.of("a/b", "a:b", "ä", "Ä", "History", "x".repeat(31) + "1", "x".repeat(31) + "2", "[c]");
        for (String name : names) {
            workspace.sql("CREATE TABLE \"%1$s\"(id INTEGER PRIMARY KEY, v); INSERT INTO \"%1$s\" VALUES (1, '%1$s')"
                    .formatted(name));
        }
        workspace.run("export t.db out.xlsx").exits(0).prints("in the sheet History_", "in the sheet _c_");
        for (String name : names) {
            workspace
                    .run("import t.db " + name + " out.xlsx --format json")
                    .exits(0)
                    .hasJson("{'unchanged':1}");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "SELECT printf('%.32768c', 'x') AS body | row 1, column body needs 32,768 characters",
                "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1048576) SELECT NULL FROM n | 1,048,575 rows"
            })
    void refusesWhatASheetCannotHold(String query, String message) throws IOException {
        workspace
                .sql(SHOP)
                .run(List.of("export", "t.db", "out.xlsx", "--query", query))
                .exits(4)
                .warns(message, ".csv");
        assertThat(files()).containsExactly("t.db");
    }

    @Test
    void leavesOutTablesThatHaveNoRowsToGive() {
        workspace.sql(SHOP + """
                CREATE TABLE android_metadata(locale TEXT);
                CREATE VIRTUAL TABLE words USING fts5(body, content='');
                PRAGMA writable_schema = ON;
                INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, 'CREATE VIRTUAL TABLE v USING absent(a)')""");
        Result result =
                workspace.run("export t.db out.xlsx").exits(0).warns("words is left out", "warning: v is left out");
        assertThat(result.out()).isEqualTo("item: 2 rows\nlog: 2 rows\nWrote out.xlsx.\n");
    }

    private String part(String workbook, String name) throws IOException {
        try (ZipFile zip = new ZipFile(workspace.path(workbook).toFile())) {
            return new String(zip.getInputStream(zip.getEntry(name)).readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(workspace.path("."))) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }
}
