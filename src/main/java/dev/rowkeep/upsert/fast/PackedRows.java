package dev.rowkeep.upsert.fast;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.Memory;
import dev.rowkeep.sqlite.file.ScratchFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * Rows as bytes, each behind its length and at a numbered place. The first are kept in memory and the rest in a scratch
 * file. Once all are added, any one thread may read them while another closes the file.
 */
final class PackedRows implements AutoCloseable {
    static final int PLACE_BITS = 28;
    static final int ALIGNMENT = 8;
    static final int LONGEST_ROW = 1 << 20;

    private static final long MOST_BYTES_IN_MEMORY = Memory.AVAILABLE.shareOfHeap(128L << 20);
    private static final long MOST_BYTES = ((long) ALIGNMENT << PLACE_BITS) - 2 * LONGEST_ROW;
    private static final int USUAL_READ_BYTES = 256;
    private static final int CACHE_LINE = 64;

    /** The scratch file leaves most of the disk to the run's own writes. */
    private static final int FREE_BYTES_PER_BYTE = 4;

    /** One array, since Java's collector would copy many small ones twice. */
    private final ByteBuffer memory;

    private ByteBuffer fromFile = ByteBuffer.allocate(0);
    private @Nullable FileChannel file;
    private int memoryBytes;
    private long fileBytes;

    /** Rows that are expected to take too much memory all go to the file, which leaves that memory to SQLite. */
    PackedRows(long expectedBytes) throws IOException {
        boolean fits = expectedBytes <= MOST_BYTES_IN_MEMORY;
        if (!fits && (expectedBytes > MOST_BYTES || expectedBytes * FREE_BYTES_PER_BYTE > ScratchFile.freeBytes())) {
            throw new IOException("there is no room for the rows");
        }
        memory = ByteBuffer.allocate(fits ? (int) expectedBytes : 0);
    }

    /** Adds whole rows, each padded to the alignment, and returns the place of the first. */
    int add(ByteBuffer rows) throws IOException {
        int place = (int) ((memoryBytes + fileBytes) / ALIGNMENT);
        if (file == null && rows.remaining() <= memory.remaining()) {
            memoryBytes = memory.put(rows).position();
            return place;
        }
        if (memoryBytes + fileBytes > MOST_BYTES) {
            throw new IOException("the rows are too many");
        }
        if (file == null) {
            file = ScratchFile.open(".cache");
            fromFile = ByteBuffer.allocate(LONGEST_ROW);
        }
        while (rows.hasRemaining()) {
            fileBytes += file.write(rows);
        }
        return place;
    }

    long bytesInMemory() {
        return memory.capacity();
    }

    /** Reads a byte from each of the first two cache lines of the rows that are in memory, and returns their sum. */
    int warm(int[] places) {
        byte[] bytes = memory.array();
        int sum = 0;
        for (int place : places) {
            long offset = (long) place * ALIGNMENT;
            if (offset + CACHE_LINE < memoryBytes) {
                sum += bytes[(int) offset] + bytes[(int) offset + CACHE_LINE];
            }
        }
        return sum;
    }

    /** The row's bytes, from the buffer's position to its limit. They are valid until the next call. */
    ByteBuffer get(int place) throws IOException {
        long offset = (long) place * ALIGNMENT;
        if (offset < memoryBytes) {
            int start = (int) offset;
            return memory.clear().limit(start + memory.getInt(start)).position(start + Integer.BYTES);
        }
        offset -= memoryBytes;
        fromFile.clear();
        readUpTo(offset, (int) Math.min(USUAL_READ_BYTES, fileBytes - offset));
        readUpTo(offset, fromFile.getInt(0));
        return fromFile.position(Integer.BYTES);
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    private void readUpTo(long offset, int length) throws IOException {
        fromFile.limit(length);
        while (fromFile.hasRemaining()) {
            if (requireNonNull(file).read(fromFile, offset + fromFile.position()) < 0) {
                throw new IOException("the scratch file is cut off");
            }
        }
    }
}
