package dev.rowkeep.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Launcher;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SignalIT extends ProcessTestCase {
    private static final int STEP = 1000;

    /** The cache is so small that pages reach the file long before the commit. */
    private static final String IMPORT = "import-csv t.db t - --pragma cache_size=8";

    static Stream<Arguments> faults() {
        Random seeded = new Random(7);
        return Stream.of("KILL", "TERM", "INT")
                .flatMap(signal -> Stream.of("delete", "wal")
                        .flatMap(mode -> Stream.of(false, true)
                                .map(steps -> Arguments.of(
                                        signal, mode, steps, seeded.nextInt(ROWS / 2, ROWS), seeded.nextInt(30)))));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void leavesWholeTransactionsAndLetsARerunFinish(String signal, String mode, boolean steps, int rowsFed, int millis)
            throws Exception {
        workspace.rows("PRAGMA journal_mode = " + mode);
        String options = steps ? " --commit-every " + STEP : "";
        // A test that runs in the background would pass on to its children that SIGINT is ignored.
        Process process =
                launcher.start(List.of("sh", "-c", "exec env --default-signal=INT \"$ROWKEEP\" " + IMPORT + options));
        feed(process, rowsFed);
        awaitWrites(mode);
        Thread.sleep(millis);
        launcher.shell("kill -s " + signal + " " + process.pid()).exits(0);
        process.waitFor();

        Launcher.finish(process)
                .exits(128 + Map.of("KILL", 9, "TERM", 15, "INT", 2).get(signal))
                .isSilent();
        if (!signal.equals("KILL")) {
            assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("t.db", "in.csv");
        }
        String seenByAReader = workspace
                .run("query t.db 'SELECT count(*) AS n FROM t WHERE length(v) > 3' --format json")
                .exits(0)
                .json()
                .at("/0/n")
                .asText();
        int imported = importedRows();
        assertThat(seenByAReader).isEqualTo(Integer.toString(imported));
        assertThat(steps ? imported % STEP : imported).isZero();

        workspace.run("import-csv t.db t in.csv" + options).exits(0);
        assertThat(importedRows()).isEqualTo(ROWS);
        assertThat(workspace.rows("PRAGMA journal_mode")).containsExactly("'" + mode + "'");
    }

    @Test
    void leavesNoNewFileWhenInterrupted() throws Exception {
        Process process = launcher.rowkeep("import-csv new.db t - --create --key k");
        feed(process, ROWS);
        Launcher.await(() -> Files.exists(workspace.path("new.db")));
        process.toHandle().destroy();
        process.waitFor();
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("t.db", "in.csv");
    }

    /** The input stays open, so the run cannot end before the signal does. */
    private static void feed(Process process, int rows) throws IOException {
        process.getOutputStream().write(("k,v\n" + rows(0, rows)).getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    private void awaitWrites(String mode) throws InterruptedException {
        File journal =
                workspace.path(mode.equals("wal") ? "t.db-wal" : "t.db-journal").toFile();
        long sizeBefore = workspace.path("t.db").toFile().length();
        Launcher.await(
                () -> journal.length() > 0 || workspace.path("t.db").toFile().length() != sizeBefore || hasNewValues());
    }

    private boolean hasNewValues() {
        return workspace
                .run("query t.db 'SELECT v FROM t WHERE id = 1' --timeout 0")
                .out()
                .contains("new");
    }
}
