package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.android.AdbDaemon;
import dev.rowkeep.testing.android.DeviceTest;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionTest extends DeviceTest {
    private static final String LIST = "adb list " + APP;

    @Test
    void listsDevices() {
        workspace.run("adb devices").exits(0).isSilent().prints(serial(), "device", "Sim_Phone");
        workspace.run("adb devices --format json").hasJson("[{'serial': '" + serial() + "', 'state': 'device'}]");
    }

    @Test
    void findsAdbMissing() {
        workspace.environment("PATH", "").run(LIST).exits(7).warns("adb was not found", "--adb");
        workspace.run(LIST + " --adb nowhere").exits(7).warns("nowhere is not a program");
    }

    @Test
    void saysThatNoDeviceIsConnected() {
        workspace.file("adb", "#!/bin/sh\nprintf 'List of devices attached\\n\\n'\n");
        assertThat(workspace.path("adb").toFile().setExecutable(true)).isTrue();
        workspace.run(LIST + " --adb adb").exits(7).warns("no device is connected", "USB debugging");
        workspace.run("adb devices --adb adb --format json").exits(0).hasJson("[]");
    }

    @Test
    void asksWhichOfSeveralDevicesIsMeant() throws IOException {
        try (AdbDaemon other = connectAnother(AdbDaemon.Kind.UNAUTHORIZED)) {
            workspace.run(LIST).exits(7).warns("more than one device", serial(), other.serial(), "--serial");
            workspace.run(LIST + " --serial " + other.serial()).exits(7).warns("unauthorized", "Allow USB debugging");
            workspace.run(LIST + " --serial typo").exits(7).warns("device typo not found", serial());
            workspace.environment("ANDROID_SERIAL", serial()).run(LIST).exits(0);
        }
    }

    @Test
    void refusesAndroid6() throws IOException {
        try (AdbDaemon old = connectAnother(AdbDaemon.Kind.ANCIENT)) {
            workspace.run(LIST + " --serial " + old.serial()).exits(7).warns("Android 7 or later");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 34})
    void explainsWhyRunAsRefused(int apiLevel) {
        phone.apiLevel(apiLevel);
        phone.install("com.example.release", 0);
        workspace
                .run("adb list com.example.typo")
                .exits(7)
                .warns("unknown package com.example.typo", "pm list packages");
        workspace.run("adb list com.example.release").exits(7).warns("com.example.release is not debuggable", "--root");
    }

    @Test
    void explainsTroubleWithRoot() {
        workspace.run(LIST + " --root").exits(7).warns("cannot become root");
        phone.root("aosp");
        workspace.run("adb list com.example.typo --root").exits(7).warns("unknown package com.example.typo");
    }

    @Test
    void givesUpOnASilentDevice() {
        CompletableFuture<Boolean> over = new CompletableFuture<>();
        phone.beforeEachCall(over::join);
        Result result = workspace.run(LIST + " --device-timeout 0.3");
        over.complete(true);
        result.exits(7).warns("no answer for 0.3 s", "--device-timeout");
    }

    @Test
    void refusesArgumentsThatNameNoDatabase() {
        workspace.run("adb list 'a;reboot'").exits(2).warns("not a package name");
        workspace.run("adb pull " + APP + " ../other/x.db").exits(2).warns("outside the folders");
        workspace.run("adb pull " + APP + " /data/system/x.db --root").exits(2).warns("outside the folders");
        workspace.run(LIST + " --user -1").exits(2).warns("--user");
    }

    @Test
    void listsDatabasesByTheirHeader() throws Exception {
        runAppAndKillIt("PRAGMA journal_mode = WAL; CREATE TABLE t(a)");
        app.file("databases/fake.db", "not a database")
                .file("app_webview/x", "")
                .sql("app_webview/Web Data", "CREATE TABLE t(a)");
        app.sql("top", "CREATE TABLE t(a)");
        phone.folder("data/user_de/0/" + APP).sql("databases/boot.db", "CREATE TABLE t(a)");

        List<JsonNode> listed =
                workspace.run(LIST + " --format jsonl").exits(0).isSilent().jsonLines();

        assertThat(listed)
                .extracting(database -> database.get("name").asText())
                .containsExactly(
                        "./top", "/data/user_de/0/" + APP + "/databases/boot.db", "app_webview/Web Data", "notes.db");
        assertThat(listed.get(3).get("wal_bytes").asLong()).isEqualTo(Files.size(app.path(NOTES + "-wal")));
        for (JsonNode database : listed) {
            workspace
                    .run(List.of("adb", "pull", APP, database.get("path").asText()))
                    .exits(0);
        }
    }
}
