package dev.rowkeep.output.report;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.ScratchFile;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The file of conflicting rows. It is written under a temporary name and then renamed, so that a failed run leaves the
 * previous run's file intact. Rows from an input with another header or dialect go to a numbered file beside it.
 */
public final class RejectsFile implements AutoCloseable {
    private final Path path;
    private final String name;
    private final RowSource source;
    private final boolean dryRun;
    private final List<Part> parts = new ArrayList<>();
    private final Map<Object, Writer> writersByFormat = new HashMap<>();

    /**
     * A file that holds rejected rows.
     *
     * @param arguments what to add to this run's arguments, so that the file reads as its rows did in this run
     * @param cautions sentences on what no argument can say
     */
    public record Saved(String name, List<String> arguments, List<String> cautions) {}

    /** @param inputs the files that the rows came from, with "" for an only file */
    private record Writer(Part part, RowSource.Rejects rows, Map<String, RejectsOptions.Symbols> inputs) {}

    /** The draft is the target itself for a device, a pipe or an open descriptor, which cannot be renamed onto. */
    private record Part(String name, Path target, Path draft, OutputStream out) {
        boolean isDirect() {
            return draft.equals(target);
        }
    }

    /** Fails at once if the file cannot be written. */
    public RejectsFile(Path path, String name, RowSource source, boolean dryRun) {
        this.path = path;
        this.name = name;
        this.source = source;
        this.dryRun = dryRun;
        try {
            open(path, name);
        } catch (IOException error) {
            throw Failure.usage(
                            FileErrors.cannotWrite(name, error),
                            "Give --rejects a file in a folder that you can write to.")
                    .causedBy(error);
        }
    }

    void add(Row row) {
        try {
            Object format = source.rejectsFormat(row.file());
            Writer writer = writersByFormat.get(format);
            if (writer == null) {
                Part first = parts.get(0);
                flush();
                Part part = writersByFormat.isEmpty() || first.isDirect() ? first : openNumbered();
                writer = new Writer(part, source.rejects(row.file(), part.out()), new LinkedHashMap<>());
                writersByFormat.put(format, writer);
            }
            writer.rows().add(row.original());
            writer.inputs()
                    .merge(
                            requireNonNullElse(row.file(), ""),
                            RejectsOptions.Symbols.in(row.original()),
                            RejectsOptions.Symbols::or);
        } catch (IOException error) {
            throw failure(error);
        }
    }

    /** Puts the rows so far in place, and returns the files that hold them. More rows may follow. */
    List<Saved> publish() {
        try {
            if (writersByFormat.isEmpty()) {
                if (!dryRun && !parts.get(0).isDirect()) {
                    Files.deleteIfExists(parts.get(0).target());
                }
                return List.of();
            }
            flush();
            for (Part part : parts) {
                if (!part.isDirect() && Files.exists(part.draft())) {
                    Files.move(
                            part.draft(),
                            part.target(),
                            StandardCopyOption.REPLACE_EXISTING,
                            StandardCopyOption.ATOMIC_MOVE);
                }
            }
            return parts.stream().map(this::describe).toList();
        } catch (IOException error) {
            throw failure(error);
        }
    }

    @Override
    public void close() {
        for (Part part : parts) {
            OutputStream out = part.out();
            try (out) {
                if (!part.isDirect()) {
                    Files.deleteIfExists(part.draft());
                }
            } catch (IOException harmless) {
                // publish() has flushed whatever matters, so a failure here cannot change how the run ended.
            }
        }
    }

    private Saved describe(Part part) {
        RejectsOptions options = new RejectsOptions();
        for (Writer writer : writersByFormat.values()) {
            if (writer.part().equals(part)) {
                writer.inputs()
                        .forEach((file, symbols) -> source.addDetected(file.isEmpty() ? null : file, symbols, options));
            }
        }
        return new Saved(part.name(), options.arguments(), options.cautions(part.name()));
    }

    private void flush() throws IOException {
        for (Writer writer : writersByFormat.values()) {
            writer.rows().flush();
        }
    }

    /** Opens bad.2.csv beside bad.csv, or the next free number: a file that the user did not name is never replaced. */
    private Part openNumbered() throws IOException {
        String fileName = String.valueOf(path.getFileName());
        int dot = fileName.lastIndexOf('.') > 0 ? fileName.lastIndexOf('.') : fileName.length();
        String folder = name.substring(0, Math.max(0, name.lastIndexOf(fileName)));
        for (int number = 2; ; number++) {
            String numbered = fileName.substring(0, dot) + "." + number + fileName.substring(dot);
            Path file = path.resolveSibling(numbered);
            if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                    && parts.stream().noneMatch(part -> part.target().equals(file))) {
                return open(file, folder + numbered);
            }
        }
    }

    private Part open(Path file, String shownName) throws IOException {
        PlainFiles.requireNotConnected(file);
        boolean isFile = Files.isRegularFile(file) && !file.startsWith("/dev/fd") && !file.startsWith("/proc");
        Path target = isFile ? file.toRealPath() : file;
        Path draft = isFile || !Files.exists(file) ? ScratchFile.draftOf(target) : target;
        OutputStream out = draft.equals(target)
                ? PlainFiles.newOutputStream(draft, StandardOpenOption.APPEND)
                : PlainFiles.newOutputStream(draft);
        Part part = new Part(shownName, target, draft, new BufferedOutputStream(out));
        parts.add(part);
        return part;
    }

    private Failure failure(IOException error) {
        return Failure.database(
                        FileErrors.cannotWrite(name, error), "Free some space there, or give --rejects another place.")
                .causedBy(error);
    }
}
