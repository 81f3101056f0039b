package dev.rowkeep.sqlite.file;

import dev.rowkeep.failure.FileErrors;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Temporary files: for data that must not grow in memory, and for output that is not whole yet. */
public final class ScratchFile {
    public interface Work {
        void run() throws IOException;
    }

    public interface WorkWithResult<T> {
        T run() throws IOException;
    }

    private ScratchFile() {}

    /** Does some work on temporary files, and turns its exception into the failure that names their folder. */
    public static <T> T call(WorkWithResult<T> work) {
        try {
            return work.run();
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    public static void run(Work work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /** On Unix the file loses its name at once, so that not even a kill leaves it behind. */
    public static FileChannel open(String suffix) throws IOException {
        return FileChannel.open(
                Files.createTempFile("rowkeep-", suffix),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    public static long freeBytes() {
        return new File(System.getProperty("java.io.tmpdir")).getUsableSpace();
    }

    /** The file in which output is written first. It is beside the target, so that the rename is atomic. Ctrl-C removes it. */
    public static Path draftOf(Path target) {
        Path draft = target.resolveSibling(
                "." + target.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        if (draft.getFileSystem().equals(FileSystems.getDefault())) {
            draft.toFile().deleteOnExit();
        }
        return draft;
    }
}
