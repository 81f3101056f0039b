package dev.rowkeep.robolectric;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The simulated device's files, opened by the SQLite and ICU of Android 11, whose order of Han characters is not ours. */
class PushOnAndroidTest extends DeviceTest {
    @Test
    void anotherIcuRebuildsTheIndexAfterAPush(@TempDir Path scratch) throws IOException {
        phone.apiLevel(30);
        List<String> han = IntStream.range(0, 3000)
                .mapToObj(i -> Character.toString(0x4E00 + 7 * i))
                .toList();
        String[] check = {"PRAGMA integrity_check", "SELECT count(*) FROM person", "SELECT * FROM android_metadata"};
        try (AndroidProcess android = new AndroidProcess(30, "zh_CN", scratch)) {
            android.run(
                    app.path(NOTES),
                    "CREATE TABLE person(name COLLATE LOCALIZED)",
                    "CREATE INDEX by_name ON person(name)");
            workspace.run("adb pull " + APP + " notes.db t.db").exits(0);
            workspace
                    .run(List.of("query", "t.db", WritesOnAndroidTest.insert(han), "--write"))
                    .exits(0)
                    .warns("order of Android 15");

            workspace.run("adb push " + APP + " notes.db t.db").exits(0);

            assertThat(android.run(app.path(NOTES), check)).containsExactly("ok", "3000", "zh_CN");
            assertThat(android.run(workspace.path("t.db"), check))
                    .as("the file before the push")
                    .doesNotContain("ok");
        }
    }
}
