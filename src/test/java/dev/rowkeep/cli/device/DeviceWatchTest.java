package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.RunningWatch;
import dev.rowkeep.testing.android.DeviceTest;
import dev.rowkeep.testing.android.SimulatedProvider.Quirk;
import java.sql.Connection;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceWatchTest extends DeviceTest {
    private static final String OPTIONS = " --format jsonl --interval 0.02";
    private static final String WATCH = "watch adb:" + APP + "/notes.db" + OPTIONS;
    private static final String URI = "content://notes/note";
    private static final String CONTENT_WATCH = "content watch " + URI + OPTIONS;

    @ParameterizedTest
    @ValueSource(strings = {"WAL", "TRUNCATE"})
    void showsWhatARunningAppCommits(String journalMode) throws Exception {
        try (Connection connection = app.connect(NOTES);
                java.sql.Statement running = connection.createStatement()) {
            running.executeUpdate(
                    "PRAGMA journal_mode = " + journalMode + "; CREATE TABLE note(id INTEGER PRIMARY KEY, body)");
            try (RunningWatch watch = new RunningWatch(workspace, WATCH)) {
                assertThat(watch.firstLine()).contains("adb:com.example.notes/notes.db");
                running.executeUpdate("INSERT INTO note VALUES (1, 'a')");
                watch.sees("{'table': 'note', 'outcome': 'inserted', 'values': {'body': 'a'}}");
                running.executeUpdate("UPDATE note SET body = 'b'");
                watch.sees("{'outcome': 'updated', 'changes': {'body': {'from': 'a', 'to': 'b'}}}");
            }
        }
        assertThat(phone.log()).as("calls of am").isEmpty();
    }

    @Test
    void copiesOnlyAfterAChangeEvenWhereSizeAndTimeStay() throws Exception {
        app.sql(NOTES, "CREATE TABLE note(body); INSERT INTO note VALUES ('a')");
        phone.replace("stat", "echo 1 8192 today");
        phone.replace("cat", "echo copied >>\"$PHONE/log\"; toybox cat");
        try (RunningWatch watch = new RunningWatch(workspace, WATCH)) {
            CountDownLatch looks = new CountDownLatch(4);
            phone.beforeEachCall(looks::countDown);
            assertThat(looks.await(1, TimeUnit.MINUTES)).isTrue();
            assertThat(phone.log()).containsExactly("copied");
            app.sql(NOTES, "UPDATE note SET body = 'b'");
            watch.sees("{'outcome': 'updated'}");
        }
    }

    @Test
    void catchesUpAfterTheCableWasPulled() {
        app.sql(NOTES, "CREATE TABLE note(body)");
        try (RunningWatch watch = new RunningWatch(workspace, WATCH)) {
            phone.pullCableAt(0);
            assertThat(watch.nextErrorLine()).contains("connection to the device was lost", "still watching");
            app.sql(NOTES, "INSERT INTO note VALUES ('meanwhile')");
            phone.plugIn();
            watch.sees("{'outcome': 'inserted', 'values': {'body': 'meanwhile'}}");
            assertThat(watch.nextErrorLine()).contains("can be read again");
        }
    }

    @Test
    void followsAProviderFromItsFirstRowToItsLast() {
        phone.provider().sql("CREATE TABLE note(_id INTEGER PRIMARY KEY, slug, body)");
        try (RunningWatch watch = new RunningWatch(workspace, CONTENT_WATCH + " --key slug")) {
            assertThat(watch.firstLine()).contains(URI);
            phone.provider().sql("INSERT INTO note VALUES (7, 'a', 'x, body=y')");
            watch.sees("{'table': '" + URI + "', 'outcome': 'inserted', 'rowid': 7, 'uri': '" + URI
                    + "/7', 'key': {'slug': 'a'}, 'values': {'body': 'x, body=y'}}");
            phone.provider().sql("UPDATE note SET body = 1.5");
            watch.sees("{'outcome': 'updated', 'rowid': 7, 'changes': {'body': {'from': 'x, body=y', 'to': 1.5}}}");
            phone.provider().sql("DELETE FROM note");
            watch.sees("{'outcome': 'deleted', 'rowid': 7, 'values': {'slug': 'a', 'body': 1.5}}");
        }
    }

    @Test
    void watchesChosenRowsAndColumnsOfAProviderWithoutIds() {
        phone.provider()
                .sql("CREATE TABLE note(name, value, noise); INSERT INTO note VALUES ('a', 1, 0), ('b', 2, 0)")
                .add(Quirk.STRICT);
        RunningWatch watch =
                new RunningWatch(workspace, CONTENT_WATCH + " --key name --select value --where 'value > 1' --count 1");
        phone.provider().sql("UPDATE note SET noise = 1, value = iif(name = 'a', 0, 3)");
        watch.finish()
                .exits(0)
                .isSilent()
                .hasJson("{'rowid': null, 'key': {'name': 'b'}, 'changes': {'value': {'to': 3}}}");
    }

    @Test
    void refusesWhatCannotBeWatched() {
        phone.provider().sql("CREATE TABLE note(slug); INSERT INTO note VALUES ('a'), ('a')");
        workspace.run(CONTENT_WATCH).exits(2).warns("no column _id", "slug");
        workspace.run(CONTENT_WATCH + " --key slug").exits(2).warns("several rows with the key 'a'");
        workspace.run(WATCH).exits(7).warns("has no database notes.db");
    }
}
