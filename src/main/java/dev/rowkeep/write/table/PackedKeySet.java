package dev.rowkeep.write.table;

import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Packing;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.file.SpillBuffer;
import java.io.IOException;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A hash set of keys, compared by their bytes. Only the hashes stay in memory; the keys are read back to confirm a match. */
final class PackedKeySet {
    private static final int FIRST_SLOTS = 16;
    private static final int MOST_SLOTS = 1 << 22;
    private static final int MOST_KEYS = MOST_SLOTS / 4 * 3;
    private static final int MOST_PENDING = 1 << 20;
    private static final int BYTES_IN_MEMORY = 1 << 18;

    /** The slots and the pending entries, and as many entries again for the smaller arrays that they have replaced. */
    static final long MOST_KIB = (MOST_SLOTS + 2L * MOST_PENDING) * Long.BYTES / 1024;

    private final Database database;

    private ByteBuffer key = ByteBuffer.allocate(64);
    private @Nullable SpillBuffer keys;

    /** The high 32 bits hold a key's hash, and the low 32 its offset plus 1. An empty slot is 0. */
    private long[] slots = new long[FIRST_SLOTS];

    /** The entries that {@link #addOnce} has made and that are not in the slots yet. */
    private long[] pending = new long[FIRST_SLOTS];

    private int pendingCount;

    /** The number of keys, the pending ones included. */
    private int size;

    PackedKeySet(Database database) {
        this.database = database;
    }

    boolean isFull() {
        return size >= MOST_KEYS || (keys != null && keys.size() >= Integer.MAX_VALUE);
    }

    boolean contains(List<Value> values) {
        movePendingToSlots();
        return size > 0 && slots[findSlot(pack(values))] != 0;
    }

    /** Returns whether the key is new. The set must not be full. */
    boolean add(List<Value> values) {
        movePendingToSlots();
        boolean isNew = addOnce(values);
        movePendingToSlots();
        return isNew;
    }

    /**
     * Like {@link #add}, for a caller that never gives this method the same key twice. Such keys go into the slots only
     * when another method needs them, since each visit to a slot misses the processor's cache.
     */
    boolean addOnce(List<Value> values) {
        int hash = pack(values);
        if (slots[findSlot(hash)] != 0) {
            return false;
        }
        if (pendingCount == MOST_PENDING) {
            movePendingToSlots();
        } else if (pendingCount == pending.length) {
            pending = Arrays.copyOf(pending, 2 * pendingCount);
        }
        try {
            SpillBuffer stored = storedKeys();
            long entry = ((long) hash << Integer.SIZE) | (stored.size() + 1);
            stored.write(key.array(), 0, key.position());
            pending[pendingCount++] = entry;
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
        size++;
        return true;
    }

    /** Leaves the bytes in {@link #key}, and returns their hash. */
    private int pack(List<Value> values) {
        try {
            key.clear();
            for (Value value : values) {
                Packing.write(key, value);
            }
        } catch (BufferOverflowException tooLong) {
            key = ByteBuffer.allocate(2 * key.capacity());
            return pack(values);
        }
        return Packing.hash(key, 0);
    }

    /** The slot that holds the key, or else the empty one where it belongs. */
    private int findSlot(int hash) {
        int slot = hash & (slots.length - 1);
        while (slots[slot] != 0 && !((int) (slots[slot] >>> Integer.SIZE) == hash && isKeyAt((int) slots[slot] - 1))) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    /** Packed values state their own lengths, so a stored key that begins with this one is this one. */
    private boolean isKeyAt(int offset) {
        try {
            byte[] stored = storedKeys().readFrom(offset).readNBytes(key.position());
            return Arrays.equals(stored, 0, stored.length, key.array(), 0, key.position());
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    private void movePendingToSlots() {
        int length = slots.length;
        while (size > length / 4 * 3) {
            length *= 2;
        }
        if (length > slots.length) {
            long[] old = slots;
            slots = new long[length];
            putInSlots(old, old.length);
        }
        putInSlots(pending, pendingCount);
        pendingCount = 0;
    }

    private void putInSlots(long[] entries, int count) {
        for (int i = 0; i < count; i++) {
            int slot = (int) (entries[i] >>> Integer.SIZE) & (slots.length - 1);
            while (entries[i] != 0 && slots[slot] != 0) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] |= entries[i];
        }
    }

    private SpillBuffer storedKeys() {
        if (keys == null) {
            SpillBuffer created = new SpillBuffer(BYTES_IN_MEMORY);
            database.afterClose(() -> {
                try {
                    created.close();
                } catch (IOException error) {
                    throw FileErrors.temporary(error);
                }
            });
            keys = created;
        }
        return keys;
    }
}
