package dev.rowkeep.device.adb;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AdbLocatorTest {
    @Test
    void prefersThePathAndThenTheSdk() throws IOException {
        Map<String, String> environment = Map.of("PATH", "/empty::/bin", "ANDROID_HOME", "/sdk", "HOME", "/home");
        try (FileSystem files = Jimfs.newFileSystem(Configuration.unix())) {
            for (String place : List.of("/home/Android/Sdk/platform-tools", "/sdk/platform-tools", "/bin")) {
                Path adb = Files.createFile(
                        Files.createDirectories(files.getPath(place)).resolve("adb"));
                assertThat(Adb.locate(environment, files)).isEqualTo(adb);
            }
        }
    }

    @Test
    void knowsWhereWindowsKeepsTheSdk() throws IOException {
        try (FileSystem files = Jimfs.newFileSystem(Configuration.windows())) {
            Path tools = Files.createDirectories(files.getPath("C:\\Local\\Android\\Sdk\\platform-tools"));
            Path adb = Files.createFile(tools.resolve("adb.exe"));
            assertThat(Adb.locate(Map.of("Path", "C:\\a;C:\\b?", "LOCALAPPDATA", "C:\\Local"), files))
                    .isEqualTo(adb);
        }
    }
}
