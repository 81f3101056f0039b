package dev.rowkeep.alter;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScriptFolderTest {
    @Test
    void ordersScriptsByNumberInAWindowsFolder() throws IOException {
        try (FileSystem files = Jimfs.newFileSystem(Configuration.windows())) {
            Path folder = Files.createDirectories(files.getPath("C:\\app\\migrations"));
            for (String name : List.of("10-b.UP.SQL", "9.up.sql", "9.down.sql", "010 b.down.sql", "README.md")) {
                Files.writeString(folder.resolve(name), "");
            }
            ByteArrayOutputStream remarks = new ByteArrayOutputStream();

            ScriptFolder scripts =
                    ScriptFolder.read(folder, "migrations", new Console(remarks, remarks, Terminal.NONE));

            assertThat(scripts.scriptsToRun(8, 10)).extracting(Script::name).containsExactly("9.up.sql", "10-b.UP.SQL");
            assertThat(scripts.scriptsToRun(10, 8))
                    .extracting(Script::name)
                    .containsExactly("010 b.down.sql", "9.down.sql");
            assertThat(remarks.size()).isZero();
        }
    }
}
