package dev.rowkeep.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WarningsTest extends CommandLineTest {
    private static final String IMPORT = "import t.db t in.csv ";

    @BeforeEach
    void createFiles() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, n INTEGER)").file("in.csv", "id,n\n1,007\n2,5\n");
    }

    @Test
    void reportsAWarningWithItsCodeAndMessage() {
        Result result = workspace
                .run(IMPORT + "--format json")
                .exits(0)
                .hasJson("{'committed': true, 'warnings': [{'code': 'leading-zeros'}]}");

        result.warns(result.json().at("/warnings/0/message").asText(), "loses its leading zeros");
    }

    @Test
    void putsWarningsInTheSummaryOfJsonLines() {
        Result result = workspace.run(IMPORT + "--format jsonl").exits(0);

        assertThat(result.json().at("/summary/warnings/0/code").asText()).isEqualTo("leading-zeros");
    }

    @Test
    void addsNoFieldToTheReportOfACleanRun() {
        Result result = workspace.file("in.csv", "id,n\n1,7\n").run(IMPORT + "--format json --strict");

        assertThat(result.exits(0).isSilent().json().fieldNames())
                .toIterable()
                .doesNotContain("warnings", "added_columns", "ignored_columns");
    }

    @Test
    void strictRollsBackAndStillReports() {
        workspace
                .run(IMPORT + "--strict --format json --undo undo.jsonl")
                .exits(1)
                .hasJson("{'committed': false, 'inserted': 2, 'conflicts': 0, 'warnings': [{'code': 'leading-zeros'}]}")
                .warns("--allow leading-zeros");

        assertThat(workspace.rows("SELECT * FROM t")).isEmpty();
        assertThat(workspace.path("undo.jsonl")).doesNotExist();
    }

    @Test
    void aStrictDryRunExitsAsTheRealRunWould() {
        workspace.run(IMPORT + "--strict --dry-run").exits(1).prints("The real run would write nothing");
    }

    @Test
    void strictOverrulesSkip() {
        workspace.file("in.csv", "id,n\n1,007\n2,many\n");

        workspace.run(IMPORT + "--strict --on-conflict skip --rejects bad.csv").exits(1);

        assertThat(workspace.rows("SELECT * FROM t")).isEmpty();
        assertThat(workspace.read("bad.csv")).contains("2,many");
    }

    @Test
    void strictKeepsTheStepsThatWereCommittedBeforeTheWarning() {
        workspace.file("in.csv", "id,n\n1,1\n2,2\n3,007\n4,4\n5,5\n").environment("ROWKEEP_FAST_PATHS", "off");

        workspace
                .run(IMPORT + "--strict --commit-every 2 --format json")
                .exits(3)
                .hasJson("{'inserted': 2, 'skipped': 3, 'last_line': 3}")
                .warns("--allow leading-zeros", "The rows up to line 3 are committed.");

        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1", "2");
    }

    @Test
    void anAllowedWarningIsNeitherPrintedNorReported() {
        Result result = workspace.run(IMPORT + "--strict --allow duplicate-key,leading-zeros --format json");

        assertThat(result.exits(0).isSilent().json().has("warnings")).isFalse();
        assertThat(workspace.rows("SELECT n FROM t")).containsExactly("7", "5");
    }

    @Test
    void allowingOneKindStillRefusesAnother() {
        workspace.file("in.csv", "id,n\n1,007\n1,5\n");

        Result result = workspace.run(IMPORT + "--strict --allow leading-zeros").exits(1);

        assertThat(result.warns("--allow duplicate-key").err()).doesNotContain("leading");
    }

    @Test
    void refusesAnUnknownCode() {
        workspace.run(IMPORT + "--allow leading-zero").exits(2).warns("Did you mean leading-zeros?");

        assertThat(workspace.rows("SELECT * FROM t")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "merge t.db s.db, version-differs",
        "migrate t.db scripts, script-ignored",
        "keys-add t.db t --unique n, room-schema-changed"
    })
    void otherCommandsRefuseAndReportToo(String command, String code) {
        workspace.sql(
                "s.db",
                "CREATE TABLE t(id INTEGER PRIMARY KEY, n); INSERT INTO t VALUES (1, 1); PRAGMA user_version = 2");
        workspace.file("scripts/1.up.sql", "INSERT INTO t VALUES (1, 1);").file("scripts/more.sql", "");
        if (code.startsWith("room")) {
            workspace.sql(
                    "CREATE TABLE room_master_table(id INTEGER PRIMARY KEY, identity_hash TEXT); INSERT INTO room_master_table VALUES (42, 'a1')");
        }
        List<String> before = workspace.dump();

        workspace.run(command + " --strict").exits(1).warns("--allow " + code);
        assertThat(workspace.dump()).isEqualTo(before);

        workspace.run(command + " --format json").exits(0).hasJson("{'warnings': [{'code': '" + code + "'}]}");
        assertThat(workspace.dump()).isNotEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"add, added_columns", "ignore, ignored_columns"})
    void reportsTheExtraColumns(String action, String field) {
        workspace.file("in.csv", "id,n,colour,size\n1,7,red,2\n");
        workspace.file("in.jsonl", "{\"id\": 2, \"n\": 1}\n{\"id\": 3, \"n\": 1, \"late\": 1}\n");
        String options = "--format json --extra-columns " + action;

        workspace.run("upsert t.db t in.jsonl " + options).exits(0).hasJson("{'" + field + "': ['late']}");
        workspace.run(IMPORT + options).exits(0).hasJson("{'" + field + "': ['colour', 'size']}");
    }

    @Test
    void countsAllRowsAfterAFullDiskAndAsksForAnotherUndoFile() {
        workspace.sql("CREATE TABLE wide(k INTEGER PRIMARY KEY, a TEXT)");
        workspace.file(
                "in.csv",
                IntStream.range(0, 500)
                        .mapToObj(i -> i + "," + "x".repeat(900) + "\n")
                        .collect(Collectors.joining("", "k,a\n", "")));

        Result result = workspace
                .run(
                        "import t.db wide in.csv --commit-every 10 --pragma max_page_count=20 --undo u.jsonl --format json")
                .exits(3)
                .warns("another --undo file");

        int stored = workspace.rows("SELECT k FROM wide").size();
        result.hasJson("{'inserted': " + stored + ", 'skipped': " + (500 - stored) + "}");
    }
}
