package dev.rowkeep.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The device commands answer as each {@link Release} did, and a file that the first one pulled can still be pushed. */
class ReleasedDeviceInterfaceTest extends DeviceTest {
    private static final Path PULL = Release.FIRST.path("pull");
    private static final String PUSH = "adb push " + APP + " notes.db notes.db";

    /** The release pulled on-device.db with its WAL, and wrote notes.db and the record beside it. */
    @BeforeEach
    void restoreThePull() {
        app.copy(PULL.resolve("on-device.db"), NOTES).copy(PULL.resolve("on-device.db-wal"), NOTES + "-wal");
        workspace.copy(PULL.resolve("notes.db"), "notes.db");
        workspace.copy(PULL.resolve("notes.db.rowkeep-pull"), "notes.db.rowkeep-pull");
        workspace.copy(Release.SECOND.path("inputs"), "");
        phone.provider().sql("""
                CREATE TABLE note(_id INTEGER PRIMARY KEY, slug TEXT, body TEXT);
                INSERT INTO note VALUES (4, 'a', 'old'), (7, 'b', NULL);""");
    }

    static List<RecordedRun> runs() throws IOException {
        return RecordedRun.readAll("device-runs.txt");
    }

    @ParameterizedTest
    @MethodSource("runs")
    void answersAsTheReleaseDid(RecordedRun run) throws IOException {
        run.repeatIn(workspace);
    }

    @Test
    void watchesAProviderAsTheReleaseDid() throws IOException {
        RecordedRun.repeatWatch(
                workspace,
                "content watch content://notes/note --key slug --count 1 --format jsonl",
                () -> phone.provider().sql("UPDATE note SET body = 'new' WHERE _id = 4"),
                Release.SECOND.read("content-watch.jsonl"));
    }

    @Test
    void pushesOnTheStrengthOfAVersion1Record() throws IOException {
        workspace.sql("notes.db", "INSERT INTO note VALUES (3, 'c')");

        workspace.run(PUSH + " --format json").exits(0).isSilent().hasJson("""
                {'outcome': 'pushed', 'committed': true, 'backup': 'databases/notes.db.rowkeep-backup'}""");

        assertThat(appWouldRead("SELECT body FROM note")).containsExactly("'a'", "'b'", "'c'");
    }

    @Test
    void tellsFromAVersion1RecordThatTheDeviceHasChanged() throws IOException {
        app.sql(NOTES, "DELETE FROM note WHERE id = 1");

        workspace.run(PUSH).exits(7).warns("changed since the pull");

        assertThat(appWouldRead("SELECT body FROM note")).containsExactly("'b'");
    }
}
