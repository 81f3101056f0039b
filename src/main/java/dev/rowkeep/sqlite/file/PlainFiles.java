package dev.rowkeep.sqlite.file;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.OperatingSystem;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The only way in which rowkeep opens a named file outside SQLite.
 *
 * <p>Closing any handle on a file drops all of the process's POSIX locks on it, and a second writer can then corrupt a
 * database. So a file is never open both ways at once: whichever comes second is refused, under any name or link. See
 * https://sqlite.org/howtocorrupt.html#posix_close_bug.
 */
public final class PlainFiles {
    private record Handle(Path file, FileChannel channel) {}

    /** A database's path, once for each connection to it. */
    private static final List<Path> CONNECTED = new ArrayList<>();

    private static final List<Handle> HANDLES = new ArrayList<>();

    /** Handles on connected databases, which stay open until the last connection to their file has closed. */
    private static final List<Handle> KEPT = new ArrayList<>();

    private PlainFiles() {}

    /** Like {@link FileChannel#open}: without options, for reading. */
    public static FileChannel open(Path file, OpenOption... options) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            return FileChannel.open(file, options); // Opening a pipe may block, so it must not hold the monitor.
        }
        synchronized (PlainFiles.class) {
            requireNotConnected(file);
            HANDLES.removeIf(handle -> !handle.channel().isOpen());
            FileChannel channel = FileChannel.open(file, options);
            HANDLES.add(new Handle(file, channel));
            return channel;
        }
    }

    public static InputStream newInputStream(Path file) throws IOException {
        return Channels.newInputStream(open(file));
    }

    /** Like {@link Files#newOutputStream}: without options, it creates or empties the file. */
    public static OutputStream newOutputStream(Path file, OpenOption... options) throws IOException {
        OpenOption[] writing = Stream.concat(
                        Stream.of(StandardOpenOption.WRITE),
                        options.length == 0
                                ? Stream.of(StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING)
                                : Stream.of(options))
                .toArray(OpenOption[]::new);
        return Channels.newOutputStream(open(file, writing));
    }

    public static byte[] readAllBytes(Path file) throws IOException {
        try (InputStream in = newInputStream(file)) {
            return in.readAllBytes();
        }
    }

    /** Fails if the file is a connected database or its side file. Call it before replacing or deleting a file. */
    public static synchronized void requireNotConnected(Path file) {
        if (isConnected(file)) {
            throw usedTwice(file);
        }
    }

    /** On Windows this goes by the read-only attribute, since Java's full check may refuse a writable network share. */
    public static boolean isWritable(Path file) {
        return OperatingSystem.IS_WINDOWS ? file.toFile().canWrite() : Files.isWritable(file);
    }

    /** Fails if Windows would not let the file be replaced or deleted. Call it before the work whose result goes there. */
    public static void requireNotHeldOpen(Path file, String name) {
        // Renaming a file to itself changes nothing, and needs the same access.
        if (OperatingSystem.IS_WINDOWS
                && Files.isRegularFile(file)
                && isWritable(file)
                && !file.toFile().renameTo(file.toFile())) {
            throw Failure.usage(
                    "cannot replace " + name + ", because another program has it open",
                    "Close it there, or name another file.");
        }
    }

    /**
     * Announces a connection that is about to be made.
     *
     * @return what to run once that connection is closed
     */
    public static synchronized Runnable reserveForConnection(Path database) {
        for (Handle handle : HANDLES) {
            if (handle.channel().isOpen() && belongsTo(handle.file(), database)) {
                throw usedTwice(handle.file());
            }
        }
        CONNECTED.add(database);
        return () -> release(database);
    }

    /** The first bytes of a file, which may be a connected database. */
    public static synchronized byte[] readStart(Path file, int length) throws IOException {
        FileChannel channel = FileChannel.open(file);
        KEPT.add(new Handle(file, channel));
        try {
            return Channels.newInputStream(channel).readNBytes(length);
        } finally {
            closeUnneeded();
        }
    }

    private static synchronized void release(Path database) {
        CONNECTED.remove(database);
        closeUnneeded();
    }

    private static void closeUnneeded() {
        for (Handle handle : List.copyOf(KEPT)) {
            if (!isConnected(handle.file())) {
                KEPT.remove(handle);
                try {
                    handle.channel().close();
                } catch (IOException harmless) {
                    // Nothing was written through it.
                }
            }
        }
    }

    private static boolean isConnected(Path file) {
        for (Path database : CONNECTED) {
            if (belongsTo(file, database)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the file is the database or one of its side files, which need not exist yet. */
    public static boolean belongsTo(Path file, Path database) {
        Path real = realPath(database);
        for (SideFile side : SideFile.values()) {
            if (isSame(file, side.beside(real))) {
                return true;
            }
        }
        return isSame(file, real);
    }

    /** Whether two paths lead to one file, or would once it is created. */
    public static boolean isSame(Path one, Path other) {
        try {
            return realPath(one).equals(realPath(other)) || Files.isSameFile(one, other);
        } catch (IOException missing) {
            return false;
        }
    }

    /** Follows links as far as the path exists. */
    static Path realPath(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException missing) {
            Path parent = path.toAbsolutePath().getParent();
            return parent == null ? path : realPath(parent).resolve(path.getFileName());
        }
    }

    private static Failure usedTwice(Path file) {
        return Failure.usage(
                file + " is part of an open database, so it cannot also be read or written as a plain file",
                "Check the order of the arguments, and name another file.");
    }
}
