package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.lookup.Lookup;
import dev.rowkeep.upsert.lookup.Snapshot;
import dev.rowkeep.upsert.lookup.SnapshotJob;
import dev.rowkeep.upsert.outcome.Outcome;
import dev.rowkeep.upsert.table.RowWriter;
import dev.rowkeep.upsert.table.StoredRow;
import dev.rowkeep.upsert.table.Target;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for a long input. Reading a table once, from end to end, costs a fraction of searching it for each
 * row, and the searches in that {@link Snapshot} can run on the thread that parses.
 *
 * <p>The outcome is always that of {@link RowUpsert}. A hit is trusted only while the run has not touched that row,
 * and a miss only once the INSERT has passed the key's constraint. Anything else is asked of SQLite after all.
 */
public final class Foresight {
    private static final int STORED_ROWS_PER_INPUT_ROW = 4;

    /** A failed INSERT costs about as much as this many good guesses save. */
    private static final int PRICE_OF_WRONG_GUESS = 20;

    private final RowUpsert upsert;
    private final RowMatcher matcher;
    private final Target target;
    private final NamedRows named;
    private final PageCache pageCache;
    private final Streak streak;
    private final boolean tracksKeys;
    private @Nullable SnapshotJob job;
    private volatile @Nullable Snapshot snapshot;
    private boolean mayTakeSnapshot;
    private boolean awaitsSnapshot;
    private long credit;

    public Foresight(RowUpsert upsert, RowMatcher matcher, RowWriter writer, NamedRows named, RowPolicy policy) {
        this.upsert = upsert;
        this.matcher = matcher;
        this.target = writer.target();
        this.named = named;
        pageCache = PageCache.enlarge(target.database());
        streak = new Streak(target, upsert.changes(), named);
        tracksKeys = policy.duplicates() != RowPolicy.Duplicates.LAST;
        mayTakeSnapshot = writer.isSelfContained();
        credit = policy.ifMissing() == RowPolicy.IfMissing.INSERT ? 100 * PRICE_OF_WRONG_GUESS : 0;
    }

    /**
     * Takes a snapshot if it is worthwhile for so many more rows like this one.
     *
     * @param commitsSoon whether a second connection's read lock would be in the way
     */
    public void expect(long rows, Row sample, boolean commitsSoon) {
        Lookup key = matcher.firstKey(sample);
        if (!mayTakeSnapshot || key == null || !key.isUnique() || rows <= 0) {
            return;
        }
        long most = Math.min(rows * STORED_ROWS_PER_INPUT_ROW, Snapshot.MOST_ROWS);
        long count = target.database()
                .integer(
                        "SELECT count(*) FROM (SELECT 1 FROM " + target.table().quoted() + " LIMIT ?)",
                        Value.of(most + 1));
        mayTakeSnapshot = count > most && count <= Snapshot.MOST_ROWS;
        if (count <= most) {
            // A small cache would soon have to write pages to the file, which a reader's lock forbids.
            boolean beside = !commitsSoon && pageCache.isLarge();
            pageCache.makeRoomFor(Snapshot.MOST_BYTES_IN_MEMORY);
            awaitsSnapshot = true;
            job = new SnapshotJob(
                    target, key, upsert.changes().wanted(Cells.given(sample, target.table())), (int) count, beside);
        }
    }

    /** For the thread that reads the input. */
    public Prospect foresee(Row row) {
        Snapshot current = snapshot;
        Snapshot.Guess guess =
                current != null && current.lookup().equals(matcher.firstKey(row)) ? current.guess(row) : null;
        return new Prospect(row, guess, guess != null && guess.stored() == null ? streak.prepare(row) : null);
    }

    /** Call this before each row, with that row and any that follow it and will be committed with it. */
    public void lookAhead(List<Prospect> upcoming) {
        if (snapshot != null && credit > 0 && !tracksKeys && streak.tryInsert(upcoming)) {
            credit -= PRICE_OF_WRONG_GUESS;
        }
    }

    public Outcome upsert(Row row, Snapshot.@Nullable Guess guess) {
        Outcome early = streak.poll();
        if (early != null) {
            credit++;
            return early;
        }
        if (awaitsSnapshot && job != null && job.isDone()) {
            awaitsSnapshot = false;
            snapshot = job.findSnapshot().orElse(null);
            pageCache.makeRoomFor(
                    job.findSnapshot().map(Snapshot::bytesInMemory).orElse(0L));
        }
        if (guess == null || snapshot == null) {
            return upsert.upsert(row);
        }
        StoredRow stored = guess.stored();
        if (stored != null) {
            return upsert.upsert(row, named.contains(stored.address()) ? null : guess);
        }
        if (credit > 0) {
            if (upsert.upsert(row, guess) instanceof Outcome.Inserted inserted) {
                credit++;
                return inserted;
            }
            credit -= PRICE_OF_WRONG_GUESS;
        }
        return upsert.upsert(row);
    }

    /** Call this when another program may have changed the table, and when the input has ended. */
    public void abandon() {
        snapshot = null;
        mayTakeSnapshot = false;
        if (job != null) {
            job.close();
            job = null;
        }
    }
}
