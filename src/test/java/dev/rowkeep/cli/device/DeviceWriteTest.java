package dev.rowkeep.cli.device;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceWriteTest extends DeviceTest {
    private static final String ADDRESS = "adb:" + APP + "/notes.db";
    private static final String EDIT = "upsert DB note --set slug=a --set body=new";
    private static final String ROWS = "SELECT rowid, slug, body FROM note";
    private static final List<String> OLD = List.of("7|'a'|'old'");
    private static final List<String> NEW = List.of("7|'a'|'new'");
    private static final String NOTE = "CREATE TABLE note(slug TEXT NOT NULL UNIQUE, body TEXT CHECK (body <> 'bad'));";

    @BeforeEach
    void leaveRowsInTheWal() throws Exception {
        runAppAndKillIt("PRAGMA journal_mode = WAL; PRAGMA user_version = 1;" + NOTE
                + "INSERT INTO note(rowid, slug, body) VALUES (7, 'a', 'old')");
    }

    @Test
    void stopsPullsWritesAndPushes() throws IOException {
        run(EDIT + " --format json")
                .exits(0)
                .hasJson("{'committed': true, 'updated': 1}")
                .warns("stopped " + APP, "pushed to " + ADDRESS, "notes.db.rowkeep-backup");

        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
        assertThat(app.rows(NOTES + ".rowkeep-backup", ROWS)).isEqualTo(OLD);
        assertThat(phone.log()).containsOnly("am force-stop " + APP);
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            import-csv DB note new.csv                    | SELECT body = 'new' FROM note
            import-csv DB other new.csv --create --append | SELECT count(*) FROM other
            batch DB night.txt                            | SELECT body = 'new' FROM note
            exec DB scripts/2.up.sql                      | SELECT count(*) FROM tag
            apply DB new.jsonl                            | SELECT body = 'new' FROM note
            merge DB t.db                                 | SELECT body = 'new' FROM note
            query DB 'DELETE FROM note' --write           | SELECT count(*) = 0 FROM note
            keys-add DB note --primary slug               | SELECT max(pk) FROM pragma_table_info('note')
            pragma DB application_id=1                    | PRAGMA application_id
            migrate DB scripts --force-push               | SELECT user_version = 2 FROM pragma_user_version, tag
            room stamp DB 2.json --force-push             | SELECT identity_hash = 'h' FROM room_master_table
            """)
    void servesEveryCommandThatWrites(String command, String isDone) throws IOException {
        workspace
                .file("new.csv", "slug,body\na,new\n")
                .file(
                        "new.jsonl",
                        "{\"op\":\"upsert\",\"table\":\"note\",\"values\":{\"slug\":\"a\",\"body\":\"new\"}}")
                .file("night.txt", "import note new.csv")
                .file("scripts/2.up.sql", "CREATE TABLE tag(name); INSERT INTO tag VALUES ('x');")
                .file(
                        "2.json",
                        "{\"formatVersion\":1,\"database\":{\"version\":2,\"identityHash\":\"h\",\"entities\":[]}}")
                .sql(NOTE + "INSERT INTO note VALUES ('a', 'new')");
        run(command + " --dry-run --start").exits(0);
        assertThat(phone.log()).isEmpty();
        assertNotPushed();

        run(command + " --serial " + serial()).exits(0).warns("pushed to");

        assertThat(appWouldRead(isDone)).containsExactly("1");
    }

    @ParameterizedTest
    @CsvSource({"new, 0", "old, 0", "bad, 1"})
    void startsTheAppHoweverTheRunEnds(String body, int status) {
        run("upsert DB note --set slug=a --start --set body=" + body)
                .exits(status)
                .warns("started " + APP);
        assertThat(phone.log()).last().asString().startsWith("am start");
        assertThat(phone.log()).filteredOn(line -> line.startsWith("am start")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            upsert DB note --set slug=a --typo           | 2
            upsert DB note --set slug                    | 2
            upsert DB note --set slug=a --undo taken     | 2
            upsert DB note --set slug=a --pragma typo=1  | 2
            upsert DB note --set slug=a --timeout -1     | 2
            upsert DB note --set slug=a --undo no/u      | 2
            upsert DB note --set slug=a --rejects no/r   | 2
            import-csv DB note missing.csv               | 4
            merge DB missing.db                          | 5
            query DB 'DELETE FROM note'                  | 2
            query DB 'SELECT 1; SELECT 2' --write        | 2
            keys-add DB note                             | 2
            upsert DB.typo note --set slug=a             | 7
            upsert DB.typo note --set slug=a --create --key slug | 7
            """)
    void stopsNothingForAMistakeInTheCommandLine(String command, int status) throws IOException {
        workspace.file("taken", "");
        run(command + " --start").exits(status);
        assertThat(phone.log()).isEmpty();
        assertNotPushed();
    }

    @Test
    void pushesNothingAfterAConflictOrWithoutAChange() throws IOException {
        run("upsert DB note --set slug=a --set body=bad --undo undo.jsonl")
                .exits(1)
                .prints("1 conflict");
        run("upsert DB note --set slug=a --set body=old").exits(0).warns("nothing was pushed");

        assertNotPushed();
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void pushesNothingAfterARollbackThatLeftBytesInFreePages() throws IOException {
        app.sql(
                NOTES,
                "PRAGMA journal_mode = DELETE; PRAGMA secure_delete = 0; CREATE TABLE big AS SELECT randomblob(500000); DROP TABLE big");
        workspace.file(
                "big.csv",
                IntStream.range(0, 300)
                        .mapToObj(row -> "s" + row + "," + "x".repeat(1000) + "\n")
                        .collect(joining("", "slug,body\n", "z,bad\n")));

        run("import-csv DB note big.csv --pragma cache_size=2").exits(1).warns("nothing was pushed");

        assertNotPushed();
    }

    @Test
    void pushesThePartThatWasCommitted() throws IOException {
        workspace.file("some.csv", "slug,body\na,new\nb,bad\n");
        run("import-csv DB note some.csv --on-conflict skip").exits(3).prints("1 updated", "1 conflict");
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
    }

    @Test
    void printsALongReportWhole() {
        workspace.file(
                "many.csv",
                IntStream.range(0, 3000).mapToObj(row -> "s" + row + "\n").collect(joining("", "slug\n", "")));
        assertThat(run("import-csv DB note many.csv --rows all --format jsonl")
                        .exits(0)
                        .jsonLines())
                .hasSize(3001);
    }

    @Test
    void takesTheWriteBackWithItsUndoFile() throws IOException {
        run(EDIT + " --undo undo.jsonl").exits(0);
        assertThat(filesIn(workspace.path(""))).containsExactly("undo.jsonl");

        run("apply DB undo.jsonl").exits(0);

        assertThat(appWouldRead(ROWS)).isEqualTo(OLD);
    }

    @Test
    void claimsNothingWhereverTheConnectionDrops() throws IOException {
        for (int call = 1; appWouldRead(ROWS).equals(OLD); call++) {
            phone.pullCableAt(call);
            Result lost = run(EDIT + " --undo undo.jsonl").exits(7).warns("connection to the device was lost");
            assertThat(lost.out()).isEmpty();
            assertThat(filesIn(workspace.path(""))).allMatch(name -> name.startsWith("notes.db.edited"));
        }
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
    }

    @ParameterizedTest
    @ValueSource(strings = {EDIT, "query DB 'UPDATE note SET body = char(110, 101, 119)' --write"})
    void keepsTheCopyWithTheCommandThatPushesIt(String command) throws IOException {
        workspace.file("notes.db.edited", "mine");
        phone.replace("cp", "echo 'No space left on device' >&2; exit 1");

        Result failed = run(command + " --format json --serial " + serial())
                .exits(7)
                .warns("device is full", "notes.db.edited-2", "--serial");

        assertThat(failed.out()).isEmpty();
        assertThat(workspace.read("notes.db.edited")).isEqualTo("mine");
        assertNotPushed();
        phone.replace("cp", "toybox cp \"$@\"");
        runAdvice(failed).exits(0).isSilent();
        assertThat(appWouldRead(ROWS)).isEqualTo(NEW);
    }

    @Test
    void refusesAnotherVersionUnlessForced() throws IOException {
        Result refused = run("pragma DB user_version=2").exits(7).warns("user_version is 2", "--force-push");
        assertThat(refused.out()).isEmpty();
        assertNotPushed();

        runAdvice(refused).exits(0);

        assertThat(appWouldRead("PRAGMA user_version")).containsExactly("2");
    }

    @Test
    void neverGivesUpWhatTheAppWroteMeanwhile() throws IOException {
        AtomicBoolean written = new AtomicBoolean();
        phone.beforeEachCall(() -> {
            // The second stop is that of the push.
            if (phone.log().size() == 2 && !written.getAndSet(true)) {
                app.sql(NOTES, "INSERT INTO note VALUES ('b', 'later')");
            }
        });

        run(EDIT + " --force-push").exits(7).warns("changed since the pull", "Run the command again");

        assertThat(appWouldRead(ROWS)).containsExactly("7|'a'|'old'", "8|'b'|'later'");
    }

    @Test
    void pushesNothingAfterAWarningUnderStrict() throws IOException {
        Result refused =
                run("pragma DB user_version=2 --force-push --strict").exits(1).warns("--allow forced");

        assertThat(refused.out()).isEmpty();
        assertNotPushed();
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void createsADatabaseOnlyWhenForced() {
        String create = "upsert DB.new note --set slug=a --create --key slug";
        run(create).exits(7).warns("has no database notes.db.new", "--force-push");

        run(create + " --force-push").exits(0);

        assertThat(app.rows(NOTES + ".new", "SELECT slug FROM note")).containsExactly("'a'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--start", "--force-push", "--root"})
    void takesDeviceOptionsOnlyForAWholeBatch(String option) {
        workspace.file("night.txt", "upsert note --set slug=b " + option);
        run("batch DB night.txt").exits(2).warns(option);
        assertThat(phone.log()).isEmpty();
    }

    private Result run(String command) {
        return workspace.run(command.replace("DB", ADDRESS));
    }

    private Result runAdvice(Result failed) {
        return workspace.run(
                failed.err().substring(failed.err().lastIndexOf("adb push")).strip());
    }

    private void assertNotPushed() throws IOException {
        assertThat(appWouldRead(ROWS)).isEqualTo(OLD);
        assertThat(filesIn(app.path("databases"))).noneMatch(name -> name.contains("rowkeep"));
    }
}
