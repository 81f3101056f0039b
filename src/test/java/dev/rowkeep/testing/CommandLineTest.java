package dev.rowkeep.testing;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty workspace. */
public abstract class CommandLineTest {
    protected Workspace workspace;

    @BeforeEach
    final void createWorkspace(@TempDir Path folder) {
        workspace = new Workspace(folder);
    }
}
