package dev.rowkeep.apply;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.DeferredKeyTracker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The form of one table's entries in the {@link UndoLog}. An entry has a tag for its table and kind, the row's address,
 * the row's old values, and for each foreign key whether the old row lacked its parent.
 *
 * @param number the table's place among those that are recorded
 * @param columns the columns that can be written, with the rowid if no column stands for it
 */
record LoggedTable(
        Table table,
        int number,
        List<Term> address,
        List<Column> addressColumns,
        List<Column> columns,
        List<ForeignKey> foreignKeys) {
    enum Entry {
        INSERTED,
        /** Has the row's new address, and NULL for each column that did not change. */
        UPDATED,
        /** As UPDATED, but it may stand in the wrong order. An earlier REPLACED entry makes up for that. */
        UPDATED_OUT_OF_ORDER,
        /** Has only the old address of a row whose rowid or primary key an update changed. */
        MOVED,
        DELETED,
        /** Has a row that a write may have changed or removed in a way that other entries do not show. */
        REPLACED
    }

    /** Stands for an old value of NULL in the entry of an update. It is random, so that no stored value equals it. */
    static final Value WAS_NULL = Value.of(randomBytes());

    private static final List<Entry> ENTRIES = List.of(Entry.values());

    static LoggedTable of(Schema schema, Table table, int number) {
        Optional<Column> rowid = table.findImplicitRowid();
        List<Term> address = rowid.map(column -> List.of(Term.of(column)))
                .or(() -> Address.find(table).map(Address::terms))
                .orElseThrow(() -> unsupported(table, "its rows have no rowid that can be read"));
        return new LoggedTable(
                table,
                number,
                address,
                address.stream().map(term -> requireNonNull(term.column())).toList(),
                Stream.concat(rowid.stream(), table.writableColumns().stream()).toList(),
                table.foreignKeys().stream()
                        .filter(key -> DeferredKeyTracker.canTrack(schema, key))
                        .toList());
    }

    static int numberOf(long tag) {
        return (int) tag / ENTRIES.size();
    }

    static Entry entryOf(long tag) {
        return ENTRIES.get((int) tag % ENTRIES.size());
    }

    /** "v0, v1": the log's columns after the tag. */
    static String valueNames(int count) {
        return Sql.join(count, i -> "v" + i, ", ");
    }

    static Failure unsupported(Table table, String reason) {
        return Failure.usage(
                "--undo cannot take back a write to " + table.name() + ", because " + reason,
                "Leave --undo out, and keep a copy of the database instead.");
    }

    int tag(Entry entry) {
        return number * ENTRIES.size() + ENTRIES.indexOf(entry);
    }

    /** How many columns an entry needs after its tag. */
    int width() {
        return address.size() + columns.size() + foreignKeys.size();
    }

    /** Rewrites the entries that were made before the table got more columns, which were NULL in every row. */
    void convertEntries(LoggedTable narrower, Database database, String log) {
        List<String> old = narrower.valueLabels();
        List<String> labels = valueLabels();
        String assignments = Sql.join(
                labels.size(),
                i -> "v" + (address.size() + i) + " = "
                        + (old.contains(labels.get(i)) ? "v" + (address.size() + old.indexOf(labels.get(i))) : "NULL"),
                ", ");
        database.execute("UPDATE " + log + " SET " + assignments + " WHERE tag BETWEEN " + tag(Entry.INSERTED) + " AND "
                + tag(Entry.REPLACED));
    }

    /** What each value of an entry stands for, after the address. */
    private List<String> valueLabels() {
        return Stream.concat(
                        columns.stream().map(Column::quoted),
                        foreignKeys.stream().map(key -> "key " + UndoFormat.nameOf(key)))
                .toList();
    }

    /**
     * Passes on the present state of each entry's row. A row that comes twice is not sorted out, which would be slow. A
     * reader also needs to know such rows, because they may have ended as they began.
     */
    void forEachCheck(Database database, String log, Consumer<UndoOperation> operations) {
        List<Column> compared = columns.stream()
                .filter(column -> table.rowid() == Table.Rowid.NONE || !addressColumns.contains(column))
                .toList();
        int width = address.size();
        boolean mayBeUnchanged = table.type() != Table.Type.VIRTUAL;
        String sql = "SELECT " + Sql.join(width, i -> "log.v" + i, ", ") + ", log.tag, t."
                + address.get(0).sql() + " IS NOT NULL"
                + compared.stream().map(column -> ", t." + column.quoted()).collect(joining()) + " FROM " + log
                + " AS log LEFT JOIN "
                + table.quoted() + " AS t ON " + Term.matchAll("t", address, i -> "log.v" + i)
                + " WHERE log.tag BETWEEN "
                + tag(Entry.INSERTED) + " AND " + tag(Entry.REPLACED);
        database.forEach(sql, row -> {
            boolean present = row.isTrue(width + 1);
            UndoOperation check = new UndoOperation(
                    present ? UndoOperation.Kind.ASSERT_PRESENT : UndoOperation.Kind.ASSERT_ABSENT,
                    table.name(),
                    read(row, 0, addressColumns),
                    present ? read(row, width + 2, compared) : Tuple.EMPTY,
                    List.of());
            operations.accept(check);
            if (mayBeUnchanged && entryOf(row.integer(width)) == Entry.REPLACED) {
                operations.accept(check);
            }
        });
    }

    /** The operation that takes back the entry at the cursor. */
    Optional<UndoOperation> findReversal(Entry kind, Cursor entry) {
        int first = 1 + address.size();
        return switch (kind) {
            case INSERTED -> reversal(UndoOperation.Kind.DELETE, entry, Tuple.EMPTY);
            case UPDATED -> reversal(UndoOperation.Kind.UPDATE, entry, readChanged(entry, first));
            case UPDATED_OUT_OF_ORDER ->
                reversal(UndoOperation.Kind.UPDATE_IF_PRESENT, entry, readChanged(entry, first));
            case MOVED -> Optional.empty();
            case DELETED -> reversal(UndoOperation.Kind.INSERT, entry, read(entry, first, columns));
            case REPLACED -> reversal(UndoOperation.Kind.UPSERT, entry, read(entry, first, columns));
        };
    }

    private Optional<UndoOperation> reversal(UndoOperation.Kind kind, Cursor entry, Tuple values) {
        List<String> orphanKeys = new ArrayList<>(0);
        for (int i = 0; i < foreignKeys.size(); i++) {
            if (entry.isTrue(1 + address.size() + columns.size() + i)) {
                orphanKeys.add(UndoFormat.nameOf(foreignKeys.get(i)));
            }
        }
        return Optional.of(new UndoOperation(kind, table.name(), read(entry, 1, addressColumns), values, orphanKeys));
    }

    private Tuple readChanged(Cursor entry, int first) {
        Tuple changed = new Tuple(new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < columns.size(); i++) {
            Value old = entry.value(first + i);
            if (!old.isNull()) {
                changed.columns().add(columns.get(i));
                changed.values().add(old.equals(WAS_NULL) ? Value.NULL : old);
            }
        }
        return changed;
    }

    private static Tuple read(Cursor row, int first, List<Column> columns) {
        return new Tuple(columns, Arrays.asList(row.values(first, columns.size())));
    }

    private static byte[] randomBytes() {
        byte[] bytes = new byte[16];
        new Random().nextBytes(bytes);
        return bytes;
    }
}
