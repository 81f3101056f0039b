package dev.rowkeep.output.export;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.ScratchFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.function.Function;

/** A file that appears only once it is whole, and replaces another only if asked to. */
public final class ExportFile {
    private final Path path;
    private final String name;
    private final boolean overwrite;

    /** Fails at once if the file is in the way. */
    public ExportFile(Path path, String name, boolean overwrite) {
        this.path = path;
        this.name = name;
        this.overwrite = overwrite;
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw Failure.usage(name + " is a folder, a pipe or a device", "Name a file.");
        }
        if (!overwrite && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw exists();
        }
        PlainFiles.requireNotHeldOpen(path, name);
    }

    /** The function prints the content to a console of its own, as a command would to stdout. */
    public <T> T write(Function<Console, T> content) {
        PlainFiles.requireNotConnected(path);
        try {
            Path target = Files.exists(path) ? path.toRealPath() : path;
            try (ScratchFolder folder = ScratchFolder.beside(target)) {
                Path draft = folder.resolve("draft");
                T result = writeDraft(draft, content);
                putInPlace(draft, target);
                return result;
            }
        } catch (FileAlreadyExistsException error) {
            throw exists().causedBy(error);
        } catch (IOException error) {
            throw Failure.database(
                            "cannot write " + name + ": " + FileErrors.describe(error),
                            "Check that its folder exists, may be written to, and has free space.")
                    .causedBy(error);
        }
    }

    private static <T> T writeDraft(Path draft, Function<Console, T> content) throws IOException {
        try (FileChannel file = PlainFiles.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            Console console =
                    new Console(Channels.newOutputStream(file), OutputStream.nullOutputStream(), Terminal.NONE);
            T result = content.apply(console);
            console.flush();
            if (console.isBroken()) {
                throw console.findWriteError().orElseThrow();
            }
            file.force(false);
            return result;
        }
    }

    private void putInPlace(Path draft, Path target) throws IOException {
        if (!overwrite) {
            Files.move(draft, target);
            return;
        }
        PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (old != null && Files.exists(target)) {
            Files.setPosixFilePermissions(draft, old.readAttributes().permissions()); // A private file stays so.
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }

    private Failure exists() {
        return Failure.usage(name + " exists", "Add --overwrite to replace it, or choose another name.");
    }
}
