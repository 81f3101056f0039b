package dev.rowkeep.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty workspace. */
public abstract class CommandLineTest {
    protected Workspace workspace;

    @BeforeEach
    final void createWorkspace(@TempDir Path folder) {
        workspace = new Workspace(folder);
    }

    /** JUnit would remove them too, but warn of each. */
    @AfterEach
    final void removeLinks() throws IOException {
        try (Stream<Path> files = Files.walk(workspace.path(""))) {
            for (Path link : files.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }
}
