package dev.rowkeep.input.text;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A regular file. It stays open, so every reader sees the same file even if another takes its name. Its end is only
 * given to a reader if the file still holds what was read, since {@code cp} and {@code curl -o} write in place.
 */
final class FileBytes implements Bytes {
    private static final int CHUNK = 1 << 16;

    private final Path path;
    private final String name;

    private final BasicFileAttributes atStart;
    /** Of the first {@link #checkedLength} bytes, as they were when they were first read. */
    private final CRC32C checksum = new CRC32C();

    private long checkedLength;
    private @Nullable FileChannel channel;
    private boolean closed;
    private @Nullable InputFiles owner;

    FileBytes(Path path, String name) throws IOException {
        this.path = path;
        this.name = name;

        atStart = Files.readAttributes(path, BasicFileAttributes.class);
    }

    @Override
    public synchronized int read(ByteBuffer into, long position) throws IOException {
        int count = channel().read(into, position);
        if (count < 0) {
            // A file may be whole again by now, after this reader has run into its end.
            if (findChange().isPresent() && position < Math.max(size(), checkedLength)) {
                throw changed();
            }
            requireSameBytes();
        } else if (position <= checkedLength && position + count > checkedLength) {
            int unchecked = (int) (position + count - checkedLength);
            checksum.update(into.duplicate().flip().position(into.position() - unchecked));
            checkedLength += unchecked;
        }
        return count;
    }

    @Override
    public boolean arrivesSoon(long position) {
        return true;
    }

    @Override
    public double fractionBefore(long position) {
        return size() == 0 ? 0 : Math.min(1, (double) position / size());
    }

    @Override
    public long size() {
        return atStart.size();
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        release();
    }

    String name() {
        return name;
    }

    synchronized void setOwner(InputFiles files) {
        owner = files;
    }

    /** Closes the file until it is next read. */
    synchronized void release() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }

    /** Fails unless the file still starts with all the bytes that it had. A new time alone is no change. */
    synchronized void requireSameBytes() throws IOException {
        if (findChange().isEmpty()) {
            return;
        }
        CRC32C current = new CRC32C();
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK);
        for (long position = 0; position < checkedLength; position += chunk.limit()) {
            chunk.clear().limit((int) Math.min(CHUNK, checkedLength - position));
            if (channel().read(chunk, position) < 0) {
                throw changed();
            }
            current.update(chunk.flip());
        }
        // A ZIP archive is not read from start to end, so the checksum does not cover it.
        if (checkedLength < size() || current.getValue() != checksum.getValue()) {
            throw changed();
        }
    }

    boolean hasGrown() throws IOException {
        return findChange().filter(now -> now.size() > size()).isPresent();
    }

    /** The file's attributes, if it was written to. A file that was removed, or replaced by another, is itself unharmed. */
    private Optional<BasicFileAttributes> findChange() throws IOException {
        try {
            return Optional.of(Files.readAttributes(path, BasicFileAttributes.class))
                    .filter(this::isSameFile)
                    .filter(now ->
                            now.size() != size() || !now.lastModifiedTime().equals(atStart.lastModifiedTime()));
        } catch (NoSuchFileException removed) {
            return Optional.empty();
        }
    }

    private boolean isSameFile(BasicFileAttributes now) {
        return Objects.equals(now.fileKey(), atStart.fileKey());
    }

    private FileChannel channel() throws IOException {
        if (channel == null || !(closed || channel.isOpen())) {
            if (channel != null && !isSameFile(Files.readAttributes(path, BasicFileAttributes.class))) {
                throw changed();
            }
            channel = PlainFiles.open(path);
            if (owner != null) {
                owner.noteOpened(this);
            }
        }
        return channel;
    }

    private Failure changed() {
        return Failure.input(name + " changed while it was read", InputFiles.WAIT_FOR_WRITER);
    }
}
