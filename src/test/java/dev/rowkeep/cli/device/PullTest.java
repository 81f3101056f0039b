package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PullTest extends DeviceTest {
    private static final String PULL = "adb pull " + APP + " notes.db t.db";
    private static final String ROWS = "SELECT rowid, body FROM note";

    @BeforeEach
    void leaveRowsInTheWal() throws Exception {
        runAppAndKillIt("""
                PRAGMA journal_mode = WAL;
                CREATE TABLE note(body);
                INSERT INTO note(rowid, body) VALUES (3, 'a'), (70, x'0d0a1a00');""");
    }

    @Test
    void foldsTheWalInAndKeepsRowids() throws IOException {
        byte[] wal = Files.readAllBytes(app.path(NOTES + "-wal"));

        workspace.run(PULL).exits(0).isSilent().prints("Pulled adb:com.example.notes/notes.db to t.db");

        assertThat(filesIn(workspace.path(""))).containsExactly("t.db", "t.db.rowkeep-pull");
        assertPulled();
        assertThat(app.path(NOTES + "-wal")).hasBinaryContent(wal);
        assertThat(phone.log()).isEmpty();
    }

    @Test
    void undoesATransactionThatTheAppLeftOpen() throws Exception {
        runAppAndKillIt("""
                PRAGMA journal_mode = DELETE; PRAGMA cache_size = 1;
                BEGIN; DELETE FROM note; INSERT INTO note VALUES (zeroblob(200000));""");
        assertThat(app.path(NOTES + "-journal")).isNotEmptyFile();

        workspace.run(PULL).exits(0);

        assertPulled();
    }

    @Test
    void stopsTheAppWhenAsked() {
        workspace.run(PULL + " --stop-app --dry-run").exits(0).prints("Would pull");
        assertThat(workspace.path("")).isEmptyDirectory();
        assertThat(phone.log()).isEmpty();

        workspace.run(PULL + " --stop-app").exits(0);
        assertThat(phone.log()).containsExactly("am force-stop " + APP);
    }

    @Test
    void replacesAFileAndItsStaleWalOnlyWhenAsked() {
        workspace.file("t.db", "mine").file("t.db-wal", "stale");

        workspace.run(PULL).exits(2).warns("t.db already exists", "--overwrite");
        assertThat(workspace.read("t.db")).isEqualTo("mine");

        workspace.run(PULL + " --overwrite").exits(0);
        assertThat(workspace.path("t.db-wal")).doesNotExist();
        assertPulled();
    }

    @Test
    void triesAgainWhenTheAppWritesMeanwhile() {
        AtomicInteger calls = new AtomicInteger();
        phone.beforeEachCall(() -> {
            // After the main file was copied, the app writes, empties its WAL into that file, and removes the WAL.
            if (calls.incrementAndGet() == 5) {
                app.sql(NOTES, "INSERT INTO note VALUES ('late')");
            }
        });

        workspace.run(PULL).exits(0);

        assertThat(workspace.rows(ROWS)).containsExactly("3|'a'", "70|x'0d0a1a00'", "71|'late'");
    }

    @Test
    void givesUpOnAnAppThatNeverPauses() {
        phone.beforeEachCall(() -> app.sql(NOTES, "INSERT INTO note VALUES ('more')"));
        workspace.run(PULL + " --timeout 0").exits(7).warns("keeps changing", "--stop-app");
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void leavesNothingWhereverTheConnectionDrops() {
        for (int call = 1; call <= 6; call++) {
            phone.pullCableAt(call);
            workspace.run(PULL).exits(7).warns("connection to the device was lost");
            assertThat(workspace.path("")).isEmptyDirectory();
        }
        phone.pullCableAt(7);
        workspace.run(PULL).exits(0);
    }

    @Test
    void noticesDamageOnTheWay() {
        phone.distortOutput(output -> output.replace("AAAAAAAA", "AAAABAAA").replace("\0\0\0", "\0\1\0"));
        workspace.run(PULL).exits(7).warns("keeps arriving damaged");
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void copiesRawBytesWhereThatIsSafe() {
        phone.replace("base64", "[ -z \"$(head -c 1)\" ]");
        workspace.run(PULL).exits(0);
        assertPulled();
    }

    @Test
    void fallsBackToBase64WhereRawBytesArriveDamaged() {
        phone.distortOutput(output -> output.replace("\0", ""));
        workspace.run(PULL).exits(0).isSilent();
        assertPulled();
    }

    @Test
    void survivesRewrittenLineEnds() {
        phone.distortOutput(output -> output.replace("\n", "\r\n"));
        workspace.run(PULL).exits(0);
        assertPulled();
    }

    @Test
    void listsTheDatabasesThatExist() {
        workspace.run("adb pull " + APP + " note.db").exits(7).warns("has no database note.db", "are: notes.db");
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void keepsNoFileThatIsNoDatabase() {
        byte[] cipher = new byte[4096];
        new Random(1).nextBytes(cipher);
        app.file("databases/secret.db", cipher);
        workspace.run("adb pull " + APP + " secret.db").exits(5).warns("looks encrypted");
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void readsAnotherUsersCopyOfTheApp() {
        phone.install(APP, 10).sql(NOTES, "CREATE TABLE note(body); INSERT INTO note VALUES ('work')");
        workspace.run(PULL + " --user 10").exits(0);
        assertThat(workspace.rows(ROWS)).containsExactly("1|'work'");
    }

    private void assertPulled() {
        assertThat(workspace.rows(ROWS)).containsExactly("3|'a'", "70|x'0d0a1a00'");
    }

    @Test
    void advisesNoSecondStopOfAnAppThatComesBack() {
        phone.beforeEachCall(() -> app.sql(NOTES, "INSERT INTO note VALUES ('more')"));

        Result result = workspace.run(PULL + " --timeout 0 --stop-app").exits(7).warns("starts the app again");

        assertThat(result.err()).doesNotContain("--stop-app");
    }

    @Test
    void copiesAnEncryptedFileAndItsSideFilesRaw() throws IOException {
        List<String> suffixes = List.of("", "-journal", "-shm", "-wal");
        Random random = new Random(2);
        for (String suffix : suffixes) {
            byte[] cipher = new byte[4096];
            random.nextBytes(cipher);
            app.file("databases/secret.db" + suffix, cipher);
        }
        String pull = "adb pull adb:" + APP + "/secret.db";
        workspace.run(pull).exits(5).warns("looks encrypted", "`rowkeep adb pull --raw adb:" + APP + "/secret.db`");
        workspace.run(pull + " --raw --dry-run").exits(0).prints("Would pull");
        assertThat(workspace.path("")).isEmptyDirectory();

        workspace
                .run(pull + " --raw --format json")
                .exits(0)
                .isSilent()
                .hasJson("{'outcome': 'pulled', 'bytes': 4096}");

        assertThat(filesIn(workspace.path(""))).hasSameSizeAs(suffixes);
        suffixes.forEach(suffix -> assertThat(workspace.path("secret.db" + suffix))
                .hasSameBinaryContentAs(app.path("databases/secret.db" + suffix)));
        workspace.run("inspect secret.db").exits(5).warns("looks encrypted", "--raw");
    }

    @Test
    void copiesATruncatedFileRawInPlaceOfAnEarlierPull() throws IOException {
        workspace.run(PULL).exits(0);
        workspace.file("t.db-wal", "stale");
        app.sql(NOTES, "INSERT INTO note VALUES (zeroblob(50000))");
        byte[] cut = Arrays.copyOf(Files.readAllBytes(app.path(NOTES)), 10_000);
        app.file(NOTES, cut);

        Result refused = workspace.run(PULL + " --overwrite").exits(5).warns("is truncated", "adb pull --raw");
        assertThat(refused.err()).doesNotContain("Copy it again");
        workspace.run(PULL + " --raw").exits(2).warns("--overwrite");
        workspace.run(PULL + " --raw --overwrite").exits(0);

        assertThat(filesIn(workspace.path(""))).containsExactly("t.db");
        assertThat(workspace.path("t.db")).hasBinaryContent(cut);
    }

    @Test
    void verifiesARawCopy() {
        phone.distortOutput(output -> output.replace("AAAAAAAA", "AAAABAAA").replace("\0\0\0", "\0\1\0"));
        workspace.run(PULL + " --raw").exits(7).warns("keeps arriving damaged");
        assertThat(workspace.path("")).isEmptyDirectory();
    }
}
