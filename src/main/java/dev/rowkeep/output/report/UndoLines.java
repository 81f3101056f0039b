package dev.rowkeep.output.report;

import dev.rowkeep.apply.UndoFormat;
import dev.rowkeep.apply.UndoOperation;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Limits;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Tuple;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Writes the lines of an undo file. Many operations are spelled on a second thread, while the first reads the next. */
final class UndoLines {
    /** Leaves room for what the JSON generator has not passed on yet. */
    private static final long LONGEST_LINE = Limits.ROW_LENGTH - (1L << 17);

    private static final int BATCH_BYTES = 1 << 19;
    private static final int BYTES_PER_VALUE = 48;

    private final CountingStream out;
    private final JsonWriter json;

    /** The tables whose old values may be temporary ones that break a CHECK. */
    private final Set<String> uncheckedTables;

    private List<UndoOperation> batch = new ArrayList<>();
    private long batchBytes;
    private CompletableFuture<?> previousBatch = CompletableFuture.completedFuture(true);

    private static final class CountingStream extends BufferedOutputStream {
        private long total;

        CountingStream(OutputStream out) {
            super(out, BATCH_BYTES);
        }

        @Override
        public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
            total += length;
            super.write(bytes, offset, length);
        }
    }

    /** Writes ASCII, so that a file which a kill has cut off cannot end inside a character. */
    UndoLines(OutputStream file, String database, List<String> skippedTriggers, Set<String> uncheckedTables) {
        this.uncheckedTables = uncheckedTables;
        out = new CountingStream(file);
        json = JsonWriter.ascii(out);
        json.beginObject().field(UndoFormat.HEADER, UndoFormat.VERSION).field("database", database);
        if (!skippedTriggers.isEmpty()) {
            json.field(UndoFormat.SKIPPED_TRIGGERS, skippedTriggers);
        }
        json.endObject().endLine();
    }

    void begin(long step, List<String> tables) {
        json.beginObject()
                .field(UndoFormat.BEGIN, step)
                .field(UndoFormat.TABLES, tables)
                .endObject()
                .endLine();
    }

    void add(UndoOperation operation) {
        batch.add(operation);
        batchBytes += roughSize(operation.row()) + roughSize(operation.values());
        if (batchBytes >= BATCH_BYTES) {
            List<UndoOperation> full = takeBatch();
            previousBatch = CompletableFuture.runAsync(() -> full.forEach(this::write));
        }
    }

    /** Writes the operations that are left and then the mark, and passes everything on to the file. */
    void mark(String mark, long step) throws IOException {
        takeBatch().forEach(this::write);
        json.beginObject().field(mark, step).endObject().endLine().flush();
        out.flush();
    }

    /** Call this before the file is cut back after a failure. */
    void awaitWrites() {
        previousBatch.handle((result, failure) -> true).join();
    }

    /** Waits for the previous batch, and throws its failure. */
    private List<UndoOperation> takeBatch() {
        try {
            previousBatch.join();
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        }
        List<UndoOperation> taken = batch;
        batch = new ArrayList<>();
        batchBytes = 0;
        return taken;
    }

    private void write(UndoOperation operation) {
        long start = out.total;
        UndoOperation.Kind kind = operation.kind();
        json.beginObject().field("op", kind.word()).field("table", operation.table());
        if (kind == UndoOperation.Kind.UPSERT) {
            json.field("key", operation.row().names());
        } else if (kind != UndoOperation.Kind.INSERT) {
            json.field("where", operation.row());
        }
        if (kind == UndoOperation.Kind.ASSERT_ABSENT) {
            json.field("expect", 0);
        } else if (kind != UndoOperation.Kind.DELETE) {
            json.field("values", operation.values());
        }
        if (kind == UndoOperation.Kind.UPDATE || kind == UndoOperation.Kind.DELETE) {
            json.field("expect", 1);
        }
        if (uncheckedTables.contains(operation.table())
                && !kind.word().equals("assert")
                && kind != UndoOperation.Kind.DELETE) {
            json.field("temporary", true);
        }
        if (!operation.orphanKeys().isEmpty()) {
            json.field(UndoFormat.ORPHAN, operation.orphanKeys());
        }

        json.endObject().endLine();
        if (out.total - start > LONGEST_LINE) {
            throw Failure.input(
                    "the row of " + operation.table() + " with "
                            + operation.row().describe() + " is too large for --undo: apply reads lines of up to "
                            + Counts.number(Limits.ROW_LENGTH) + " characters",
                    "Leave --undo out, and keep a copy of the database instead.");
        }
    }

    private static long roughSize(Tuple tuple) {
        long bytes = 0;
        for (Value value : tuple.values()) {
            bytes += BYTES_PER_VALUE;
            if (value instanceof Value.Text text) {
                bytes += text.value().length();
            } else if (value instanceof Value.Blob blob) {
                bytes += blob.value().length;
            }
        }
        return bytes;
    }
}
