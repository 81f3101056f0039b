package dev.rowkeep.sqlite.android;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Main;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs in a JVM with a small heap, which these rows would fill if SQLite called the collation for each comparison. */
class LargeSortTest extends CommandLineTest {
    @BeforeEach
    void createManyNames() {
        workspace.sql("""
                CREATE TABLE person(name TEXT);
                INSERT INTO person WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 50000)
                SELECT printf('%s%05d', substr('aÁbB', 1 + i % 4, 1), i * 7919 % 50021) FROM n""");
    }

    @Test
    void sortsBySortKeys() throws Exception {
        List<String> names = query("SELECT name FROM person ORDER BY name COLLATE LOCALIZED")
                .exits(0)
                .out()
                .lines()
                .skip(1)
                .toList();
        assertThat(names)
                .hasSize(50_000)
                .isSortedAccordingTo(
                        Comparator.comparing(name -> name.replace('Á', 'a').replace('B', 'b')));
    }

    @Test
    void stopsAStatementThatCannotUseThem() throws Exception {
        query("CREATE INDEX by_name ON person(name COLLATE LOCALIZED)").exits(5).warns("than fit in memory", "-Xmx");
        assertThat(workspace.rows("SELECT name FROM sqlite_master")).containsExactly("'person'");
    }

    private Result query(String sql) throws IOException, InterruptedException {
        ProcessBuilder rowkeep = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "query",
                workspace.path("t.db").toString(),
                sql,
                "--write",
                "--format",
                "csv");
        Process process = rowkeep.redirectOutput(workspace.path("out").toFile())
                .redirectError(workspace.path("err").toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        return new Result(process.exitValue(), workspace.read("out"), workspace.read("err"));
    }
}
