package dev.rowkeep.upsert.fast;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Parses rows on a second thread while the first one writes, and hands them over in order, errors included. Each batch
 * is prefetched by whichever thread has time for it, but always in the input's order and by one thread at a time.
 */
final class ReadAhead implements AutoCloseable {
    /** How many rows are read before the thread starts, since a short input is not worth one. */
    static final int FIRST_ROWS = 256;

    private static final int BATCH_ROWS = 256;
    private static final long BATCH_BYTES = 1 << 20;
    private static final int BATCHES = 4;

    private static final class Batch {
        private final List<PrefetchedRow> rows = new ArrayList<>();
        private boolean isLast;
        private @Nullable Throwable failure;
        private volatile boolean isPrefetched;
    }

    private final Supplier<@Nullable Row> source;
    private final Consumer<List<PrefetchedRow>> prefetch;
    private final BlockingQueue<Batch> batches = new ArrayBlockingQueue<>(BATCHES);
    private final Queue<Batch> toPrefetch = new ConcurrentLinkedQueue<>();
    private @Nullable Thread reader;
    private Batch batch = new Batch();
    private int taken;
    private long rowsTaken;

    ReadAhead(Supplier<@Nullable Row> source, Consumer<List<PrefetchedRow>> prefetch) {
        this.source = source;
        this.prefetch = prefetch;
    }

    /** The next row, or null at the end. */
    @Nullable
    PrefetchedRow next() {
        if (rowsTaken++ == FIRST_ROWS) {
            reader = new Thread(this::readAll, "read-ahead");
            reader.setDaemon(true); // It may be blocked on standard input when the run ends.
            reader.start();
        }
        while (taken >= batch.rows.size()) {
            if (batch.failure instanceof RuntimeException failure) {
                throw failure;
            }
            if (batch.failure instanceof Error error) {
                throw error;
            }
            if (batch.isLast) {
                return null;
            }
            batch = reader == null ? readBatch(1) : take();
            prefetchUpTo(batch);
            taken = 0;
        }
        return batch.rows.get(taken++);
    }

    /** The rows that are at hand. */
    List<PrefetchedRow> batch() {
        return batch.rows;
    }

    /** Where in the {@link #batch} the row is that {@link #next} gave last. */
    int index() {
        return taken - 1;
    }

    long rowsReadAhead() {
        return Math.max(0, rowsTaken - FIRST_ROWS - 1);
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.interrupt();
        }
    }

    private Batch take() {
        try {
            return batches.take();
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for rows", interruption);
        }
    }

    private void readAll() {
        try {
            Batch read;
            do {
                read = readBatch(BATCH_ROWS);
                if (batches.remainingCapacity() == 0) {
                    prefetchUpTo(read); // The thread that writes is the slower one.
                }
                batches.put(read);
            } while (!read.isLast);
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private Batch readBatch(int most) {
        Batch read = new Batch();
        try {
            read.isLast = !fill(read.rows, most);
        } catch (RuntimeException | Error unreadable) {
            read.failure = unreadable;
            read.isLast = true;
        }
        toPrefetch.add(read);
        return read;
    }

    private void prefetchUpTo(Batch last) {
        while (!last.isPrefetched) {
            synchronized (this) {
                if (!last.isPrefetched) {
                    prefetch(toPrefetch.remove());
                }
            }
        }
    }

    private void prefetch(Batch next) {
        try {
            prefetch.accept(next.rows);
        } catch (RuntimeException | Error bug) {
            next.rows.clear();
            next.failure = bug;
        }
        next.isPrefetched = true;
    }

    /** Returns false at the end of the input. */
    private boolean fill(List<PrefetchedRow> rows, int most) {
        for (long bytes = 0; rows.size() < most && bytes < BATCH_BYTES; ) {
            Row row = source.get();
            if (row == null) {
                return false;
            }
            rows.add(new PrefetchedRow(row));
            bytes += roughSize(row);
        }
        return true;
    }

    private static long roughSize(Row row) {
        long bytes = row.original().length() + row.cells().length * 32L;
        for (Cell cell : row.cells()) {
            if (cell != null && cell.value() instanceof Value.Text text) {
                bytes += text.value().length();
            } else if (cell != null && cell.value() instanceof Value.Blob blob) {
                bytes += blob.value().length;
            }
        }
        return bytes;
    }
}
