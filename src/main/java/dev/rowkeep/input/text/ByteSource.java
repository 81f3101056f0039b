package dev.rowkeep.input.text;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A file, a pipe or the chosen member of a ZIP archive, before it is known to be text or a workbook. */
public final class ByteSource implements AutoCloseable {
    private final String name;
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private final List<String> findings = new ArrayList<>();
    private final boolean stream;
    private Supplier<ByteStream> content;
    private @Nullable ZipArchive workbook;

    private ByteSource(String name, Bytes bytes) {
        this.name = name;
        resources.push(bytes);
        stream = bytes instanceof SpooledBytes;
        content = bytes::open;
    }

    /** Opens a file or a named pipe. */
    public static ByteSource of(Path path, String name, @Nullable String member) {
        if (Files.isDirectory(path)) {
            throw Failure.input(name + " is a folder", "Name a file in it.");
        }
        try {
            return open(
                    name,
                    Files.isRegularFile(path)
                            ? new FileBytes(path, name)
                            : new SpooledBytes(PlainFiles.newInputStream(path)),
                    member);
        } catch (IOException error) {
            throw TextSource.unreadable(name, error);
        }
    }

    public static ByteSource of(InputStream pipe, String name, @Nullable String member) {
        return open(name, new SpooledBytes(pipe), member);
    }

    private static ByteSource open(String name, Bytes bytes, @Nullable String member) {
        ByteSource source = new ByteSource(name, bytes);
        try {
            source.unpack(bytes, member);
            return source;
        } catch (IOException | Failure error) {
            source.close();
            throw error instanceof Failure failure ? failure : TextSource.unreadable(name, (IOException) error);
        }
    }

    public String name() {
        return name;
    }

    /** Whether bytes may arrive slowly, as from a pipe. */
    public boolean isStream() {
        return stream;
    }

    /** Prints one note with all that has been detected since the last, ending in the caller's own findings. */
    public void announce(List<String> further, Notices notices) {
        findings.addAll(further);
        if (!findings.isEmpty()) {
            notices.note(name + ": detected " + String.join(", ", findings));
        }
        findings.clear();
    }

    /** Adds the regular file that the bytes come from, if there is one. */
    public void addTo(InputFiles files) {
        if (resources.getLast() instanceof FileBytes file) {
            files.add(file);
        }
    }

    /** The parts of the workbook, if this is one. */
    public Optional<ZipArchive> findWorkbook() {
        return Optional.ofNullable(workbook);
    }

    @Override
    public void close() {
        for (AutoCloseable resource : resources) {
            try {
                resource.close();
            } catch (Exception harmless) {
                // Nothing was written that anyone will read again.
            }
        }
    }

    /** Keeps a phrase for {@link #announce}. */
    void addFinding(String finding) {
        findings.add(finding);
    }

    /** Starts a pass over the bytes. */
    ByteStream open() {
        return content.get();
    }

    private void unpack(Bytes bytes, @Nullable String wanted) throws IOException {
        ZipArchive archive = FileSignature.read(open()).isZip() ? openArchive(bytes) : null;
        if (archive == null || archive.isWorkbook()) {
            if (wanted != null) {
                throw Failure.usage(
                        "--member is for a ZIP archive, and " + name + " is "
                                + (archive == null ? "none" : "a workbook"),
                        archive == null ? "Leave the option out." : "Choose a sheet with --sheet.");
            }
            workbook = archive;
            return;
        }
        String chosen = archive.choose(wanted);
        addFinding(chosen + " in a ZIP archive");
        content = () -> archive.open(chosen);
        if (FileSignature.read(open()).isZip()) {
            Bytes copy = new SpooledBytes(open());
            resources.push(copy);
            ZipArchive inner = openArchive(copy);
            if (!inner.isWorkbook()) {
                throw Failure.input(chosen + " in " + name + " is a ZIP archive itself", "Unpack it first.");
            }
            workbook = inner;
        }
    }

    private ZipArchive openArchive(Bytes bytes) {
        ZipArchive archive = new ZipArchive(name, bytes);
        resources.push(archive);
        return archive;
    }
}
