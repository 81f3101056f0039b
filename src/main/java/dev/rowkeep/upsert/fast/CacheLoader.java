package dev.rowkeep.upsert.fast;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Packing;
import dev.rowkeep.sqlite.connect.BackgroundReader;
import java.io.IOException;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a query's rows into a {@link PackedTable}. A second connection reads a large table from its other end, and
 * both stop when they have read enough rows between them. A row that is read twice is found at its first entry, and one
 * that is not read is a miss, which its INSERT detects. The second connection does not see this run's writes, but the
 * rows that the run has matched are never taken from the cache.
 */
final class CacheLoader {
    /** A smaller table is read sooner than a second connection is opened. */
    private static final int FEWEST_ROWS_FOR_TWO = 20_000;

    private static final int BLOCK_ROWS = 2048;

    /** The first block's rows may be shorter than the others by this factor, and all still fit into memory. */
    private static final double SPARE_ROOM = 1.08;

    private final int count;
    private final int keyWidth;
    private final int width;
    private @Nullable PackedTable table;
    private boolean lacksRoom;
    private int rowsRead;

    /** The query gives at most so many rows, each of which starts with its key. */
    CacheLoader(int count, int keyWidth, int width) {
        this.count = count;
        this.keyWidth = keyWidth;
        this.width = width;
    }

    /** Empty if there is no room for the rows. */
    Optional<PackedTable> load(Database database, String query) {
        boolean isComplete = false;
        try {
            BackgroundReader second =
                    count < FEWEST_ROWS_FOR_TWO ? null : BackgroundReader.start(database, query, this::read);
            try (second;
                    Cursor rows = database.query(query)) {
                read(rows);
            }
            isComplete = !lacksRoom;
            return isComplete ? Optional.ofNullable(table) : Optional.empty();
        } finally {
            if (!isComplete && table != null) {
                table.close();
            }
        }
    }

    private void read(Cursor rows) {
        Block block = new Block();
        boolean hasRow = rows.next();
        do {
            block.clear();
            while (hasRow && block.add(rows)) {
                hasRow = rows.next();
            }
        } while (add(block, hasRow) && hasRow);
    }

    /** Returns whether more rows are wanted. */
    private synchronized boolean add(Block block, boolean hasMore) {
        lacksRoom |= block.size == 0 && hasMore; // One row is longer than a block.
        try {
            if (table == null) {
                double rowBytes = SPARE_ROOM * block.bytes.position() / Math.max(1, block.size);
                table = new PackedTable(count, new PackedRows((long) (rowBytes * count)));
            }
            table.add(block.bytes.flip(), block.starts, block.hashes, block.size);
        } catch (IOException noRoom) {
            lacksRoom = true;
        }
        rowsRead += block.size;
        return !lacksRoom && rowsRead < count;
    }

    /** The rows that one connection has packed since it last added to the table. */
    private final class Block {
        private final ByteBuffer bytes = ByteBuffer.allocate(PackedRows.LONGEST_ROW);
        private final int[] starts = new int[BLOCK_ROWS];
        private final int[] hashes = new int[BLOCK_ROWS];
        private int size;

        void clear() {
            bytes.clear();
            size = 0;
        }

        /** Returns false if the block has no room for the cursor's row. */
        boolean add(Cursor row) {
            if (size == BLOCK_ROWS) {
                return false;
            }
            int start = bytes.position();
            try {
                row.pack(bytes.putInt(0), 0, keyWidth);
                hashes[size] = Packing.hash(bytes, start + Integer.BYTES);
                row.pack(bytes, keyWidth, width);
            } catch (BufferOverflowException isFull) {
                bytes.position(start);
                return false;
            }
            bytes.putInt(start, bytes.position() - start);
            bytes.position(bytes.position() + Math.floorMod(-bytes.position(), PackedRows.ALIGNMENT));
            starts[size++] = start;
            return true;
        }
    }
}
