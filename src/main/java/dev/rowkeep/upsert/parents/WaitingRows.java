package dev.rowkeep.upsert.parents;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.RowWait;
import dev.rowkeep.write.model.MissingParent;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.KeyIndex;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The rows that wait for a parent later in the input, and those that wait behind them because they share a key. */
final class WaitingRows {
    /** For one key: {@code holders} are the waiting rows with each value, {@code awaiting} those whose parent has it. */
    private record ByKey(List<Column> columns, KeyIndex holders, KeyIndex awaiting) {}

    private final WrittenTable target;
    private final Table table;
    private final RowQueue queue;
    private final List<ByKey> keys;
    private final RowWait wait;

    WaitingRows(WrittenTable target, List<KeyFinder> finders) {
        Database database = target.database();
        this.target = target;
        table = target.table();
        queue = new RowQueue(database, table.columns().size());
        wait = new RowWait(database);
        keys = finders.stream()
                .map(key -> new ByKey(
                        key.columns(), KeyIndex.of(database, key.terms()), KeyIndex.of(database, key.terms())))
                .toList();
    }

    long size() {
        return wait.size();
    }

    RowWait rows() {
        return wait;
    }

    RowQueue.Entry read(RowWait.Key row) {
        return queue.read(row);
    }

    void add(RowQueue.Entry entry) {
        wait.add(entry.key());
        queue.add(entry);
        Cell id = table.findRowidAlias().map(entry.row()::cell).orElse(null);
        if (id != null && id.value() instanceof Value.Int rowid) {
            target.rowids().reserve(rowid.value());
        }
        forEachKey(entry.row(), (key, values) -> key.holders().add(values, entry.position()));
    }

    void awaitParent(RowQueue.Entry entry, MissingParent parent) {
        findKey(parent).ifPresent(key -> key.awaiting().add(inOrderOf(key, parent), entry.position()));
    }

    /** Takes a row out, and wakes the next row with each of its keys. */
    void remove(RowQueue.Entry entry) {
        wait.remove(entry.key());
        queue.remove(entry);
        forEachKey(entry.row(), (key, values) -> {
            key.holders().remove(values, entry.position());
            key.holders().findFirst(values).ifPresent(next -> wait.wake(new RowWait.Key(0, next)));
        });
    }

    /** Wakes the rows whose parent this one would be. */
    void wakeChildren(Row row) {
        forEachKey(row, (key, values) -> {
            for (Optional<Long> child = key.awaiting().findFirst(values);
                    child.isPresent();
                    child = key.awaiting().findFirst(values)) {
                key.awaiting().remove(values, child.get());
                wait.wake(new RowWait.Key(0, child.get()));
            }
        });
    }

    /** Whether an earlier row with one of this row's keys is waiting. */
    boolean isBehindAnother(RowQueue.Entry entry) {
        return keysOf(entry.row())
                .anyMatch(key -> key.holders()
                        .findFirst(Cells.values(entry.row(), key.columns()).values())
                        .filter(first -> first < entry.position())
                        .isPresent());
    }

    /** Whether that parent is itself among the waiting rows. */
    boolean holds(MissingParent parent) {
        return findKey(parent)
                .filter(key -> key.holders().contains(inOrderOf(key, parent)))
                .isPresent();
    }

    private Stream<ByKey> keysOf(Row row) {
        return keys.stream().filter(key -> row.parseError() == null && Cells.givesAll(row, key.columns()));
    }

    private void forEachKey(Row row, BiConsumer<ByKey, List<Value>> action) {
        keysOf(row)
                .forEach(key ->
                        action.accept(key, Cells.values(row, key.columns()).values()));
    }

    private Optional<ByKey> findKey(MissingParent parent) {
        Set<Column> columns = Set.copyOf(parentColumns(parent));
        return keys.stream()
                .filter(key -> Set.copyOf(key.columns()).equals(columns))
                .findFirst();
    }

    private List<Value> inOrderOf(ByKey key, MissingParent parent) {
        Tuple wanted = new Tuple(parentColumns(parent), parent.values());
        return Tuple.of(
                        key.columns(),
                        column -> column.affinity().apply(wanted.find(column).orElseThrow()))
                .values();
    }

    private List<Column> parentColumns(MissingParent parent) {
        return parent.key().parentColumns().stream().map(table::column).toList();
    }
}
