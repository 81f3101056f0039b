package dev.rowkeep.upsert.fast;

import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the {@link TableCache}, and searches it for either thread of {@link ReadAhead}. It never writes. */
final class Prefetcher {
    private static final int STORED_ROWS_PER_INPUT_ROW = 4;
    private static final int USUAL_ROW_BYTES = 100;

    private final WrittenTable target;
    private final RowMatcher matcher;
    private final RowUpsert upsert;
    private final PageCache pageCache;

    private volatile @Nullable TableCache cache;
    private boolean mayLoad;

    Prefetcher(WrittenTable target, RowMatcher matcher, RowUpsert upsert, RowPolicy policy, PageCache pageCache) {
        this.target = target;
        this.matcher = matcher;
        this.upsert = upsert;
        this.pageCache = pageCache;
        mayLoad = target.isOrdinaryTable()
                && policy.duplicates() != RowPolicy.Duplicates.EACH
                && !target.mayBeWrittenAgain(Trigger.Event.INSERT, Trigger.Event.UPDATE);
    }

    /** Loads the cache, unless the table is too large for so many more rows to repay that. Returns whether it did. */
    boolean loadIfWorthwhile(long rowsLeft, Row sample) {
        KeyFinder key = matcher.firstKey(sample);
        if (!mayLoad || key == null || !key.isUnique()) {
            return false;
        }
        long most = Math.min(rowsLeft * STORED_ROWS_PER_INPUT_ROW, TableCache.MOST_ROWS);

        long count = countRows(most);
        mayLoad = count > most && count <= TableCache.MOST_ROWS;
        if (count > most) {
            return false;
        }
        pageCache.shrinkForScan();

        TableCache loaded = TableCache.load(target, key, matcher.columnsToRead(sample), (int) count)
                .orElse(null);
        pageCache.makeRoomFor(loaded == null ? 0 : loaded.bytesInMemory() + SortedUpdater.MOST_BYTES_IN_MEMORY);
        cache = loaded;
        return loaded != null;
    }

    boolean hasCache() {
        return cache != null;
    }

    void dropCache() {
        TableCache dropped = cache;
        cache = null;
        mayLoad = false;
        if (dropped != null) {
            dropped.close();
        }
    }

    void find(List<PrefetchedRow> batch) {
        TableCache current = cache;
        if (current != null) {
            current.find(batch, matcher);
        }
    }

    /** Gives the row its outcome, if a plain comparison with the stored one tells it. */
    void compare(PrefetchedRow prefetched, KeyMatch match) {
        Row row = prefetched.row;
        StoredRow stored = match.stored();
        if (stored == null || prefetched.isRepeat || !matcher.decidesAlone(row, match)) {
            return;
        }
        List<Change> differing = upsert.findPlainChanges(row, stored);
        if (differing != null) {
            Identity identity = target.identify(stored.address(), match.key());
            prefetched.outcome = differing.isEmpty()
                    ? new Outcome.Unchanged(row.line(), identity)
                    : new Outcome.Updated(row.line(), identity, differing);
            prefetched.match = null;
        }
    }

    /** Counts the stored rows, but in a large file stops once there are more than so many. */
    private long countRows(long most) {
        String table = target.table().quoted();
        // Without a LIMIT, SQLite counts whole pages, which is several times as quick.
        return target.fileBytes() <= most * USUAL_ROW_BYTES
                ? target.database().integer("SELECT count(*) FROM " + table)
                : target.database()
                        .integer("SELECT count(*) FROM (SELECT 1 FROM " + table + " LIMIT ?)", Value.of(most + 1));
    }
}
