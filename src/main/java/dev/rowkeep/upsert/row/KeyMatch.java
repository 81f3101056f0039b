package dev.rowkeep.upsert.row;

import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import org.jspecify.annotations.Nullable;

/**
 * What an input row's key found.
 *
 * @param finder the key that was used; null if the row was not looked for by a key
 * @param key its values, as they are stored if the row was found
 * @param stored null if the row is new
 */
public record KeyMatch(
        @Nullable KeyFinder finder, Tuple key, @Nullable StoredRow stored) {
    /** For a row that is inserted without a key. */
    public static final KeyMatch NONE = new KeyMatch(null, Tuple.EMPTY, null);

    Identity identify(WrittenTable target) {
        return stored == null ? new Identity(null, key) : target.identify(stored.address(), key);
    }
}
