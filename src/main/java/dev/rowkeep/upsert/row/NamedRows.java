package dev.rowkeep.upsert.row;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.lookup.Lookup;
import dev.rowkeep.upsert.scratch.AddressSet;
import dev.rowkeep.upsert.scratch.KeyIndex;
import dev.rowkeep.upsert.table.StoredRow;
import dev.rowkeep.upsert.table.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Remembers what the input has named so far, to notice a key that repeats and a stored row that never comes. */
public final class NamedRows {
    private final Database database;
    private final AddressSet stored;
    private final Map<Lookup, KeyIndex> unstored = new HashMap<>();
    private long repeats;
    private long firstRepeatLine;

    public NamedRows(Target target) {
        database = target.database();
        stored = new AddressSet(database, target.address().size());
    }

    public boolean contains(List<Value> address) {
        return stored.contains(address);
    }

    /** How many rows were applied although an earlier one had their key. */
    public long repeats() {
        return repeats;
    }

    public long firstRepeatLine() {
        return firstRepeatLine;
    }

    void add(List<Value> address) {
        stored.add(address);
    }

    /** A row that was neither found nor inserted has no address, and is remembered by its key. */
    void add(RowMatcher.Finding finding) {
        StoredRow found = finding.stored();
        if (found != null) {
            stored.add(found.address());
        } else {
            unstored.computeIfAbsent(finding.lookup(), key -> KeyIndex.of(database, key.terms()))
                    .add(finding.key().values());
        }
    }

    boolean contains(RowMatcher.Finding finding) {
        StoredRow found = finding.stored();
        if (found != null) {
            return stored.contains(found.address());
        }
        KeyIndex keys = unstored.get(finding.lookup());
        return keys != null && keys.contains(finding.key().values());
    }

    void countRepeat(long line) {
        if (repeats++ == 0) {
            firstRepeatLine = line;
        }
    }
}
