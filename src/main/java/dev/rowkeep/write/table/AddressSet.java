package dev.rowkeep.write.table;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A set of stored rows. Rowids mostly lie close together and then take a bit each. Other addresses go to a
 * {@link PackedKeySet}, and to a temporary table once that is full.
 */
public final class AddressSet {
    private static final int PAGE_SHIFT = 12;
    private static final int PAGE_BITS = 1 << PAGE_SHIFT;
    private static final int MOST_PAGES = 16_384;

    /** The pages of the rowids from 0 up, which most tables have, are found by their number. */
    private final @Nullable BitSet[] lowPages = new BitSet[MOST_PAGES];

    private final Map<Long, BitSet> otherPages = new HashMap<>();
    private final PackedKeySet keys;
    private final KeyIndex overflow;

    public AddressSet(Database database, int width) {
        keys = new PackedKeySet(database);
        overflow = new KeyIndex(database, Collections.nCopies(width, "BINARY"));
    }

    /** The memory that a set of very many rows of the table takes. The bits of rowids are too few to count. */
    public static long mostKib(WrittenTable table) {
        return table.hasRowid() ? 0 : PackedKeySet.MOST_KIB;
    }

    /** Returns whether the address is new to the set. */
    public boolean add(RowAddress address) {
        List<Value> values = address.values();
        BitSet page = findPage(values, true);
        if (page != null) {
            boolean isNew = !page.get(bit(address));
            page.set(bit(address));
            return isNew;
        }
        return values.isEmpty() || (keys.isFull() ? !keys.contains(values) && overflow.add(values) : keys.add(values));
    }

    /** Like {@link #add} but quicker, for a caller that never gives this method the same address twice. */
    public boolean addOnce(RowAddress address) {
        List<Value> values = address.values();
        boolean isPacked = !values.isEmpty() && !keys.isFull() && findPage(values, true) == null;
        return isPacked ? keys.addOnce(values) : add(address);
    }

    public boolean contains(RowAddress address) {
        BitSet page = findPage(address.values(), false);
        return page != null
                ? page.get(bit(address))
                : keys.contains(address.values()) || overflow.contains(address.values());
    }

    private @Nullable BitSet findPage(List<Value> address, boolean create) {
        if (address.size() != 1 || !(address.get(0) instanceof Value.Int rowid)) {
            return null;
        }
        long number = rowid.value() >> PAGE_SHIFT;
        if (number >= 0 && number < MOST_PAGES) {
            if (create && lowPages[(int) number] == null) {
                lowPages[(int) number] = new BitSet(PAGE_BITS);
            }
            return lowPages[(int) number];
        }
        return create && otherPages.size() < MOST_PAGES
                ? otherPages.computeIfAbsent(number, absent -> new BitSet(PAGE_BITS))
                : otherPages.get(number);
    }

    private static int bit(RowAddress address) {
        return (int) address.rowid() & (PAGE_BITS - 1);
    }
}
