package dev.rowkeep.sqlite.connect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectorTest extends CommandLineTest {
    private static final String FILLED = """
            CREATE TABLE t AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 200)
            SELECT i, hex(zeroblob(200)) AS padding FROM n""";

    static Stream<Arguments> foreignFiles() {
        byte[] random = new byte[4096];
        new Random(1).nextBytes(random);
        return Stream.of(
                Arguments.of("id,name\n1,a\n".getBytes(UTF_8), "is not a SQLite database"),
                Arguments.of("\n".getBytes(UTF_8), "is not a SQLite database"),
                Arguments.of("run-as: package not debuggable: a.b\n".getBytes(UTF_8), "error message from adb"),
                Arguments.of(Arrays.copyOf(HexFormat.of().parseHex("377f0682"), 4152), "-wal file"),
                Arguments.of("SQLite format 3\0".getBytes(UTF_8), "truncated"),
                Arguments.of(random, "looks encrypted"));
    }

    @ParameterizedTest
    @MethodSource("foreignFiles")
    void tellsForeignFilesApart(byte[] content, String message) {
        workspace.file("t.db", content);

        workspace.run("inspect t.db").exits(5).warns(message);
        workspace.run("pragma t.db user_version=1").exits(5).warns(message);

        assertThat(workspace.path("t.db")).hasBinaryContent(content);
    }

    @Test
    void refusesAMissingFileAndAFolder() {
        workspace.run("inspect t.db").exits(5).warns("no such file");
        workspace.run("inspect .").exits(5).warns("is a folder");
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4096, 10_000})
    void noticesATruncatedFile(int missingBytes) throws IOException {
        byte[] whole = Files.readAllBytes(workspace.sql(FILLED).path("t.db"));

        workspace
                .file("t.db", Arrays.copyOf(whole, whole.length - missingBytes))
                .run("inspect t.db")
                .exits(5)
                .warns("truncated");
    }

    @Test
    void reportsTheRestOfACorruptFile() throws IOException {
        byte[] bytes = Files.readAllBytes(
                workspace.sql(FILLED + "; CREATE TABLE sound(x)").path("t.db"));
        Arrays.fill(bytes, 4096, 8192, (byte) 0x55);

        workspace
                .file("t.db", bytes)
                .run("inspect t.db")
                .exits(5)
                .prints("sound")
                .warns("is corrupt");
    }

    @Test
    void leavesNoSideFileBesideAWalDatabase() throws IOException {
        workspace.sql("PRAGMA journal_mode = WAL; " + FILLED);

        assertReadsWithoutTrace("t.db").isSilent();
        workspace
                .run("inspect t.db --format json")
                .hasJson("{'journal_mode': 'wal'}")
                .prints("\"side_files\":{}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-wal", "-wal -shm"})
    void seesTheRowsInAWalAndChangesNoByte(String sideFiles) throws Exception {
        copyWhileOpen("PRAGMA journal_mode = WAL; " + FILLED, sideFiles);

        assertReadsWithoutTrace("copy/t.db").isSilent();
    }

    @Test
    void readsPastTheJournalOfAKilledWriter() throws Exception {
        workspace.sql(FILLED);
        copyWhileOpen("PRAGMA cache_size = 1; BEGIN; INSERT INTO t SELECT * FROM t; UPDATE t SET i = 0", "-journal");

        assertReadsWithoutTrace("copy/t.db").warns("interrupted write");
    }

    @Test
    void waitsForALockNoLongerThanAsked() throws SQLException {
        try (Connection other = workspace.sql(FILLED).connect("t.db")) {
            other.createStatement().execute("BEGIN EXCLUSIVE");

            workspace.run("inspect t.db --timeout 0").exits(6).warns("--timeout");
        }
    }

    /** Leaves the files in copy/ as a kill would. */
    private void copyWhileOpen(String script, String sideFiles) throws SQLException, IOException {
        try (Connection writer = workspace.connect("t.db")) {
            writer.createStatement().executeUpdate(script);
            for (String suffix : (" " + sideFiles).split(" ")) {
                workspace.file("copy/t.db" + suffix, Files.readAllBytes(workspace.path("t.db" + suffix)));
            }
        }
    }

    private Result assertReadsWithoutTrace(String database) throws IOException {
        Map<Path, ByteBuffer> before = contents();
        Result result = workspace
                .run("query " + database + " 'SELECT sum(i) FROM t'")
                .exits(0)
                .prints("20100");
        assertThat(contents()).isEqualTo(before);
        return result;
    }

    private Map<Path, ByteBuffer> contents() throws IOException {
        Map<Path, ByteBuffer> contents = new HashMap<>();
        try (Stream<Path> files = Files.walk(workspace.path(""))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
            }
        }
        return contents;
    }
}
