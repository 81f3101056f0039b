package dev.rowkeep.output.report;

import java.nio.file.FileSystems;
import java.nio.file.Path;

/** Names the file in which output is written before it is renamed into place. */
public final class Drafts {
    private Drafts() {}

    /** The draft is in the target's folder, so that the rename is atomic. Ctrl-C removes it. */
    public static Path beside(Path target) {
        Path draft = target.resolveSibling(
                "." + target.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        if (draft.getFileSystem().equals(FileSystems.getDefault())) {
            draft.toFile().deleteOnExit();
        }
        return draft;
    }
}
