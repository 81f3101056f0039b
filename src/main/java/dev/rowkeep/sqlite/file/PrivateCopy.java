package dev.rowkeep.sqlite.file;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A database and its logs in a temporary folder, where SQLite may recover it without touching the original. */
public final class PrivateCopy implements AutoCloseable {
    private final ScratchFolder folder = ScratchFile.call(ScratchFolder::temporary);

    private PrivateCopy() {}

    public static PrivateCopy of(Path original, String name) {
        List<FileState> before = states(original);
        PrivateCopy copy = new PrivateCopy();
        try {
            copy.fillFrom(original, name);
            if (!before.equals(states(original))) {
                throw new Failure(
                        Failure.Kind.LOCKED,
                        name + " changed while it was being read",
                        "Another program is writing to it. Try again.");
            }
            return copy;
        } catch (Failure failure) {
            copy.close();
            throw failure;
        }
    }

    public Path file() {
        return folder.resolve("copy.db");
    }

    @Override
    public void close() {
        folder.close();
    }

    private static List<FileState> states(Path database) {
        return Stream.of(database, SideFile.WAL.beside(database), SideFile.JOURNAL.beside(database))
                .map(FileState::of)
                .toList();
    }

    private void fillFrom(Path original, String name) {
        copy(original, file(), name);
        for (SideFile log : List.of(SideFile.WAL, SideFile.JOURNAL)) {
            if (log.existsBeside(original)) {
                copy(log.beside(original), log.beside(file()), name + log.suffix());
            }
        }
    }

    /** Copies the bytes alone, since the copy must be writable even if the original is not. */
    private static void copy(Path from, Path to, String name) {
        DatabaseFile.requireReadable(from, name);
        try (InputStream in = PlainFiles.newInputStream(from);
                OutputStream out = PlainFiles.newOutputStream(to)) {
            in.transferTo(out);
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }
}
