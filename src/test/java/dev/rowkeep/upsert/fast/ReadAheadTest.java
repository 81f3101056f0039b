package dev.rowkeep.upsert.fast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
    private static final int ROWS = 20_000;

    private final AtomicInteger read = new AtomicInteger();
    private final AtomicInteger prefetched = new AtomicInteger();

    @Test
    void prefetchesEachRowOnceAndInOrderWhicheverThreadDoesIt() throws InterruptedException {
        Thread writer = Thread.currentThread();
        CountDownLatch readerHasPrefetched = new CountDownLatch(1);
        try (ReadAhead rows = new ReadAhead(this::nextRow, batch -> {
            number(batch);
            if (!Thread.currentThread().equals(writer)) {
                readerHasPrefetched.countDown();
            }
        })) {
            for (int line = 1; line <= ROWS; line++) {
                assertThat(rows.next())
                        .extracting(row -> row.place, row -> (int) row.row.line())
                        .containsExactly(line, line);
                if (line == 2 * ReadAhead.FIRST_ROWS) {
                    readerHasPrefetched.await(); // A writer that stalls leaves the work to the reader.
                }
            }
            assertThat(rows.next()).isNull();
        }
    }

    @Test
    void givesTheRowsBeforeAFailedPrefetchAndThenItsError() {
        try (ReadAhead rows = new ReadAhead(this::nextRow, batch -> {
            if (prefetched.get() == 4 * ReadAhead.FIRST_ROWS) {
                throw new IllegalStateException("broken");
            }
            number(batch);
        })) {
            for (int line = 1; line <= 4 * ReadAhead.FIRST_ROWS; line++) {
                assertThat(rows.next()).extracting(row -> row.place).isEqualTo(line);
            }
            assertThatThrownBy(rows::next).hasMessage("broken");
        }
    }

    private @Nullable Row nextRow() {
        return read.get() == ROWS ? null : new Row(read.incrementAndGet(), new Cell[0], null, "");
    }

    private void number(List<PrefetchedRow> batch) {
        batch.forEach(row -> row.place = prefetched.incrementAndGet());
    }
}
