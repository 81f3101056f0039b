package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Systems;
import dev.rowkeep.write.model.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest extends UpsertTestCase {
    @BeforeEach
    void createItems() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, sku TEXT UNIQUE, ean TEXT UNIQUE, qty INT CHECK (qty > 0));
                INSERT INTO t VALUES (1, 'A', 'a', 1), (2, 'B', 'b', 1)""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "東", "😀"})
    void cutsLongValuesAroundTheirDifference(String letter) {
        for (int before : new int[] {0, 15, 30, 200}) {
            for (int after : new int[] {0, 200}) {
                String pattern = letter.repeat(before) + "%s" + letter.repeat(after);
                workspace.sql("UPDATE t SET ean = '" + pattern.formatted("old") + "' WHERE id = 1");
                String out = workspace
                        .run("upsert t.db t --rows changed --set id=1 --set ean=" + pattern.formatted("new"))
                        .exits(0)
                        .out();
                assertThat(out).containsSubsequence("old", "→", "new").hasSizeLessThan(350);
            }
        }
    }

    @Test
    void showsAConflictBesideTheRowsThatItHit() {
        assertThat(importCsv("--key sku --on-conflict skip --rows all", "sku,ean,qty", "C,c,3", "A,b,1", "B,b,5")
                        .out())
                .isEqualTo("""
                        line 2     inserted   rowid 3    sku = 'C'

                        line 3: key-clash
                          another row already has ean = 'b'
                                           sku  ean  qty
                          input            'A'  'b'  1
                          rowid 1, by sku  'A'  'a'  1
                          rowid 2, by ean  'B'  'b'  1
                          Correct the value, or add --defer-unique if it moves between rows. If both are the same row,
                          choose its --key.

                        line 4     updated    rowid 2    sku = 'B'  qty: 1 → 5

                        t: 1 inserted, 1 updated, 0 unchanged, 1 conflict
                        By reason: 1 key-clash.
                        Committed everything but the conflicts.
                        --rejects FILE saves the conflicting rows.
                        """);
    }

    @Test
    void showsTwentyConflictsAsTextAndAllAsJsonLines() {
        String rows = IntStream.range(10, 3010).mapToObj(id -> id + ",0").collect(joining("\n"));
        Result text = importCsv("", "id,qty", rows).prints("3,000 check", "--format jsonl");
        assertThat(text.out().lines().filter(line -> line.startsWith("line "))).hasSize(20);
        List<JsonNode> lines = importCsv("--format jsonl", "id,qty", rows).jsonLines();
        assertThat(lines).hasSize(3001);
        assertThat(lines.get(3000).at("/summary/conflicts").asInt()).isEqualTo(3000);
    }

    @Test
    void keepsControlCharactersFromTheTerminal() {
        String out = importCsv("--rows all --on-conflict skip", "sku,qty", "x\u001b[2J,1", "y\u001b[2J,0")
                .out();
        assertThat(out).contains("x\\u001b[2J", "y\\u001b[2J").doesNotContain("\u001b");
    }

    @Test
    void printsOnlyProblemsWhenQuiet() {
        assertThat(importCsv("--quiet --rows all", "id,qty", "1,2").exits(0).out())
                .isEmpty();
        importCsv("--quiet", "id,qty", "1,0").exits(1).prints("line 2: check");
    }

    @ParameterizedTest
    @EnumSource(Reason.class)
    void documentsEachReason(Reason reason) throws IOException {
        assertThat(Files.readString(Path.of("docs/upserting.md"))).contains("`" + EnumWords.of(reason) + "`");
    }

    @Test
    void savesRejectsThatCanBeFedInAgain() {
        importCsv("--on-conflict skip --rejects bad.csv", "sku,qty", "C,1", "\"D,E\",0")
                .exits(3)
                .prints("in bad.csv");
        workspace.file("fixed.csv", workspace.read("bad.csv").replace("0", "4"));
        workspace.run("import-csv t.db t fixed.csv --rejects bad.csv").exits(0);
        assertRows("SELECT sku FROM t WHERE qty = 4", "'D,E'");
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("t.db", "in.csv", "fixed.csv");
    }

    @Test
    void saysThatADryRunWroteItsRejects() {
        workspace.file("bad.csv", "from last night");
        untouched(() -> importCsv("--dry-run --rejects bad.csv", "sku,qty", "C,0"))
                .exits(1)
                .prints("Dry run: nothing was written to the database.", "The conflicting rows were saved in bad.csv.");
        assertThat(workspace.read("bad.csv")).isEqualTo("sku,qty\nC,0\n");

        importCsv("--dry-run --rejects bad.csv", "sku,qty", "C,1").exits(0).prints("Dry run: nothing was written.");
        assertThat(workspace.read("bad.csv")).isEqualTo("sku,qty\nC,0\n");
    }

    @Test
    void namesNoRejectsFileWhenOnlyAStoredRowConflicts() {
        workspace.sql("CREATE TABLE child (t INT REFERENCES t); INSERT INTO child VALUES (2)");
        assertThat(importCsv("--delete-missing --rejects bad.csv", "id", "1")
                        .exits(1)
                        .out())
                .doesNotContain("bad.csv");
        assertThat(workspace.path("bad.csv")).doesNotExist();
    }

    @Test
    void namesEachRowsFileAndKeepsRejectsUnderTheirOwnHeaders() {
        workspace
                .file("b.csv", "qty;sku\n0;D\n")
                .file("c.csv", "sku,qty\nE,0\n")
                .file("bad.2.csv", "the user's own");
        importCsv("b.csv c.csv --rejects bad.csv --format json", "sku,qty", "C,0")
                .exits(1)
                .hasJson(
                        "{'rejects':['bad.csv','bad.3.csv'],'rows':[{'file':'in.csv','line':2},{'file':'b.csv'},{'file':'c.csv'}]}");
        assertThat(workspace.read("bad.csv")).isEqualTo("sku,qty\nC,0\nE,0\n");
        assertThat(workspace.read("bad.2.csv")).isEqualTo("the user's own");
        assertThat(workspace.read("bad.3.csv")).isEqualTo("qty;sku\n0;D\n");
        importCsv("b.csv", "sku,qty", "C,1").prints("b.csv, line 2: check");
        importCsv("b.csv --rejects b.csv", "sku,qty", "C,1").exits(2);
    }

    @Test
    void namesTheFileOfTheLastCommittedLine() {
        workspace.file("b.csv", "sku,qty\nD,1\nE,0\n");
        importCsv("b.csv --on-conflict stop --dry-run", "sku,qty", "C,1")
                .exits(3)
                .prints("up to line 2 of b.csv");
        importCsv("b.csv --on-conflict stop --format json", "sku,qty", "C,1")
                .hasJson("{'last_file':'b.csv','last_line':2}");
    }

    @Test
    void keepsTextThatIsNotValidUtf8InRejects() {
        String row = "{'sku':{'$text_base64':'Y2Fm6Q=='},'qty':0}";
        upsert("--rejects bad.jsonl", row).exits(1);
        assertThat(workspace.read("bad.jsonl")).isEqualTo(row.replace('\'', '"') + "\n");
    }

    @Test
    void namesTheOptionForAFooter() {
        importCsv("", "id,sku,qty", "1,A,2", "2,B,2", "", "Printed today", "Page 1,,")
                .exits(1)
                .prints("--skip-last 2");
        importCsv("--skip-last 1 --format json", "id,sku,qty", "1,A,2", "2,B,2", "Printed today", "Page 1,,")
                .hasJson("{'advice':'The last row of the input looks like a footer. If so, use --skip-last 2.'}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Printed today\n2,B,2", "2,B,many", "2,B,2,surplus", ",,2"})
    void takesNoOtherConflictForAFooter(String lastRows) {
        for (String options : List.of("", "--on-conflict stop")) {
            assertThat(importCsv(options, "id,sku,qty", "1,A,2", lastRows)
                            .prints("1 conflict")
                            .out())
                    .doesNotContain("--skip-last");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.db", "./t.db-wal", "in.csv", "link", "no/folder.csv"})
    void refusesRejectsThatWouldDoHarm(String path) throws IOException {
        Systems.assumeLinux("links");
        Files.createSymbolicLink(workspace.path("link"), workspace.path("t.db"));
        untouched(() -> importCsv("--on-conflict skip --rejects " + path, "id,qty", "1,0", "2,2"))
                .exits(2)
                .warns(path);
        assertThat(workspace.read("in.csv")).isEqualTo("id,qty\n1,0\n2,2\n");
    }
}
