package dev.rowkeep.upsert.row;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.AddressSet;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.KeyIndex;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Remembers the rows that the input has named, for {@code --duplicates} and {@code --delete-missing}. */
public final class SeenRows {
    private final Database database;
    private final RowPolicy policy;
    private final AddressSet stored;

    /** A row that was neither found nor inserted has no address, so it is remembered by its key. */
    private final Map<KeyFinder, KeyIndex> unstored = new HashMap<>();

    private final @Nullable Column alias;
    private final AddressSet numberedBySqlite;
    private boolean hasUnreadRow;
    private long duplicates;
    private String firstDuplicate = "";

    public SeenRows(WrittenTable target, RowPolicy policy) {
        this.database = target.database();
        this.policy = policy;
        alias = policy.exactValues() ? null : target.table().findRowidAlias().orElse(null);
        numberedBySqlite = new AddressSet(database, 1);
        stored = new AddressSet(database, target.address().size());
    }

    public boolean contains(RowAddress address) {
        return stored.contains(address);
    }

    /** Whether a row could not be read, so that its key is unknown. */
    boolean hasUnreadRow() {
        return hasUnreadRow;
    }

    /** Returns false if the row was named before. */
    public boolean add(RowAddress address) {
        return stored.add(address);
    }

    /** Like {@link #add(RowAddress)} but quicker, for a caller that never gives it the same row twice. */
    public boolean addOnce(RowAddress address) {
        return stored.addOnce(address);
    }

    public void addInserted(RowAddress address, Tuple values) {
        stored.add(address);
        if (alias != null && !values.has(alias)) {
            numberedBySqlite.add(address);
        }
    }

    public void warnOfDuplicates(Notices notices) {
        if (duplicates > 0) {
            notices.warn(
                    Warning.DUPLICATE_KEY,
                    firstDuplicate + " repeats the key of an earlier row"
                            + (duplicates > 1 ? ", as do " + (duplicates - 1) + " more" : "")
                            + ". Each was applied in turn, so the last one counts. To change that, use --duplicates first or fail");
        }
    }

    boolean contains(KeyMatch match) {
        if (match.stored() != null) {
            return stored.contains(match.stored().address());
        }
        KeyIndex keys = unstored.get(match.finder());
        return keys != null && keys.contains(match.key().values());
    }

    void add(Row row, KeyMatch match, Outcome outcome) {
        if (outcome.kind() != Outcome.Kind.INSERTED
                && !add(match, policy.refusesDuplicates())
                && !policy.refusesDuplicates()
                && !policy.wholeRow()
                && duplicates++ == 0) {
            firstDuplicate = row.describePlace();
        }
    }

    /** An update through a view may change the key that is the row's address. */
    void addMoved(RowAddress from, RowAddress to) {
        if (!to.values().equals(from.values())) {
            stored.add(to);
        }
    }

    void addConflict(Row row, RowUpsert.Matching matching) {
        hasUnreadRow |= row.parseError() != null;
        try {
            if (policy.duplicates() != RowPolicy.Duplicates.LAST && row.parseError() == null) {
                add(matching.find(row), true);
            }
        } catch (RowConflict noClearKey) {
            return; // A row without a key, or whose keys find several rows, has named none.
        }
    }

    /** Whether the row was found by a rowid that SQLite chose during this run, which a file cannot have meant. */
    boolean isFoundByNewRowid(KeyMatch match) {
        List<Column> key = match.key().columns();
        return match.stored() != null
                && key.size() == 1
                && key.get(0).equals(alias)
                && numberedBySqlite.contains(match.stored().address());
    }

    /** Returns false if the match is of a stored row that was named before. */
    private boolean add(KeyMatch match, boolean evenIfUnstored) {
        if (match.stored() != null) {
            return stored.add(match.stored().address());
        }
        if (match.finder() != null && evenIfUnstored) {
            unstored.computeIfAbsent(match.finder(), key -> KeyIndex.of(database, key.terms()))
                    .add(match.key().values());
        }
        return true;
    }
}
