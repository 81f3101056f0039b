package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Launcher;
import dev.rowkeep.testing.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WriteFaultIT extends ProcessTestCase {
    @Test
    void losesNothingWhenTheDatabaseCannotGrow() {
        String limit = " --pragma max_page_count="
                + (Integer.parseInt(workspace.rows("PRAGMA page_count").get(0)) + 60);
        Launcher.finish(launcher.rowkeep("import-csv t.db t in.csv" + limit))
                .exits(5)
                .warns("full", "max_page_count");
        assertThat(importedRows()).isZero();

        Result steps =
                Launcher.finish(launcher.rowkeep("import-csv t.db t in.csv --commit-every 1000 --format json" + limit));
        int imported = importedRows();
        assertThat(imported).isPositive().isLessThan(ROWS);
        steps.exits(3).warns("up to line " + (imported + 1));
    }

    /** Under a limit on file size, a write fails as it does on a full disk. */
    @ParameterizedTest
    @CsvSource({
        "900, import-csv t.db t in.csv, t.db",
        "3000, import-csv t.db t in.csv --rows all --format jsonl, TMPDIR",
    })
    void losesNothingWhenAFileCannotGrow(int blocks, String arguments, String named) {
        launcher.shell("\"$ROWKEEP\" --version; \"$ROWKEEP\" --version")
                .exits(0); // Fills the cache while there is room.
        Result result = launcher.shell("ulimit -f " + blocks + "; exec \"$ROWKEEP\" " + arguments);
        result.exits(5).warns(named);
        assertThat(result.out()).isEmpty();
        assertThat(importedRows()).isZero();
    }

    @Test
    void explainsATemporaryFolderWithNoRoomForSqliteItself() {
        launcher.environment("ROWKEEP_CACHE", "")
                .shell("ulimit -f 100; exec \"$ROWKEEP\" upsert t.db t --set k=k1")
                .exits(5)
                .warns("TMPDIR");
    }

    @Test
    void commitsNothingWhenTheRejectsCannotBeSaved() {
        workspace.file("in.csv", "k,v\nk1,new\nk2,bad\n");
        launcher.shell("\"$ROWKEEP\" import-csv t.db t in.csv --on-conflict skip --rejects /dev/full")
                .exits(5)
                .warns("/dev/full");
        assertThat(importedRows()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"| true", ">&-", ">/dev/full"})
    void commitsWhateverBecomesOfTheOutput(String redirection) {
        launcher.shell("{ \"$ROWKEEP\" import-csv t.db t in.csv --rows all; echo $? >status; } " + redirection);
        assertThat(workspace.read("status")).isEqualTo("0\n");
        assertThat(importedRows()).isEqualTo(ROWS);
    }

    @Test
    void leavesALogAloneThatRejectsWouldReplace() {
        workspace
                .sql("log.db", "CREATE TABLE t(id INTEGER PRIMARY KEY)")
                .file("bad.csv", "id\nx\n")
                .file("my.log", "old\n");
        launcher.shell("\"$ROWKEEP\" import-csv log.db t bad.csv --rejects /dev/stderr 2>>my.log")
                .exits(2);
        launcher.shell("\"$ROWKEEP\" import-csv log.db t bad.csv --rejects /dev/fd/3 3>>my.log")
                .exits(1);
        assertThat(workspace.read("my.log"))
                .startsWith("old\n")
                .contains("would overwrite")
                .endsWith("id\nx\n");
    }
}
