package dev.rowkeep.sqlite.file;

import dev.rowkeep.failure.FileErrors;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A private temporary file, for data that must not grow in memory. */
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
}
