package dev.rowkeep.cli.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class FilePatternsTest {
    @Test
    void expandsPatternsInOrderAndLeavesOtherArguments() throws IOException {
        try (FileSystem disk = Jimfs.newFileSystem(Configuration.windows())) {
            Path here = disk.getPath("C:\\work");
            Path folder =
                    Files.createDirectories(here.resolve("in\\folder.csv")).getParent();
            for (String name : List.of("B.CSV", "a.csv", "[1].csv", "~$a.csv", ".a.csv", "a.csvx")) {
                Files.createFile(folder.resolve(name));
            }
            assertThat(FilePatterns.expand(List.of("-", "in\\*.csv", "in/[?].csv", "adb:a.b/*"), here))
                    .containsExactly("-", "in\\[1].csv", "in\\a.csv", "in\\B.CSV", "in/[1].csv", "adb:a.b/*");
            assertThatThrownBy(() -> FilePatterns.expand(List.of("*.tsv"), here))
                    .hasMessage("no file matches *.tsv");
            assertThatThrownBy(() -> FilePatterns.expand(List.of("*\\*.csv"), here))
                    .hasMessageContaining("not a valid pattern");
        }
    }
}
