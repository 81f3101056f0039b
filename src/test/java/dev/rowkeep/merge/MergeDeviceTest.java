package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.android.DeviceTest;
import org.junit.jupiter.api.Test;

class MergeDeviceTest extends DeviceTest {
    @Test
    void mergesFromTheDeviceAndBackIntoIt() throws Exception {
        String schema = "CREATE TABLE note(id INTEGER PRIMARY KEY, slug UNIQUE);";
        String address = "adb:" + APP + "/notes.db";
        runAppAndKillIt("PRAGMA journal_mode = WAL;" + schema + "INSERT INTO note VALUES (1, 'theirs')");
        workspace.sql(schema + "INSERT INTO note VALUES (1, 'ours')");

        workspace.run("merge t.db " + address + " --serial " + serial()).exits(0);

        assertThat(workspace.rows("SELECT * FROM note ORDER BY id")).containsExactly("1|'ours'", "2|'theirs'");
        workspace.run("merge " + address + " t.db").exits(0);
        assertThat(appWouldRead("SELECT * FROM note ORDER BY id")).containsExactly("1|'theirs'", "2|'ours'");
    }
}
