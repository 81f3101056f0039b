package dev.rowkeep.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** rowkeep reads a pipe that pauses while another program acts, so the events come in the same order each time. */
class RaceIT extends CommandLineTest {
    private Launcher launcher;

    @BeforeEach
    void createLauncher() {
        assumeTrue(Files.isReadable(Path.of("/proc/locks")), "needs Linux to see the locks");
        launcher = new Launcher(workspace);
    }

    @Test
    void anAbandonedCreateLetsNobodyCommitToTheRemovedFile() throws Exception {
        Process dryRun = startAndPause("upsert t.db t - --create --key id --dry-run", "{\"id\": 1}", "t.db", "WRITE");
        try (Connection other = workspace.connect("t.db");
                java.sql.Statement statement = other.createStatement()) {
            Launcher.finish(dryRun).exits(0);

            assertThat(workspace.path("t.db")).doesNotExist();
            assertThatThrownBy(() -> statement.execute("CREATE TABLE lost (a)")).hasMessageContaining("DBMOVED");
        }
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void doesNotReportACommitToAFileThatWasReplaced() throws Exception {
        workspace.sql("PRAGMA journal_mode = WAL; CREATE TABLE t (k TEXT PRIMARY KEY)");
        Process run = startAndPause("upsert t.db t -", "{\"k\": \"a\"}", "t.db-shm", "WRITE");

        workspace.sql("new.db", "CREATE TABLE t (k TEXT PRIMARY KEY)");
        Files.move(workspace.path("new.db"), workspace.path("t.db"), StandardCopyOption.REPLACE_EXISTING);

        Launcher.finish(run).exits(6).warns("removed or replaced");
    }

    @Test
    void keepsItsLockAfterLookingAtAFileWithAnOddSize() throws Exception {
        workspace.sql("PRAGMA journal_mode = WAL; CREATE TABLE t (k TEXT PRIMARY KEY)");
        Files.write(workspace.path("t.db"), new byte[] {'\n'}, StandardOpenOption.APPEND);

        Process run = startAndPause("upsert t.db t -", "{\"k\": \"a\"}", "t.db-shm", "WRITE");

        assertThat(holdsLock(run, "t.db", "READ")).isTrue();
        Launcher.finish(run).exits(0);
        assertThat(workspace.rows("SELECT k FROM t")).containsExactly("'a'");
    }

    @Test
    void aDeferredRunFailsIfAnotherWriterGotInBetweenItsRows() throws Exception {
        workspace.sql("""
                PRAGMA journal_mode = WAL;
                CREATE TABLE t (k TEXT PRIMARY KEY, n INT); INSERT INTO t VALUES ('a', 1), ('b', 1)""");
        Process run = startAndPause("upsert t.db t - --lock deferred", "{\"k\": \"a\", \"n\": 1}", "t.db-shm", "READ");
        // A reader's snapshot is one of the bytes from 123 on. See https://sqlite.org/walformat.html#locks.
        AtomicInteger looks = new AtomicInteger();
        Launcher.await(() -> looks.updateAndGet(n -> holdsLock(run, "t.db-shm", "READ", "12[3-7]") ? n + 1 : 0) > 200);

        workspace.sql("UPDATE t SET n = 99");
        run.getOutputStream().write("{\"k\": \"b\", \"n\": 2}\n".getBytes(UTF_8));

        Launcher.finish(run).exits(6).warns("another program wrote");
        assertThat(workspace.rows("SELECT n FROM t")).containsExactly("99", "99");
    }

    @Test
    void aSkippedTriggerIsInTheFileDuringTheRunAndAfterAKill() throws Exception {
        workspace.sql("""
                CREATE TABLE t (k TEXT PRIMARY KEY);
                CREATE TRIGGER resort AFTER INSERT ON t BEGIN SELECT title_sort(new.k); END""");
        List<String> before = workspace.dump();
        Process run = startAndPause("upsert t.db t - --skip-trigger resort", "{\"k\": \"a\"}", "t.db", "WRITE");
        assertThat(workspace.dump()).isEqualTo(before);

        run.destroyForcibly().waitFor();

        assertThat(workspace.dump()).isEqualTo(before);
    }

    private Process startAndPause(String arguments, String firstRow, String file, String lock) throws Exception {
        Process process = launcher.rowkeep(arguments);
        process.getOutputStream().write((firstRow + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
        AtomicInteger looks = new AtomicInteger(); // Opening a file takes the same locks for a moment.
        Launcher.await(() -> looks.updateAndGet(n -> holdsLock(process, file, lock) ? n + 1 : 0) > 50);
        return process;
    }

    private boolean holdsLock(Process process, String file, String kind) {
        return holdsLock(process, file, kind, "\\d+");
    }

    private boolean holdsLock(Process process, String file, String kind, String firstByte) {
        try {
            Object inode = Files.getAttribute(workspace.path(file), "unix:ino");
            return Pattern.compile(kind + " +" + process.pid() + " \\w+:\\w+:" + inode + " " + firstByte + " ")
                    .matcher(Files.readString(Path.of("/proc/locks")))
                    .find();
        } catch (IOException notCreatedYet) {
            return false;
        }
    }
}
