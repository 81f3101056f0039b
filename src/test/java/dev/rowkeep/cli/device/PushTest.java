package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PushTest extends DeviceTest {
    private static final String PULL = "adb pull " + APP + " notes.db t.db --overwrite";
    private static final String PUSH = "adb push " + APP + " notes.db t.db";
    private static final String ROWS = "SELECT body FROM note";
    private static final List<String> OLD = List.of("'a'", "'b'");
    private static final List<String> NEW = List.of("'b'", "'c'");

    @BeforeEach
    void pullAndEdit() throws Exception {
        runAppAndKillIt("""
                PRAGMA journal_mode = WAL; PRAGMA user_version = 3;
                CREATE TABLE room_master_table(id INTEGER PRIMARY KEY, identity_hash TEXT);
                INSERT INTO room_master_table VALUES (42, 'abc');
                CREATE TABLE note(body);
                INSERT INTO note VALUES ('a'), ('b');""");
        workspace.run(PULL).exits(0);
        workspace.sql("DELETE FROM note WHERE body = 'a'; INSERT INTO note VALUES ('c')");
    }

    @Test
    void swapsTheFileInWithoutItsStaleSideFiles() throws IOException {
        Files.setPosixFilePermissions(app.path(NOTES), PosixFilePermissions.fromString("rw-rw----"));

        workspace
                .run(PUSH + " --format json")
                .exits(0)
                .isSilent()
                .hasJson("{'outcome': 'pushed', 'committed': true, 'backup': 'databases/notes.db.rowkeep-backup'}");

        assertThat(filesIn(app.path("databases")))
                .containsExactly("notes.db", "notes.db.rowkeep-backup", "notes.db.rowkeep-backup-wal");
        assertThat(app.path(NOTES)).hasSameBinaryContentAs(workspace.path("t.db"));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(app.path(NOTES))))
                .isEqualTo("rw-rw----");
        assertThat(app.rows(NOTES + ".rowkeep-backup", ROWS)).isEqualTo(OLD);
        assertThat(phone.log()).containsOnly("am force-stop " + APP);
    }

    @Test
    void pushesAgainWithoutAnotherPull() throws IOException {
        workspace.run(PUSH).exits(0);
        workspace.run(PUSH).exits(0).prints("already holds");
        workspace.sql("DELETE FROM note").run(PUSH).exits(0);

        assertThat(appWouldRead(ROWS)).isEmpty();
        assertThat(app.rows(NOTES + ".rowkeep-backup", ROWS)).isEqualTo(NEW);
    }

    @Test
    void replacesNewerDataWhenAsked() throws IOException {
        app.sql(NOTES, "INSERT INTO note VALUES ('later')");
        workspace.run(PUSH).exits(7).warns("changed since the pull", "--replace-data");

        workspace.run(PUSH + " --replace-data").exits(0).warns("although the device's data changed");

        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
    }

    @Test
    void replacesDataWithoutARecordOfAPull() throws IOException {
        Files.delete(workspace.path("t.db.rowkeep-pull"));
        workspace.run(PUSH + " --replace-data").exits(0).warns("no record of its pull");
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PRAGMA user_version = 4                          | user_version is 4
            UPDATE room_master_table SET identity_hash = 123 | Room identity hash is 123
            CREATE VIEW v AS SELECT 1_000                    | needs SQLite 3.46
            """)
    void keepsTheOtherChecksWhileReplacingData(String edit, String objection) throws IOException {
        Files.delete(workspace.path("t.db.rowkeep-pull"));

        Result result =
                workspace.sql(edit).run(PUSH + " --replace-data").exits(7).warns(objection, "--force");

        assertThat(result.err()).doesNotContain("no record", "--replace-data");
        assertUntouched();
    }

    @Test
    void replacesDataNeitherOfAMissingDatabaseNorWithAnotherOne() {
        workspace
                .run("adb push " + APP + " other.db t.db --replace-data")
                .exits(7)
                .warns("has no database other.db");
        app.sql("databases/other.db", "CREATE TABLE other(a)");
        workspace
                .run("adb push " + APP + " other.db t.db --replace-data")
                .exits(7)
                .warns("pulled from another database");
        assertThat(app.rows("databases/other.db", "SELECT name FROM sqlite_master"))
                .containsExactly("'other'");
    }

    @Test
    void takesTheLocalWalAlong() throws Exception {
        try (Connection editor = workspace.connect("t.db");
                PreparedStatement edit = editor.prepareStatement("DELETE FROM note WHERE body = 'b'")) {
            edit.execute();
            workspace.run(PUSH).exits(0);
        }
        assertThat(appWouldRead(ROWS)).containsExactly("'c'");
    }

    @Test
    void changesNothingInADryRun() throws IOException {
        workspace.run(PUSH + " --dry-run").exits(0).prints("Would push");
        assertUntouched();
        assertThat(phone.log()).isEmpty();
    }

    @Test
    void refusesToOverwriteWhatTheAppWroteSinceThePull() throws IOException {
        app.sql(NOTES, "INSERT INTO note VALUES ('later')");

        workspace.run(PUSH).exits(7).warns("changed since the pull", "--force");
        assertThat(appWouldRead(ROWS)).contains("'later'");

        workspace.run(PUSH + " --force").exits(0).warns("forced, although");
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
    }

    @Test
    void takesACheckpointForNoChange() {
        app.sql(NOTES, "PRAGMA wal_checkpoint(TRUNCATE)");
        workspace.run(PUSH).exits(0).isSilent();
    }

    @Test
    void knowsARenamedFileByTheRecordInItsFolder() throws IOException {
        workspace.file("elsewhere/t.db", Files.readAllBytes(workspace.path("t.db")));
        Files.move(workspace.path("t.db"), workspace.path("edited.db"));

        workspace.run("adb push " + APP + " notes.db elsewhere/t.db").exits(7).warns("no record of its pull");
        workspace.run("adb push " + APP + " notes.db edited.db").exits(0);
    }

    @Test
    void trustsNoRecordOfAnotherVersion() throws IOException {
        workspace.file(
                "t.db.rowkeep-pull", workspace.read("t.db.rowkeep-pull").replace("\"version\":1", "\"version\":2"));
        workspace.run(PUSH).exits(7).warns("t.db.rowkeep-pull is ignored");
        assertUntouched();
    }

    @Test
    void namesEverythingThatTheAppWouldNotOpen() throws IOException {
        phone.apiLevel(30);
        workspace.sql(
                "PRAGMA user_version = 4; UPDATE room_master_table SET identity_hash = 'def'; CREATE TABLE s(a INT) STRICT");
        workspace
                .run(PUSH)
                .exits(7)
                .warns("user_version is 4 in the file and 3", "Room identity hash is def", "a STRICT table");
        assertUntouched();
    }

    @Test
    void neverPushesADamagedFile() throws IOException {
        byte[] bytes = Files.readAllBytes(workspace.path("t.db"));
        workspace.sql("""
                CREATE INDEX i ON note(body); PRAGMA writable_schema = ON;
                UPDATE sqlite_master SET sql = 'CREATE INDEX i ON note(body || 1)' WHERE name = 'i'""");
        workspace.run(PUSH + " --force").exits(5).warns("corrupt", "index i");
        workspace
                .file("t.db", Arrays.copyOf(bytes, bytes.length - 100))
                .run(PUSH + " --force")
                .exits(5)
                .warns("truncated");
        workspace.file("t.db", "").run(PUSH + " --force").exits(5).warns("is empty");
        Arrays.fill(bytes, bytes.length - 4096, bytes.length, (byte) 7);
        workspace.file("t.db", bytes).run(PUSH + " --force").exits(5).warns("corrupt");

        assertUntouched();
        assertThat(phone.log()).isEmpty();
    }

    @Test
    void acceptsAFaultThatTheDeviceHadBefore() {
        app.sql(NOTES, "CREATE VIRTUAL TABLE f USING fts4(a); INSERT INTO f VALUES ('word'); DELETE FROM f_segdir");
        workspace.run(PULL).exits(0);
        workspace.sql("DELETE FROM note").run(PUSH).exits(0).warns("a fault that the device's file has too");
    }

    @Test
    void createsOrRepairsADatabaseOnlyByForce() {
        app.file("databases/broken.db", "garbage");
        for (String name : List.of("files/new.db", "broken.db")) {
            workspace.run("adb push " + APP + " " + name + " t.db").exits(7).warns("--force");
            workspace.run("adb push " + APP + " " + name + " t.db --force").exits(0);
        }
        assertThat(app.rows("files/new.db", ROWS)).isEqualTo(NEW);
        assertThat(app.rows("databases/broken.db", ROWS)).isEqualTo(NEW);
        assertThat(app.read("databases/broken.db.rowkeep-backup")).isEqualTo("garbage");
    }

    @Test
    void keepsTheOldDataOrTheNewWhereverTheConnectionDrops() throws IOException {
        int call = 0;
        while (appWouldRead(ROWS).equals(OLD)) {
            phone.pullCableAt(++call);
            workspace.run(PUSH).exits(7).warns("connection to the device was lost");
        }
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);

        phone.plugIn();
        workspace.run(PUSH).exits(0).prints("already holds");
        assertThat(app.rows(NOTES + ".rowkeep-backup", ROWS)).isEqualTo(OLD);
    }

    @ParameterizedTest
    @CsvSource({"mv, *-folded*, before", "mv, *-folded*, after", "rm, *db-shm, after", "mv, *-new*, after"})
    void keepsTheOldDataOrTheNewWhereverTheSwapIsKilled(String tool, String arguments, String when) throws IOException {
        String kill = "case \"$*\" in " + arguments + ") kill -9 $PPID; exit ;; esac\n";
        String act = "toybox " + tool + " \"$@\"\n";
        phone.replace(tool, when.equals("before") ? kill + act : act + kill);

        workspace.run(PUSH).exits(7).warns("old data or the new, whole");

        assertThat(appWouldRead(ROWS)).isEqualTo(arguments.contains("new") ? NEW : OLD);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cat", "cp"})
    void cleansUpOnAFullDevice(String tool) throws IOException {
        phone.replace(tool, "head -c 100; echo '" + tool + ": No space left on device' >&2; exit 1");
        workspace.run(PUSH).exits(7).warns("the device is full", "Free some space");
        assertUntouched();
    }

    @Test
    void noticesAnUploadThatWasCutInSilence() throws IOException {
        phone.replace("cat", "head -c 4096");
        workspace.run(PUSH).exits(7).warns("arrived damaged");
        assertUntouched();
    }

    @Test
    void refusesWhenTheAppWritesDuringTheUpload() throws IOException {
        phone.beforeEachCall(() -> {
            if (Files.exists(app.path(NOTES + ".rowkeep-folded"))) {
                app.sql(NOTES, "UPDATE note SET body = 'later'");
            }
        });
        workspace.run(PUSH).exits(7).warns("changed during the push");
        assertThat(appWouldRead(ROWS)).containsOnly("'later'");
    }

    @Test
    void fallsBackToBase64WhereARawUploadArrivesDamaged() throws IOException {
        // This cat spoils its input unless base64 is decoding for it.
        phone.replace("base64", "[ \"$1\" != -d ] || : >\"$PHONE/decoding\"; toybox base64 \"$@\"");
        phone.replace(
                "cat",
                "if [ -f /dev/stdin ]; then toybox cat; else toybox cat >\"$PHONE/upload\";"
                        + " [ -f \"$PHONE/decoding\" ] || echo; toybox cat \"$PHONE/upload\"; fi");
        workspace.run(PUSH).exits(0).isSilent();
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
    }

    @ParameterizedTest
    @CsvSource({
        "u0_a12 77 com.example.notes:sync, '', 7",
        "u0_a12 77 1 100 20 SyS_epoll_ 0 S com.example.notes, '', 7",
        "u10_a12 77 com.example.notes, --user 10, 7",
        "1010012 77 com.example.notes:sync, --user 10, 7",
        "u0_a12 77 com.example.notes, --user 10, 0",
        "u10_a12 77 com.example.notes, '', 0",
        "u0_a13 77 com.example.notes.other, '', 0"
    })
    void looksForEachProcessOfTheAppAndUser(String process, String option, int status) throws IOException {
        phone.install(APP, 10).file(NOTES, Files.readAllBytes(app.path(NOTES)));
        phone.replace("ps", "echo USER PID NAME; echo " + process);
        phone.replace("pidof", process.endsWith(APP) ? "echo 77" : "exit 1");
        phone.replace("sleep", "");
        Result result = workspace.run(PUSH + " --force " + option).exits(status);
        assertThat(status == 0 ? result.out() : result.err()).contains(status == 0 ? "Pushed" : "is still running");
    }

    @Test
    void startsTheAppWhenAsked() {
        phone.replace("cmd", "echo priority=0; echo " + APP + "/.Main");
        workspace.run(PUSH + " --start --dry-run").exits(0);
        assertThat(phone.log()).isEmpty();
        workspace.run(PUSH + " --start --user 0").exits(0).isSilent().prints("The app was started.");
        assertThat(phone.log())
                .last()
                .asString()
                .startsWith("am start --user 0 ")
                .endsWith(" -n " + APP + "/.Main");

        phone.replace("am", "[ $1 != start ] || echo 'Error: Activity not started' >&2");
        workspace
                .run(PUSH + " --start --format json")
                .exits(0)
                .warns("cannot start", "Activity not started")
                .hasJson("{'started': false}");
    }

    @Test
    void hasTheDeviceRebuildALocalizedIndex() throws IOException {
        phone.apiLevel(30);
        workspace.sql("CREATE TABLE android_metadata(locale); INSERT INTO android_metadata VALUES ('sv_SE')");
        for (String sql : List.of(
                "CREATE TABLE person(name COLLATE LOCALIZED UNIQUE, town COLLATE UNICODE)",
                "CREATE INDEX by_town ON person(town)",
                "INSERT INTO person VALUES ('Åsa', '许昌'), ('Zorn', 'Mora')")) {
            workspace.run(List.of("query", "t.db", sql, "--write")).exits(0);
        }
        workspace.run(PUSH).exits(0).warns("will not rebuild by_town");
        assertThat(app.rows(NOTES, "SELECT * FROM android_metadata")).containsExactly("'sv-SE'");
        assertThat(workspace.rows("SELECT * FROM android_metadata")).containsExactly("'sv_SE'");
        workspace.run(PUSH).exits(0).prints("already holds");

        workspace.run(PULL).exits(0);
        workspace.run("upsert t.db person --set name=Ärla").exits(0).isSilent();
    }

    @Test
    void neverPushesAnIndexThatTheDeviceWouldComputeOtherwise() {
        app.sql(NOTES, "CREATE TABLE android_metadata(locale); INSERT INTO android_metadata VALUES ('tr_TR')");
        workspace.sql("INSERT INTO note VALUES ('I'); CREATE INDEX lowered ON note(lower(body))");
        workspace.run(PUSH + " --force").exits(5).warns("lowered would be corrupt", "tr_TR", "REINDEX");
        workspace.run("query t.db REINDEX --write --android tr_TR").exits(0);
        workspace.run(PUSH + " --force --android tr_TR").exits(0);
    }

    @Test
    void allowsWhatTheDevicesOwnSchemaHas() {
        app.sql(NOTES, "CREATE VIRTUAL TABLE search USING fts5(a)");
        workspace.run(PULL).exits(0);
        workspace.sql("CREATE VIRTUAL TABLE more USING fts5(a); CREATE VIEW v AS SELECT 1_000");
        assertThat(workspace
                        .run(PUSH)
                        .exits(7)
                        .warns("v has a number with underscores", "3.46", "delete")
                        .err())
                .doesNotContain("fts5");
        workspace.sql("DROP VIEW v").run(PUSH).exits(0);
    }

    @Test
    void refusesWhileTheAppWillNotStop() throws IOException {
        phone.replace("pidof", "echo 4711");
        phone.replace("sleep", "");
        workspace.run(PUSH).exits(7).warns("cannot stop " + APP);
        assertUntouched();
    }

    @ParameterizedTest
    @ValueSource(strings = {"magisk", "aosp", "adbd"})
    void restoresOwnerAndLabelAsRoot(String kind) throws IOException {
        phone.root(kind);
        phone.remove("run-as");
        phone.replace("ls", "echo u:object_r:app_data_file:s0:c123 \"$2\"");
        String owner =
                Files.getAttribute(app.path(NOTES), "unix:uid") + ":" + Files.getAttribute(app.path(NOTES), "unix:gid");

        workspace.run(PUSH + " --root").exits(0).isSilent();

        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
        assertThat(phone.log())
                .contains(
                        "chown " + owner + " ./databases/notes.db.rowkeep-new",
                        "restorecon ./databases/notes.db",
                        "chcon u:object_r:app_data_file:s0:c123 ./databases/notes.db");
    }

    @Test
    void makesDoWithFewerTools() throws IOException {
        List.of("sha256sum", "sha1sum", "base64").forEach(phone::remove);
        workspace.run(PUSH).exits(0).isSilent();
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);

        phone.remove("md5sum");
        workspace.run(PUSH).exits(7).warns("no transfer could be verified");
    }

    @Test
    void treatsNamesAsText() throws IOException {
        String name = " -it's \"$(mkdir x)\" `mkdir y`; * \\n é.db ";
        Files.copy(workspace.path("t.db"), app.path("databases/" + name));

        workspace.run("adb list " + APP).prints(name.strip());
        workspace.run(List.of("adb", "pull", APP, name, "odd.db")).exits(0);
        workspace
                .sql("odd.db", "DELETE FROM note")
                .run(List.of("adb", "push", APP, name, "odd.db"))
                .exits(0);

        assertThat(app.rows("databases/" + name, ROWS)).isEmpty();
        assertThat(filesIn(app.path(""))).containsExactly("databases");
    }

    private void assertUntouched() throws IOException {
        assertThat(filesIn(app.path("databases"))).containsExactly("notes.db", "notes.db-shm", "notes.db-wal");
        assertThat(appWouldRead(ROWS)).isEqualTo(OLD);
    }
}
