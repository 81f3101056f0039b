package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.android.DeviceTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AddressTest extends DeviceTest {
    private static final String ADDRESS = "adb:" + APP + "/notes.db";

    @BeforeEach
    void leaveRowsInTheWal() throws Exception {
        runAppAndKillIt(
                "PRAGMA journal_mode = WAL; CREATE TABLE note(slug TEXT PRIMARY KEY NOT NULL, body); INSERT INTO note VALUES ('a', 'b')");
    }

    @Test
    void readsAFreshCopy() {
        workspace
                .run("query " + ADDRESS + " 'SELECT * FROM note' --format json --serial " + serial())
                .exits(0)
                .isSilent()
                .hasJson("[{'slug': 'a', 'body': 'b'}]");
        workspace.run("inspect " + ADDRESS).exits(0).prints(ADDRESS, "note");
        workspace.run("keys-check " + ADDRESS).exits(0);
        workspace.run("pragma " + ADDRESS + " journal_mode").exits(0).prints("wal");
        assertThat(workspace.path("")).isEmptyDirectory();
    }

    @Test
    void comparesTheDeviceWithAFile() {
        workspace.sql("CREATE TABLE note(slug TEXT PRIMARY KEY NOT NULL, body); INSERT INTO note VALUES ('a', 'old')");
        workspace
                .run("diff t.db " + ADDRESS + " --format json")
                .exits(1)
                .hasJson("{'tables': [{'name': 'note', 'updated': 1}]}");
        workspace.run("diff " + ADDRESS + " " + ADDRESS).exits(0);
    }

    @Test
    void explainsABadAddress() {
        workspace.run("inspect adb:/notes.db").exits(2).warns("not a package name");
        workspace.run("inspect adb:" + APP + "/typo.db").exits(7).warns("no database typo.db", "notes.db");
    }

    @Test
    void exportsFromTheDevice() {
        workspace.run("export " + ADDRESS + " note.csv --serial " + serial()).exits(0);
        assertThat(workspace.read("note.csv").lines()).containsExactly("slug,body", "a,b");
        assertThat(phone.log()).isEmpty();
    }

    @Test
    void writesFixesForTheFileThatAPullWouldMake() {
        app.sql(NOTES, "CREATE TABLE loose(a)");
        workspace.run("keys-check adb:" + APP).exits(0).prints("rowkeep inspect notes.db loose");
    }
}
