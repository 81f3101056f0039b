package dev.rowkeep.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.Launcher;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConcurrencyIT extends ProcessTestCase {
    private static final int WRITERS = 8;
    private static final int KEYS_EACH = 600;

    @ParameterizedTest
    @CsvSource({"delete, UNIQUE", "wal, ''"})
    void givesEachKeyOneRowAndEveryWriterItsTrueRowid(String mode, String constraint) {
        workspace
                .sql("CREATE TABLE shared (k TEXT " + constraint + ", writer INT)")
                .rows("PRAGMA journal_mode = " + mode);
        List<Process> writers = new ArrayList<>();
        for (int writer = 0; writer < WRITERS; writer++) {
            List<String> rows = new ArrayList<>();
            for (int key = writer * 100; key < writer * 100 + KEYS_EACH; key++) {
                rows.add("k" + key + "," + writer);
            }
            Collections.shuffle(rows, new Random(writer));
            workspace.file(writer + ".csv", "k,writer\n" + String.join("\n", rows));
            writers.add(launcher.rowkeep(
                    "import-csv t.db shared " + writer + ".csv --key k --rows all --format json --timeout 100"
                            + (writer % 2 == 0 ? "" : " --commit-every 50")));
        }

        List<JsonNode> reports = writers.stream()
                .map(writer -> Launcher.finish(writer).exits(0).isSilent().json())
                .toList();

        int keys = (WRITERS - 1) * 100 + KEYS_EACH;
        Set<String> reported = new HashSet<>();
        reports.forEach(report -> report.get("rows")
                .forEach(row ->
                        reported.add(row.get("rowid") + "|'" + row.at("/key/k").asText() + "'")));
        assertThat(workspace.rows("SELECT rowid, k FROM shared"))
                .hasSize(keys)
                .containsExactlyInAnyOrderElementsOf(reported);
        assertThat(reports.stream()
                        .mapToInt(report -> report.get("inserted").asInt())
                        .sum())
                .isEqualTo(keys);
    }

    @Test
    void waitsForALockWithANoticeOnATerminalAndThenGivesUp() throws Exception {
        try (Connection other = workspace.connect("t.db");
                java.sql.Statement statement = other.createStatement()) {
            statement.execute("BEGIN IMMEDIATE");
            String upsert = "upsert t.db t --set k=k1 --set v=new --timeout ";
            launcher.environment("TERM", "xterm")
                    .shell("script -qec '\"$ROWKEEP\" " + upsert + "1' /dev/null")
                    .exits(6)
                    .prints("waiting for another program", "--timeout");

            Process patient = launcher.rowkeep(upsert + "100");
            assertThat(patient.waitFor(1500, TimeUnit.MILLISECONDS)).isFalse();
            statement.execute("COMMIT");
            Launcher.finish(patient).exits(0).isSilent();
        }
        assertThat(importedRows()).isEqualTo(1);
    }

    /** The other writer has nothing but SQLite's own busy handler, and rowkeep never runs out of rows. */
    @Test
    void letsAnotherWriterInBetweenSteps() throws Exception {
        Process process = launcher.rowkeep("import-csv t.db t - --commit-every 2000");
        AtomicBoolean enough = new AtomicBoolean();
        CompletableFuture<Void> feeder = CompletableFuture.runAsync(() -> feedUntil(enough, process.getOutputStream()));
        Launcher.await(() -> workspace.path("t.db-journal").toFile().exists());

        workspace.sql("PRAGMA busy_timeout = 60000; UPDATE t SET v = 'from the other' WHERE id = 1");

        assertThat(process.isAlive()).isTrue();
        enough.set(true);
        feeder.join();
        Launcher.finish(process).exits(0);
        assertThat(workspace.rows("SELECT v FROM t WHERE id = 1")).containsExactly("'from the other'");
    }

    private static void feedUntil(AtomicBoolean enough, OutputStream input) {
        try {
            input.write("k,v\n".getBytes(UTF_8));
            for (int fed = 0; !enough.get(); fed += 1000) {
                input.write(rows(fed, fed + 1000).getBytes(UTF_8));
            }
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }
}
