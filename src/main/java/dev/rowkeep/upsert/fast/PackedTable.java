package dev.rowkeep.upsert.fast;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;

/** {@link PackedRows}, hashed by their first few values. */
final class PackedTable implements AutoCloseable {
    private static final int LONGEST_PROBE = 256;
    private static final int USUAL_PROBE = 8;

    /** A slot's low bits hold part of the hash, which spares most needless visits. The others hold its row's place plus 1. */
    private static final int TAG_BITS = Integer.SIZE - PackedRows.PLACE_BITS;

    private static final int TAG_MASK = (1 << TAG_BITS) - 1;

    private final PackedRows rows;
    private final int[] slots;
    private final BitSet foundSlots;
    private ByteBuffer found = ByteBuffer.allocate(0);
    private boolean isRepeat;

    @SuppressWarnings("UnusedVariable") // Without it, the compiler would drop the reads of warm().
    private int warmed;

    /** Makes room for about so many rows. */
    PackedTable(int count, PackedRows rows) {
        this.rows = rows;
        slots = new int[count + count / 2 + 1];
        foundSlots = new BitSet(slots.length);
    }

    /** Adds the first so many rows in the buffer, given where each starts and the hash of its key. */
    void add(ByteBuffer block, int[] starts, int[] hashes, int count) throws IOException {
        int first = rows.add(block);
        for (int row = 0; row < count; row++) {
            enter(hashes[row], first + starts[row] / PackedRows.ALIGNMENT);
        }
    }

    /** The slots count half as much again, since in a run long enough to need many, garbage fills the heap around them. */
    long bytesInMemory() {
        return rows.bytesInMemory() + (long) slots.length * Integer.BYTES * 3 / 2;
    }

    /**
     * Brings the slots and rows for these hashes into the processor's cache. In short loops it fetches many at once,
     * where a search would wait for each in turn.
     */
    void warm(int[] hashes) {
        int sum = 0;
        for (int hash : hashes) {
            sum += slots[home(hash)];
        }
        int[] places = new int[hashes.length];
        for (int i = 0; i < hashes.length; i++) {
            int index = home(hashes[i]);
            for (int step = 0; step < USUAL_PROBE && slots[index] != 0 && !hasTag(index, hashes[i]); step++) {
                index = after(index);
            }
            places[i] = Math.max(0, placeAt(index));
        }
        warmed = sum + rows.warm(places);
    }

    /** The place of the row whose key has exactly these bytes, or -1. */
    int find(byte[] key, int hash) throws IOException {
        for (int step = 0, index = home(hash);
                step < LONGEST_PROBE && slots[index] != 0;
                step++, index = after(index)) {
            if (hasTag(index, hash)) {
                ByteBuffer row = rows.get(placeAt(index));
                int from = row.arrayOffset() + row.position();
                if (row.remaining() >= key.length
                        && Arrays.equals(row.array(), from, from + key.length, key, 0, key.length)) {
                    found = row.position(row.position() + key.length);
                    isRepeat = foundSlots.get(index);
                    foundSlots.set(index);
                    return placeAt(index);
                }
            }
        }
        return -1;
    }

    /** The values after the key, of the row that {@link #find} found last. */
    ByteBuffer foundValues() {
        return found;
    }

    /** Whether that row had been found before. */
    boolean isRepeat() {
        return isRepeat;
    }

    @Override
    public void close() {
        rows.close();
    }

    /** A row that finds no slot nearby is left out, and so counts as a miss. */
    private void enter(int hash, int place) {
        for (int step = 0, index = home(hash); step < LONGEST_PROBE; step++, index = after(index)) {
            if (slots[index] == 0) {
                slots[index] = ((place + 1) << TAG_BITS) | (hash & TAG_MASK);
                return;
            }
        }
    }

    private boolean hasTag(int index, int hash) {
        return ((slots[index] ^ hash) & TAG_MASK) == 0;
    }

    private int placeAt(int index) {
        return (slots[index] >>> TAG_BITS) - 1;
    }

    private int home(int hash) {
        return (int) ((Integer.toUnsignedLong(hash) * slots.length) >>> Integer.SIZE);
    }

    private int after(int index) {
        return index + 1 == slots.length ? 0 : index + 1;
    }
}
