package dev.rowkeep.upsert.fast;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.upsert.row.RowPipeline;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.write.model.Outcome;
import org.jspecify.annotations.Nullable;

/** Reads rows on a second thread, and upserts them with the help of a {@link CachedUpsert}. */
public final class FastRowPipeline implements RowPipeline {

    private final RowSource source;
    private final RowUpserter plain;
    private final @Nullable CachedUpsert cached;
    private final Notices notices;
    private final ReadAhead rows;

    private @Nullable Row current;
    private long rowsRead;

    public FastRowPipeline(RowSource source, RowUpserter plain, @Nullable CachedUpsert cached, Notices notices) {

        this.source = source;
        this.plain = plain;
        this.cached = cached;
        this.notices = notices;
        rows = new ReadAhead(source::next, cached == null ? batch -> {} : cached::prefetch);
    }

    @Override
    public @Nullable Row next() {
        PrefetchedRow next = rows.next();
        current = next == null ? null : next.row;
        rowsRead++;
        return current;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A row that has waited for its parent comes back as another object.
    public Outcome upsert(Row row) {
        if (cached == null || row != current) {
            flush();
            return plain.upsert(row);
        }
        if (rowsRead >= ReadAhead.FIRST_ROWS && Long.bitCount(rowsRead) == 1) {
            double fraction = source.fractionRead();
            // At least as many rows again are expected, since the input's size may be unknown.
            cached.loadCacheIfWorthwhile(
                    Math.max(rowsRead, fraction > 0 ? (long) (rowsRead / fraction) - rowsRead : 0), row);
        }
        return cached.upsert(rows.batch(), rows.index());
    }

    @Override
    public void noteConflict(Row row) {
        plain.noteConflict(row);
    }

    @Override
    public void flush() {
        if (cached != null) {
            cached.flush();
        }
    }

    @Override
    public void stopWorkingAhead() {
        if (cached != null) {
            cached.dropCache();
        }
    }

    @Override
    public void close() {
        rows.close();
        stopWorkingAhead();
        notices.debug("fast paths: read-ahead=" + rows.rowsReadAhead()
                + (cached == null ? "" : " " + cached.describeCounters()));
    }
}
