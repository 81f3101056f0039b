package dev.rowkeep.merge;

import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/**
 * Reads and translates the next rows of a table on a second thread, while the first one writes. That thread also
 * fills the table's map, since a connection serves one thread at a time.
 */
public final class SourceReadAhead {
    private static final int BATCH_ROWS = 1024;
    private static final long BATCH_BYTES = 4 << 20;
    private static final long BYTES_PER_VALUE = 64;

    private SourceReadAhead() {}

    /** The table must not refer to itself, because its map lags behind. */
    public static void forEach(SourceTable table, Function<SourceRow, IdMap.Entry> merge) {
        ExecutorService reader = Executors.newSingleThreadExecutor();
        try (SourceTable.Rows rows = table.new Rows()) {
            List<SourceRow> batch = readBatch(rows);
            List<IdMap.Entry> merged = List.of();
            while (!batch.isEmpty()) {
                List<IdMap.Entry> earlier = merged;
                CompletableFuture<List<SourceRow>> next = CompletableFuture.supplyAsync(
                        () -> {
                            table.findMap().ifPresent(map -> map.put(earlier));
                            return readBatch(rows);
                        },
                        reader);
                try {
                    merged = batch.stream().map(merge).toList();
                } finally {
                    batch = await(next);
                }
            }
            List<IdMap.Entry> last = merged;
            table.findMap().ifPresent(map -> map.put(last));
        } finally {
            reader.shutdown();
        }
    }

    private static List<SourceRow> await(CompletableFuture<List<SourceRow>> batch) {
        try {
            return batch.join();
        } catch (CompletionException wrapper) {
            throw wrapper.getCause() instanceof RuntimeException failure ? failure : wrapper;
        }
    }

    private static List<SourceRow> readBatch(SourceTable.Rows rows) {
        List<SourceRow> batch = new ArrayList<>();
        for (long bytes = 0; batch.size() < BATCH_ROWS && bytes < BATCH_BYTES; ) {
            SourceRow row = rows.next();
            if (row == null) {
                break;
            }
            batch.add(row);
            for (Value value : row.values()) {
                bytes += BYTES_PER_VALUE + length(value);
            }
        }
        return batch;
    }

    private static int length(Value value) {
        if (value instanceof Value.Blob blob) {
            return blob.value().length;
        }
        return value instanceof Value.Text text ? text.value().length() : 0;
    }
}
