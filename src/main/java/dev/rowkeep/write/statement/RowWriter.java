package dev.rowkeep.write.statement;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StatementCache;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.List;

/** Prepares the INSERT, UPDATE and DELETE of single rows, each as a {@link Write}. */
public abstract sealed class RowWriter permits TableWriter, ViewWriter {
    /** When a row must satisfy its foreign keys. */
    public enum ForeignKeys {
        /** At once, even those that the schema defers. Not for deleting rows or changing primary keys. */
        CHECK_EACH_ROW,
        /** Whenever the caller asks its {@link DeferredKeyTracker}. */
        LEFT_TO_CALLER
    }

    final WrittenTable target;
    final WriteChecks insertChecks;
    final WriteChecks updateChecks;
    private final WriteChecks deleteChecks;
    final StatementCache inserts;
    final StatementCache updates;
    private final StatementCache deletes;

    RowWriter(WrittenTable target, ForeignKeys foreignKeys) {
        this.target = target;
        boolean onlyUpserts = foreignKeys == ForeignKeys.CHECK_EACH_ROW;
        WriteChecks.DeferredKeys deferred = onlyUpserts && target.database().enforcesForeignKeys()
                ? WriteChecks.DeferredKeys.of(target)
                : WriteChecks.DeferredKeys.NONE;
        String scratch = ProposedRow.createScratchTable(target);
        List<ForeignKey> references = target.schema().referencesTo(target.table());
        List<ForeignKey> updated = onlyUpserts ? target.schema().referencesToOtherKeys(target.table()) : references;
        insertChecks = new WriteChecks(target, Trigger.Event.INSERT, List.of(), deferred, scratch);
        updateChecks = new WriteChecks(target, Trigger.Event.UPDATE, updated, deferred, scratch);
        deleteChecks = new WriteChecks(target, Trigger.Event.DELETE, references, deferred, scratch);
        String table = target.table().quoted();
        inserts = new StatementCache(columns -> target.prepare(
                "INSERT" + orAbort(insertChecks) + "INTO " + table + valuesClause(columns, 1) + insertSuffix(columns)));
        updates = new StatementCache(columns -> target.prepare("UPDATE" + orAbort(updateChecks) + table + " SET "
                + Sql.join(columns, column -> column.quoted() + " = ?", ", ")
                + " WHERE " + target.atAddress()));
        deletes = new StatementCache(none -> target.prepare("DELETE FROM " + table + " WHERE " + target.atAddress()));
    }

    public static RowWriter of(WrittenTable target, ForeignKeys foreignKeys) {
        return target.isView() ? new ViewWriter(target, foreignKeys) : new TableWriter(target, foreignKeys);
    }

    public final WrittenTable target() {
        return target;
    }

    /** Whether an insert is certain to do nothing but add its row. */
    public final boolean insertIsSelfContained() {
        return insertChecks.isSelfContained();
    }

    /** Whether an update is certain to do nothing but change its row. */
    public final boolean updateIsSelfContained() {
        return updateChecks.isSelfContained();
    }

    /** Whether SQLite should itself undo an update of these columns that fails, and nothing is checked after it. */
    public final boolean updateIsAllOrNothing(List<Column> columns) {
        return !updateChecks.checksAfterWriting()
                && updates.get(columns).program().isAllOrNothing();
    }

    public abstract Write insert(Tuple values) throws RowConflict;

    /** The row's address changes only if the values include it. */
    public abstract Write update(RowAddress address, Tuple values) throws RowConflict;

    /** A row that is already gone, perhaps by a cascade, counts as deleted. */
    public final Write delete(RowAddress address) {
        Statement delete = deletes.get(List.of());
        return new Write(deleteChecks, Tuple.EMPTY, address, () -> {
            if ((delete.update(address.toArray()) != 1 || !deleteChecks.isSelfContained()) && exists(address)) {
                throw deleteChecks.byTrigger("a trigger ignored the deletion");
            }
            return address;
        });
    }

    private static String orAbort(WriteChecks checks) {
        return checks.isSelfContained() ? " OR ABORT " : " ";
    }

    /** What follows the values in an INSERT of these columns. */
    String insertSuffix(List<Column> columns) {
        return "";
    }

    final boolean exists(RowAddress address) {
        return !target.read(address, List.of()).isEmpty();
    }

    /** Where a row is once it has these values. */
    final RowAddress movedAddress(RowAddress address, Tuple values) {
        List<Value> moved = null;
        for (int i = 0; i < target.address().size(); i++) {
            Column column = target.address().terms().get(i).column();
            if (column != null && values.has(column)) {
                moved = moved == null ? new ArrayList<>(address.values()) : moved;
                moved.set(i, values.find(column).orElseThrow());
            }
        }
        return moved == null ? address : new RowAddress(moved);
    }

    /** The values, followed by those of the WHERE clause. */
    static Value[] parameters(Tuple values, List<Value> where) {
        int count = values.values().size();
        Value[] parameters = values.values().toArray(new Value[count + where.size()]);
        for (int i = 0; i < where.size(); i++) {
            parameters[count + i] = where.get(i);
        }
        return parameters;
    }

    /** What follows the table's name in an INSERT of so many rows. Without columns there can be only one. */
    public static String valuesClause(List<Column> columns, int rows) {
        return columns.isEmpty()
                ? " DEFAULT VALUES"
                : " (" + Column.quoteAll(columns) + ") VALUES "
                        + Sql.join(rows, row -> "(" + Sql.parameters(columns.size()) + ")", ", ");
    }
}
