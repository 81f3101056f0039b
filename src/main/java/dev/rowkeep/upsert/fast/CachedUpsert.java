package dev.rowkeep.upsert.fast;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.upsert.row.SeenRows;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.DateSpellings;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Upserts rows with a {@link TableCache} in place of a SELECT for each. Reading a table once from end to end costs a
 * fraction of those searches, and the cache can be searched on the thread that reads the input.
 *
 * <p>The outcome is always that of the plain path. A hit is trusted only if no earlier row has matched it, and a
 * miss only once the INSERT has passed the key's constraint. Anything else is asked of SQLite after all.
 */
public final class CachedUpsert {
    /** An INSERT that fails costs about as much as this many trusted misses save. */
    private static final int COST_OF_FALSE_MISS = 20;

    private static final int FALSE_MISSES_TOLERATED = 100;

    private final RowUpsert upsert;
    private final RowMatcher matcher;
    private final RowWriter writer;
    private final SeenRows seen;
    private final Prefetcher prefetcher;
    private final boolean insertsMissingRows;
    private final @Nullable BulkInserter bulk;
    private final SingleUpdater single;
    private @Nullable SortedUpdater sorted;
    private long hits;
    private long misses;
    private long falseMisses;
    private long bulkInserts;
    private long sortedUpdates;

    public CachedUpsert(
            RowUpsert upsert,
            RowMatcher matcher,
            RowWriter writer,
            SeenRows seen,
            RowPolicy policy,
            RunPolicy run,
            PageCache pageCache) {
        this.upsert = upsert;
        this.matcher = matcher;
        this.writer = writer;
        this.seen = seen;
        single = new SingleUpdater(writer);
        WrittenTable target = writer.target();
        prefetcher = new Prefetcher(target, matcher, upsert, policy, pageCache);
        // The INSERT for a false miss would fire triggers, which the plain path does not.
        insertsMissingRows = policy.ifMissing() == RowPolicy.IfMissing.INSERT && writer.insertIsSelfContained();
        // A later row must not be written ahead of a commit, nor ahead of the test for a repeated key.
        boolean mayInsertAhead =
                run.commitEvery() == 0 && !policy.refusesDuplicates() && BulkInserter.suits(target.table());
        boolean stops = run.onConflict() == RunPolicy.OnConflict.STOP;
        bulk = mayInsertAhead ? new BulkInserter(target, upsert.changes(), seen, stops) : null;
    }

    void loadCacheIfWorthwhile(long rowsLeft, Row sample) {
        if (prefetcher.loadIfWorthwhile(rowsLeft, sample) && SortedUpdater.suits(writer)) {
            sorted = new SortedUpdater(writer.target());
        }
    }

    /** Either thread of {@link ReadAhead} may call this, so it must not use the database. */
    void prefetch(List<PrefetchedRow> rows) {
        prefetcher.find(rows);
        for (PrefetchedRow row : rows) {
            prepare(row);
        }
    }

    private void prepare(PrefetchedRow row) {
        row.mayBeOvertaken = row.row.isFilteredOut();

        KeyMatch match = row.match;
        if (match != null) {
            if (bulk != null) {
                bulk.prepare(row, match);
            }
            row.isNewDate = match.stored() == null
                    && DateSpellings.holdsDate(match.key().values());
            prefetcher.compare(row, match);
        }
    }

    /** Upserts the row at the index. Those after it will follow in this order. */
    Outcome upsert(List<PrefetchedRow> batch, int index) {
        if (!batch.get(index).isScreened) {
            batch.subList(index, batch.size()).forEach(CachedUpsert::screenMiss);
        }
        PrefetchedRow row = batch.get(index);
        if (bulk != null
                && bulk.advanceAndCheckDue()
                && trustsMisses()
                && !bulk.insertAhead(batch.subList(index, batch.size()))) {
            falseMisses++;
        }
        if (row.row.isFilteredOut()) {
            return upsert.upsert(row.row); // It reads nothing, so updates may stay held back.
        }
        if (row.outcome != null && row.address == null) {
            bulkInserts++;
            return row.outcome;
        }
        if (row.outcome != null && row.address != null && prefetcher.hasCache() && confirm(row, row.address)) {
            hits++;
            return row.outcome;
        }
        Outcome outcome = upsertAlone(row.row, prefetcher.hasCache() ? row.match : null);
        if (bulk != null) {
            bulk.noteOutcome(outcome);
        }
        return outcome;
    }

    /** A miss proves nothing if the key is a date that may be stored in another spelling, since its INSERT would succeed. */
    private static void screenMiss(PrefetchedRow row) {
        row.isScreened = true;
        if (row.isNewDate
                && !requireNonNull(requireNonNull(row.match).finder())
                        .dates()
                        .respell(row.row)
                        .isEmpty()) {
            row.match = null;
            row.newValues = null;
        }
    }

    /** Writes the updates that were held back. */
    void flush() {
        if (sorted != null) {
            sorted.flush();
        }
    }

    void dropCache() {
        prefetcher.dropCache();
    }

    String describeCounters() {
        return "hits=" + hits + " misses=" + misses + " false-misses=" + falseMisses + " bulk-inserts=" + bulkInserts
                + " sorted-updates=" + sortedUpdates + " without-savepoint=" + single.countWithoutSavepoint();
    }

    /** Writes the changes, if there are any. Returns false if an earlier row has matched the stored one, or the write is refused. */
    private boolean confirm(PrefetchedRow row, RowAddress address) {
        if (!(row.outcome instanceof Outcome.Updated updated)) {
            return seen.addOnce(address);
        }
        int statement = sorted == null ? -1 : sorted.findStatement(updated.changes());
        if (sorted != null && statement >= 0) {
            boolean isFirst = seen.addOnce(address);
            if (isFirst) {
                sorted.add(statement, row.place, address, updated.changes());
                sortedUpdates++;
            }
            return isFirst;
        }
        return !seen.contains(address) && single.update(address, updated.changes()) && seen.add(address);
    }

    private Outcome upsertAlone(Row row, @Nullable KeyMatch match) {
        if (match != null && match.stored() == null && trustsMisses()) {
            if (upsert.upsert(row, same -> matcher.requireAgreement(row, match)) instanceof Outcome.Inserted inserted) {
                misses++;
                return inserted;
            }
            falseMisses++;
        }
        flush();
        if (match != null
                && match.stored() != null
                && !seen.contains(match.stored().address())) {
            hits++;
            return upsert.upsert(row, same -> matcher.requireAgreement(row, match));
        }
        return upsert.upsert(row);
    }

    private boolean trustsMisses() {
        return prefetcher.hasCache()
                && insertsMissingRows
                && (falseMisses - FALSE_MISSES_TOLERATED) * COST_OF_FALSE_MISS < misses + bulkInserts;
    }
}
