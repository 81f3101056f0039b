package dev.rowkeep.upsert.fast;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Packing;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Holds back updates that no constraint can refuse, and later writes those of the same columns together, in the order
 * in which the rows are stored. SQLite then visits each page once, and not once for each row on it.
 */
final class SortedUpdater {
    /** The most that the waiting updates take, with the array that sorts them. */
    static final int MOST_BYTES_IN_MEMORY = 16 << 20;

    private static final int MOST_ROWS = 1 << 19;
    private static final int BYTES_PER_ROW = MOST_BYTES_IN_MEMORY / MOST_ROWS - Long.BYTES;
    private static final int GROWTH = 8;
    private static final int FIRST_ROWS = MOST_ROWS / (GROWTH * GROWTH * GROWTH);
    private static final int MOST_STATEMENTS = 128;
    private static final int OFFSET_BITS = 24;
    private static final int STATEMENT_SHIFT = OFFSET_BITS + PackedRows.PLACE_BITS;

    /** A statement with so many parameters: the new values, and then the row's address. */
    private record Update(Statement statement, int width) {}

    private final WrittenTable target;
    private final BitSet childColumns = new BitSet();
    private final List<Update> statements = new ArrayList<>();
    private final Map<BitSet, Integer> statementByColumns = new HashMap<>();
    private final BitSet changedColumns = new BitSet();

    /** The parameters of each update. */
    private ByteBuffer packed = ByteBuffer.allocate(FIRST_ROWS * BYTES_PER_ROW);

    /** From the high bits down: an update's statement, its row's place in the cache, and its offset in {@link #packed}. */
    private long[] order = new long[FIRST_ROWS];

    private int size;

    SortedUpdater(WrittenTable target) {
        this.target = target;
        for (ForeignKey key : target.table().foreignKeys()) {
            key.columns()
                    .forEach(
                            name -> childColumns.set(target.table().column(name).position()));
        }
    }

    /**
     * Whether nothing can read a row's other columns while a new row is inserted, and an update evaluates no expression.
     * In a deferred transaction, a held-back UPDATE could still fail with SQLITE_BUSY.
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

    /**
     * Returns the number of the statement for these changes, which must not include a key column. It is negative if they
     * must be written at once: they could be refused, or the input has changed too many different sets of columns.
     */
    int findStatement(List<Change> changes) {
        changedColumns.clear();
        for (Change change : changes) {
            if (mayBeRefused(change)) {
                return -1;
            }
            changedColumns.set(change.column().position());
        }
        Integer known = statementByColumns.get(changedColumns);
        if (known != null || statements.size() == MOST_STATEMENTS) {
            return requireNonNullElse(known, -1);
        }
        statementByColumns.put((BitSet) changedColumns.clone(), statements.size());
        statements.add(prepare(changes));
        return statements.size() - 1;
    }

    /**
     * No row may come twice.
     *
     * @param place orders the rows as the table does
     */
    void add(int statement, int place, RowAddress address, List<Change> changes) {
        // The buffers grow in steps, so that a short run takes little memory.
        if (order.length < MOST_ROWS && (size == order.length || packed.remaining() < packed.position())) {
            order = Arrays.copyOf(order, order.length * GROWTH);
            packed = ByteBuffer.allocate(order.length * BYTES_PER_ROW).put(packed.flip());
        }
        int start = packed.position();
        if (size < order.length && pack(address, changes)) {
            order[size++] = (long) statement << STATEMENT_SHIFT | (long) place << OFFSET_BITS | start;
            return;
        }
        flush();
        write(
                statements.get(statement),
                Stream.concat(changes.stream().map(Change::to), address.values().stream())
                        .toArray(Value[]::new));
    }

    /** Call this before anything reads a stored row's values, and before a commit. */
    void flush() {
        Arrays.sort(order, 0, size);
        for (int i = 0; i < size; i++) {
            Update update = statements.get((int) (order[i] >>> STATEMENT_SHIFT));
            packed.position((int) (order[i] % (1 << OFFSET_BITS)));
            Value[] values = new Value[update.width()];
            Arrays.setAll(values, next -> Packing.read(packed));
            write(update, values);
        }
        size = 0;
        packed.clear();
    }

    /** A UTF-16 database has no form for text that is not valid UTF-8. */
    private boolean mayBeRefused(Change change) {
        return childColumns.get(change.column().position())
                || (change.column().notNull() && change.to().isNull())
                || (change.to() instanceof Value.Text text && !text.isValid());
    }

    /** Returns false if there is no room. */
    private boolean pack(RowAddress address, List<Change> changes) {
        try {
            for (Change change : changes) {
                Packing.write(packed, change.to());
            }
            for (Value value : address.values()) {
                Packing.write(packed, value);
            }
            return true;
        } catch (BufferOverflowException isFull) {
            return false;
        }
    }

    private Update prepare(List<Change> changes) {
        String assignments =
                Sql.join(changes.size(), i -> changes.get(i).column().quoted() + " = ?", ", ");
        return new Update(
                target.prepare("UPDATE OR FAIL " + target.table().quoted() + " SET " + assignments + " WHERE "
                        + target.atAddress()),
                changes.size() + target.address().size());
    }

    private void write(Update update, Value[] values) {
        long changed = update.statement().update(values);
        if (changed != 1) {
            throw RowCountCheck.failure(
                    "an UPDATE of one row of " + target.table().name() + " changed " + changed);
        }
    }
}
