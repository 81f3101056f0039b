package dev.rowkeep.upsert.lookup;

import dev.rowkeep.sqlite.Cursor;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Rows as bytes in memory, hashed by their first few values. Once filled, any thread may read it. */
final class PackedTable {
    private static final int CHUNK_SHIFT = 20;
    private static final int CHUNK_BYTES = 1 << CHUNK_SHIFT;
    private static final int SAMPLE_ROWS = 4096;
    private static final int LONGEST_PROBE = 64;

    /** Two to the 64th over the golden ratio. A checksum alone would keep similar keys together. */
    private static final long SCATTER = 0x9e3779b97f4a7c15L;

    /** A slot holds one more than its row's offset, below a few bits of the hash that spare most needless visits. */
    private static final int OFFSET_MASK = (1 << 27) - 1;

    static final int MOST_BYTES = OFFSET_MASK - 2 * CHUNK_BYTES;

    private final int keyWidth;
    private final int width;
    private final List<ByteBuffer> chunks = new ArrayList<>();
    private final int[] slots;

    private PackedTable(int keyWidth, int width, int count) {
        this.keyWidth = keyWidth;
        this.width = width;
        slots = new int[Integer.highestOneBit(3 * count + 1)];
        chunks.add(ByteBuffer.allocate(CHUNK_BYTES));
    }

    /** Reads at most so many rows. Empty if they take too much memory. */
    static Optional<PackedTable> read(Cursor rows, int count, int keyWidth, int width) {
        PackedTable table = new PackedTable(keyWidth, width, count);
        long[] entries = new long[count];
        int read = 0;
        for (; read < count && rows.next(); read++) {
            long projected = read == SAMPLE_ROWS ? (long) table.end() * count / read : table.end();
            if (projected > MOST_BYTES || !table.append(rows, entries, read)) {
                return Optional.empty();
            }
        }
        // In a loop of its own, the processor can wait for many of these scattered slots at once.
        for (int i = 0; i < read; i++) {
            table.enter((int) (entries[i] >>> Integer.SIZE), (int) entries[i]);
        }
        return Optional.of(table);
    }

    long bytes() {
        return end() + (long) slots.length * Integer.BYTES;
    }

    /** The values after the key, of the row whose key has exactly these bytes; else null. */
    @Nullable
    ByteBuffer find(ByteBuffer key) {
        int length = key.position();
        int hash = hash(key, 0, length);
        for (int step = 0; step < LONGEST_PROBE; step++) {
            int slot = slots[(hash + step) & (slots.length - 1)];
            if (slot == 0) {
                break;
            }
            if (((slot ^ hash) & ~OFFSET_MASK) == 0) {
                int offset = (slot & OFFSET_MASK) - 1;
                byte[] chunk = chunks.get(offset >>> CHUNK_SHIFT).array();
                int start = offset % CHUNK_BYTES;
                int end = Math.min(start + length, CHUNK_BYTES);
                if (Arrays.equals(chunk, start, end, key.array(), key.arrayOffset(), key.arrayOffset() + length)) {
                    return ByteBuffer.wrap(chunk).position(start + length);
                }
            }
        }
        return null;
    }

    private boolean append(Cursor row, long[] entries, int index) {
        ByteBuffer chunk = chunks.get(chunks.size() - 1);
        int offset = end();
        int start = chunk.position();
        try {
            row.pack(chunk, 0, keyWidth);
            entries[index] = (long) hash(chunk, start, chunk.position()) << Integer.SIZE | offset;
            row.pack(chunk, keyWidth, width);
            return true;
        } catch (BufferOverflowException chunkIsFull) {
            chunks.add(ByteBuffer.allocate(CHUNK_BYTES));
            return start > 0 && append(row, entries, index);
        }
    }

    /** A row that finds no slot nearby is left out, and so counts as a miss. */
    private void enter(int hash, int offset) {
        for (int step = 0; step < LONGEST_PROBE; step++) {
            int slot = (hash + step) & (slots.length - 1);
            if (slots[slot] == 0) {
                slots[slot] = (hash & ~OFFSET_MASK) | (offset + 1);
                return;
            }
        }
    }

    private int end() {
        return (chunks.size() - 1) * CHUNK_BYTES + chunks.get(chunks.size() - 1).position();
    }

    private static int hash(ByteBuffer bytes, int from, int to) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), bytes.arrayOffset() + from, to - from);
        return (int) ((checksum.getValue() * SCATTER) >>> Integer.SIZE);
    }
}
