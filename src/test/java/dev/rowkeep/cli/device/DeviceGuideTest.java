package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Transcript;
import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class DeviceGuideTest extends DeviceTest {
    @Test
    void runsTheGuide() throws IOException {
        app.sql(NOTES, """
                CREATE TABLE android_metadata(locale TEXT); INSERT INTO android_metadata VALUES ('en_US');
                CREATE TABLE memo(_id INTEGER PRIMARY KEY, slug TEXT NOT NULL UNIQUE, body TEXT);
                INSERT INTO memo VALUES (1, 'shopping', 'Milk');""");
        phone.replace("cmd", "echo " + APP + "/.MainActivity");

        Transcript.of(Path.of("docs/guide/device.md")).run(workspace);

        assertThat(appWouldRead("SELECT * FROM memo"))
                .as("after the push was taken back")
                .containsExactly("1|'shopping'|'Bread'");
    }
}
