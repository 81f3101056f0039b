package dev.rowkeep.upsert.table;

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
    private static final int MOST_UNENTERED = 1 << 20;
    private static final int BYTES_IN_MEMORY = 1 << 18;

    private final Database database;

    private ByteBuffer key = ByteBuffer.allocate(64);
    private @Nullable SpillBuffer keys;

    /** The high 32 bits hold a key's hash, and the low 32 its offset plus 1. An empty slot is 0. */
    private long[] slots = new long[FIRST_SLOTS];

    /** Entries like those of the slots, for keys that no search has needed yet. */
    private long[] unentered = new long[FIRST_SLOTS];

    private int unenteredCount;

    /** The number of keys, entered or not. */
    private int size;

    PackedKeySet(Database database) {
        this.database = database;
    }

    boolean isFull() {
        return size >= MOST_KEYS || (keys != null && keys.size() >= Integer.MAX_VALUE);
    }

    boolean contains(List<Value> values) {
        enterAll();
        return size > 0 && slots[findSlot(pack(values))] != 0;
    }

    /** Returns whether the key is new. The set must not be full. */
    boolean add(List<Value> values) {
        enterAll();
        boolean isNew = addOnce(values);
        enterAll();
        return isNew;
    }

    /**
     * Like {@link #add}, for a caller that never gives this method the same key twice. Such keys are entered into the slots
     * only when another method needs them, which spares a cache miss for each.
     */
    boolean addOnce(List<Value> values) {
        int hash = pack(values);
        if (slots[findSlot(hash)] != 0) {
            return false;
        }
        if (unenteredCount == MOST_UNENTERED) {
            enterAll();
        } else if (unenteredCount == unentered.length) {
            unentered = Arrays.copyOf(unentered, 2 * unenteredCount);
        }
        try {
            SpillBuffer stored = storedKeys();
            long entry = ((long) hash << Integer.SIZE) | (stored.size() + 1);
            stored.write(key.array(), 0, key.position());
            unentered[unenteredCount++] = entry;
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

    private void enterAll() {
        int length = slots.length;
        while (size > length / 4 * 3) {
            length *= 2;
        }
        if (length > slots.length) {
            long[] old = slots;
            slots = new long[length];
            enter(old, old.length);
        }
        enter(unentered, unenteredCount);
        unenteredCount = 0;
    }

    private void enter(long[] entries, int count) {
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
