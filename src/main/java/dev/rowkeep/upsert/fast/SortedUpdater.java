package dev.rowkeep.upsert.fast;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Packing;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.model.Change;
import dev.rowkeep.upsert.model.RowConflict;
import dev.rowkeep.upsert.model.Tuple;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.upsert.table.RowAddress;
import dev.rowkeep.upsert.write.RowWriter;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Holds back updates that no constraint can refuse, and later writes them in the order in which the rows are stored.
 * SQLite then visits each page once, and not once for each row on it.
 */
final class SortedUpdater {
    /** The most that the waiting updates take, with the array that sorts them. */
    static final int MOST_BYTES_IN_MEMORY = 16 << 20;

    private static final int MOST_VALUE_BYTES = 12 << 20;
    private static final int MOST_ROWS = (MOST_BYTES_IN_MEMORY - MOST_VALUE_BYTES) / Long.BYTES;
    private static final int FIRST_ROWS = 1024;

    private final RowWriter writer;
    private final Table table;
    private final int addressWidth;
    private final BitSet childColumns = new BitSet();

    /** For each update: the address, the number of changes, and each one's column and value. */
    private ByteBuffer packed = ByteBuffer.allocate(MOST_VALUE_BYTES / MOST_ROWS * FIRST_ROWS);

    /** The high 32 bits hold a row's place in the cache, and the low 32 its offset in {@link #packed}. */
    private long[] order = new long[FIRST_ROWS];

    private int size;

    SortedUpdater(RowWriter writer) {
        this.writer = writer;
        table = writer.target().table();
        addressWidth = writer.target().address().size();
        for (ForeignKey key : table.foreignKeys()) {
            key.columns().forEach(name -> childColumns.set(table.column(name).position()));
        }
    }

    /**
     * Whether nothing can read a row's other columns while a new row is inserted, and an update evaluates no expression.
     * In a deferred transaction, even the lock can be refused.
     */
    static boolean suits(RowWriter writer) {
        Table table = writer.target().table();
        return writer.insertIsSelfContained()
                && writer.updateIsSelfContained()
                && !writer.target().database().readsWithoutWriteLock()
                && !table.hasCheck()
                && table.columns().stream().noneMatch(Column::isGenerated)
                && table.indexes().stream()
                        .allMatch(index -> index.where() == null
                                && index.terms().stream().allMatch(term -> term.column() != null));
    }

    /** No change may be to a key. */
    boolean cannotFail(List<Change> changes) {
        for (Change change : changes) {
            if (childColumns.get(change.column().position())
                    || (change.column().notNull() && change.to().isNull())) {
                return false;
            }
        }
        return true;
    }

    /**
     * Takes changes that {@link #cannotFail}. No row may come twice.
     *
     * @param place orders the rows as the table does
     */
    void add(int place, RowAddress address, List<Change> changes) {
        int start = packed.position();
        if (size < order.length && pack(address, changes)) {
            order[size++] = (long) place << Integer.SIZE | start;
            return;
        }
        flush();
        write(address, Change.newValues(changes));
        // A short run never gets this far, and takes no more memory.
        if (order.length < MOST_ROWS) {
            order = new long[MOST_ROWS];
            packed = ByteBuffer.allocate(MOST_VALUE_BYTES);
        }
    }

    /** Call this before anything reads a stored row's values, and before a commit. */
    void flush() {
        Arrays.sort(order, 0, size);
        for (int i = 0; i < size; i++) {
            unpackAndWrite(packed.position((int) order[i]));
        }
        size = 0;
        packed.clear();
    }

    /** Returns false if there is no room. */
    private boolean pack(RowAddress address, List<Change> changes) {
        try {
            for (Value value : address.values()) {
                Packing.write(packed, value);
            }
            packed.putChar((char) changes.size());
            for (Change change : changes) {
                Packing.write(packed.putChar((char) change.column().position()), change.to());
            }
            return true;
        } catch (BufferOverflowException isFull) {
            return false;
        }
    }

    private void unpackAndWrite(ByteBuffer update) {
        RowAddress address = RowAddress.unpack(update, addressWidth);
        Column[] columns = new Column[update.getChar()];
        Value[] values = new Value[columns.length];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = table.columns().get(update.getChar());
            values[i] = Packing.read(update);
        }
        write(address, new Tuple(Arrays.asList(columns), Arrays.asList(values)));
    }

    private void write(RowAddress address, Tuple values) {
        try {
            RowUpsert.underSavepoint(writer.update(address, values));
        } catch (RowConflict unforeseen) {
            throw Failure.database(
                    "SQLite refused an update that was held back, so the transaction was rolled back: "
                            + unforeseen.problem().message(),
                    "Run the command again with ROWKEEP_FAST_PATHS=off, which reports the row.");
        }
    }
}
