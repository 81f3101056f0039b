package dev.rowkeep.apply;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.Upsert;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs operations on one table. */
final class TableOperations {
    /** Values by column, in the two shapes that the engine takes. */
    private record Bound(Row row, Tuple tuple) {}

    private final WrittenTable target;
    private final Table table;
    private final Notices notices;
    private final Selector selector;
    private final List<Column> primaryKey;
    private final Map<String, Column> byTypedName = new HashMap<>();
    private final Map<List<String>, Upsert> upserts = new HashMap<>();
    private @Nullable RowWriter writer;

    TableOperations(WrittenTable target, Notices notices) {
        this.target = target;
        this.table = target.table();
        this.notices = notices;
        this.selector = new Selector(target);
        this.primaryKey = table.primaryKeyColumns();
    }

    /** Passes on an outcome for each row that the operation concerns, or a single one if there is no such row. */
    void run(Operation operation, Consumer<Outcome> outcomes) {
        Bound values = bind(operation.line(), operation.values());
        Bound where = bind(operation.line(), operation.where());
        check(operation, values.tuple());
        try {
            switch (operation.kind()) {
                case UPSERT ->
                    outcomes.accept(upserts.computeIfAbsent(operation.key(), this::prepareUpsert)
                            .upsert(values.row()));
                case INSERT -> outcomes.accept(insert(operation.line(), values.tuple()));
                case UPDATE, DELETE -> change(operation, where, values.tuple(), outcomes);
                case ASSERT -> outcomes.accept(verify(operation, where, values.tuple()));
            }
        } catch (RowConflict conflict) {
            Tuple shown = operation.values().isEmpty() ? where.tuple() : values.tuple();
            outcomes.accept(new Outcome.Conflict(operation.line(), shown, conflict.problem()));
        }
        if (!target.isOrdinaryTable() && operation.kind() != Operation.Kind.UPSERT) {
            upserts.clear(); // An upsert's temporary index cannot follow other writes to a virtual table.
        }
    }

    private Upsert prepareUpsert(List<String> key) {
        List<String> names = key.stream().map(this::column).map(Column::name).toList();
        Upsert upsert = Upsert.rowsInto(writer(), RowPolicy.byKey(names), notices);
        if (!upsert.hasKey()) {
            throw Failure.usage(
                    table.name() + " has no key by which to find a stored row",
                    "Name the columns that identify a row in \"key\", or use \"op\": \"insert\".");
        }
        return upsert;
    }

    private Outcome insert(long line, Tuple values) throws RowConflict {
        RowAddress address = RowUpsert.underSavepoint(writer().insert(values));
        boolean givesKey = values.columns().containsAll(primaryKey) && table.rowid() != Table.Rowid.ALIAS;
        Tuple key =
                givesKey ? Tuple.of(primaryKey, column -> values.find(column).orElseThrow()) : Tuple.EMPTY;
        return new Outcome.Inserted(line, target.identify(address, key));
    }

    private void change(Operation operation, Bound where, Tuple values, Consumer<Outcome> outcomes) throws RowConflict {
        Selector.Selection selection = select(operation, where, values);
        long line = operation.line();
        if (selection.count() == 0) {
            outcomes.accept(new Outcome.Skipped(line, new Identity(null, where.tuple()), "no row matches"));
        }
        for (long i = 0; i < selection.count(); i++) {
            StoredRow row = selection.rows().apply(i).orElse(null);
            if (row == null) {
                outcomes.accept(new Outcome.Skipped(
                        line, new Identity(null, where.tuple()), "a cascade or a trigger had removed the row"));
            } else if (operation.kind() == Operation.Kind.DELETE) {
                RowUpsert.underSavepoint(writer().delete(row.address()));
                outcomes.accept(new Outcome.Deleted(line, identify(row.address(), where)));
            } else {
                outcomes.accept(update(line, row, where, values));
            }
        }
    }

    private Outcome update(long line, StoredRow row, Bound where, Tuple values) throws RowConflict {
        List<Change> changes = changes(row, values);
        if (changes.isEmpty()) {
            return new Outcome.Unchanged(line, identify(row.address(), where));
        }
        RowAddress address = RowUpsert.underSavepoint(writer().update(row.address(), Change.newValues(changes)));
        return new Outcome.Updated(line, identify(address, where), changes);
    }

    private Outcome verify(Operation operation, Bound where, Tuple values) throws RowConflict {
        Selector.Selection selection = select(operation, where, values);
        for (long i = 0; i < selection.count() && !values.columns().isEmpty(); i++) {
            List<Change> differences = changes(selection.rows().apply(i).orElseThrow(), values);
            if (!differences.isEmpty()) {
                Change first = differences.get(0);
                throw unexpected((selection.count() == 1 ? "the row of " : "a row of ") + table.name() + describe(where)
                        + " has "
                        + new Tuple(List.of(first.column()), List.of(first.from())).describe() + ", where "
                        + Change.newValues(List.of(first)).describe() + " was expected");
            }
        }
        return new Outcome.Unchanged(
                operation.line(),
                selection.count() == 1
                        ? identify(selection.rows().apply(0).orElseThrow().address(), where)
                        : new Identity(null, where.tuple()));
    }

    private Selector.Selection select(Operation operation, Bound where, Tuple values) throws RowConflict {
        List<Column> wanted = new ArrayList<>(where.tuple().columns());
        wanted.addAll(values.columns());
        Selector.Selection selection =
                selector.select(where.row(), where.tuple().columns(), wanted);
        Long expect = operation.expect();
        long count = selection.count();
        if (expect == null ? operation.kind() == Operation.Kind.ASSERT && count == 0 : count != expect) {

            throw unexpected(table.name() + " has " + Counts.plural(count, "row") + describe(where) + ", not "
                    + (expect == null ? "1 or more" : expect));
        }
        return selection;
    }

    private static String describe(Bound where) {
        return where.tuple().columns().isEmpty() ? "" : " with " + where.tuple().describe();
    }

    private static RowConflict unexpected(String message) {
        return new RowConflict(
                Reason.EXPECT, message, "Check that this is the database that the operations were written for.");
    }

    private static List<Change> changes(StoredRow row, Tuple values) {
        List<Change> changes = new ArrayList<>();
        for (int i = 0; i < values.columns().size(); i++) {
            Column column = values.columns().get(i);
            if (!row.value(column).equals(values.values().get(i))) {
                changes.add(
                        new Change(column, row.value(column), values.values().get(i)));
            }
        }
        return changes;
    }

    /** Without a rowid, only the primary key tells the rows of one operation apart. */
    private Identity identify(RowAddress address, Bound where) {
        return target.identify(address, target.hasRowid() ? where.tuple() : Tuple.EMPTY);
    }

    private void check(Operation operation, Tuple values) {
        if (operation.name() != null && !target.hasRowid()) {
            throw Failure.usage(
                    table.name() + " has no rowids, so \"as\" cannot name one of its rows",
                    "Put the row's key into the later operations' values.");
        }
        for (Column column : values.columns()) {
            if (column.isGenerated() && operation.kind().writesValues()) {
                throw Failure.usage(
                        table.name() + "." + column.name() + " is a generated column, which cannot be written",
                        "Leave it out.");
            }
        }
    }

    private Bound bind(long line, Map<String, Value> given) {
        @Nullable Cell[] cells = new Cell[table.columns().size()];
        List<Column> columns = new ArrayList<>(given.size());
        List<Value> values = new ArrayList<>(given.size());
        for (Map.Entry<String, Value> entry : given.entrySet()) {
            Column column = column(entry.getKey());
            if (cells[column.position()] != null) {
                throw Failure.usage("the column " + column.name() + " is given twice", "Remove one of the two.");
            }
            Value value = column.affinity().apply(entry.getValue());
            cells[column.position()] = Cell.of(value);
            columns.add(column);
            values.add(value);
        }
        return new Bound(new Row(line, cells, null, ""), new Tuple(columns, values));
    }

    private Column column(String typed) {
        return byTypedName.computeIfAbsent(
                typed,
                name -> table.findRowidAlias()
                        .filter(alias -> table.isRowidName(name))
                        .orElseGet(() -> table.column(name)));
    }

    /** Made on first use, since a view without triggers can still be asserted on. */
    private RowWriter writer() {
        if (writer == null) {
            writer = RowWriter.of(target, RowWriter.ForeignKeys.LEFT_TO_CALLER);
        }
        return writer;
    }
}
