package dev.rowkeep.upsert.fast;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Memory;
import dev.rowkeep.sqlite.Packing;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.io.IOException;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A copy of some columns of a whole table, hashed by a unique key. One thread at a time may search it. */
final class TableCache implements AutoCloseable {
    private static final int BYTES_PER_ROW = 9;

    /** With more rows, even their hashes would take too much memory. */
    static final int MOST_ROWS = (int) (Memory.AVAILABLE.shareOfHeap(20_000_000L * BYTES_PER_ROW) / BYTES_PER_ROW);

    /** A longer key is left to SQLite. */
    private static final int KEY_BYTES = 1 << 16;

    private final WrittenTable target;
    private final KeyFinder finder;
    private final List<Column> others;

    private final BitSet positions = new BitSet();
    private final boolean keyIsAddress;
    private final PackedTable rows;
    private final ByteBuffer packedKey = ByteBuffer.allocate(KEY_BYTES);

    /** Each packed row holds the key, the address unless that is the key, and the other columns. */
    private TableCache(WrittenTable target, KeyFinder finder, List<Column> others, PackedTable rows) {
        this.target = target;
        this.finder = finder;
        this.others = others;
        this.rows = rows;
        keyIsAddress = isAddress(target, finder);
        Stream.concat(others.stream(), finder.columns().stream()).forEach(column -> positions.set(column.position()));
    }

    /** Reads the wanted columns of a table that has at most so many rows. Empty if there is no room for them. */
    static Optional<TableCache> load(WrittenTable target, KeyFinder finder, List<Column> wanted, int count) {
        List<Column> key = finder.columns();
        List<Column> others =
                wanted.stream().filter(column -> !key.contains(column)).toList();
        List<String> selected = Stream.of(
                        key.stream().map(Column::quoted),
                        target.address().terms().stream()
                                .filter(term -> !isAddress(target, finder))
                                .map(Term::sql),
                        others.stream().map(Column::quoted))
                .flatMap(part -> part.map(target::qualified))
                .toList();
        CacheLoader loader = new CacheLoader(count, key.size(), selected.size());
        return loader.load(
                        target.database(),
                        "SELECT " + String.join(", ", selected) + " FROM "
                                + target.table().quoted())
                .map(rows -> new TableCache(target, finder, others, rows));
    }

    private static boolean isAddress(WrittenTable target, KeyFinder finder) {
        return target.addressColumns().equals(finder.columns());
    }

    long bytesInMemory() {
        return rows.bytesInMemory();
    }

    /**
     * Finds the stored rows whose keys are identical. After a miss, SQLite may still find one that is equal,
     * as under NOCASE. A row gets no match if it goes by another key, has alternatives in it, or gives a column that the
     * cache lacks.
     */
    void find(List<PrefetchedRow> batch, RowMatcher matcher) {
        byte[][] keys = new byte[batch.size()][];
        int[] hashes = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            Row row = batch.get(i).row;
            if (finder.equals(matcher.firstKey(row)) && holdsColumnsOf(row) && packKey(row)) {
                keys[i] = Arrays.copyOf(packedKey.array(), packedKey.position());
                hashes[i] = Packing.hash(packedKey, 0);
            }
        }
        rows.warm(hashes);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != null) {
                find(batch.get(i), keys[i], hashes[i]);
            }
        }
    }

    private void find(PrefetchedRow row, byte[] packed, int hash) {
        try {
            row.place = rows.find(packed, hash);
        } catch (IOException closedMeanwhile) {
            return;
        }
        row.isRepeat = row.place >= 0 && rows.isRepeat();
        Tuple key = Cells.values(row.row, finder.columns());
        StoredRow stored = row.place < 0 ? null : unpack(key, rows.foundValues(), row.row);
        row.address = stored == null ? null : stored.address();
        row.match = new KeyMatch(finder, key, stored);
    }

    @Override
    public void close() {
        rows.close();
    }

    private StoredRow unpack(Tuple key, ByteBuffer found, Row row) {
        RowAddress address = keyIsAddress
                ? new RowAddress(key.values())
                : RowAddress.unpack(found, target.address().size());
        @Nullable Value[] values = new Value[target.table().columns().size()];
        for (Column column : others) {
            Cell cell = row.cell(column);
            values[column.position()] = Packing.read(found, cell == null ? Value.NULL : cell.value());
        }
        for (int i = 0; i < key.columns().size(); i++) {
            values[key.columns().get(i).position()] = key.values().get(i);
        }
        return new StoredRow(address, values);
    }

    private boolean holdsColumnsOf(Row row) {
        for (int position = 0; position < row.cells().length; position++) {
            if (row.cells()[position] != null && !positions.get(position)) {
                return false;
            }
        }
        return true;
    }

    private boolean packKey(Row row) {
        packedKey.clear();
        try {
            for (Column column : finder.columns()) {
                Cell cell = requireNonNull(row.cell(column));
                if (!cell.alternatives().isEmpty()) {
                    return false;
                }
                Packing.write(packedKey, cell.value());
            }
            return true;
        } catch (BufferOverflowException tooLong) {
            return false;
        }
    }
}
