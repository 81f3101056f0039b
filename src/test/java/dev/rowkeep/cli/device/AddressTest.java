package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Main;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
        workspace.run("inspect " + ADDRESS).exits(0).says(ADDRESS, "note");
        workspace.run("keys-check " + ADDRESS).exits(0);
        workspace.run("pragma " + ADDRESS + " journal_mode").exits(0).says("wal");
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "upsert DB note --set slug=c",
                "upsert DB note --set slug=c --create",
                "query DB 'DELETE FROM note' --write",
                "pragma DB user_version=2"
            })
    void refusesToWrite(String command) throws IOException {
        workspace.run(command.replace("DB", ADDRESS)).exits(2).says("can only be read", "rowkeep adb pull");
        assertThat(appWouldRead("SELECT * FROM note")).containsExactly("'a'|'b'");
    }

    @Test
    void offersTheDeviceOptionsOnlyToCommandsThatRead() {
        workspace.run("inspect --help").says("--serial");
        assertThat(workspace.run("upsert --help").out()).doesNotContain("--serial");
    }

    @Test
    void explainsABadAddress() {
        workspace.run("inspect adb:/notes.db").exits(2).warns("not a package name");
        workspace.run("inspect adb:" + APP + "/typo.db").exits(7).says("no database typo.db", "notes.db");
    }

    @Test
    void runsTheExampleScript() throws Exception {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        workspace.file(
                "rowkeep",
                "#!/bin/sh\nexec '" + java + "' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC " + Main.class.getName()
                        + " \"$@\"\n");
        assertThat(workspace.path("rowkeep").toFile().setExecutable(true)).isTrue();
        ProcessBuilder script = new ProcessBuilder(
                "examples/android/import-on-device", APP, "notes.db", "note", "examples/android/notes.csv");
        script.environment().clear();
        script.environment().putAll(adbEnvironment());
        script.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        script.environment().put("ROWKEEP", workspace.path("rowkeep").toString());

        int status = script.redirectErrorStream(true)
                .redirectOutput(workspace.path("output").toFile())
                .start()
                .waitFor();

        new Result(status, workspace.read("output"), "").exits(0).says("2 inserted", "Pushed");
        assertThat(appWouldRead("SELECT slug FROM note ORDER BY rowid"))
                .containsExactly("'a'", "'shopping'", "'reading'");
    }
}
