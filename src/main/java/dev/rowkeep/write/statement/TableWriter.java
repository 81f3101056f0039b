package dev.rowkeep.write.statement;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;

/** Writes to an ordinary or a virtual table. */
final class TableWriter extends RowWriter {
    private final List<Column> addressColumns;
    private final Statement lastRowid;
    private final boolean triggersMayDelete;

    TableWriter(WrittenTable target, ForeignKeys foreignKeys) {
        super(target, foreignKeys);
        addressColumns = target.addressColumns();
        lastRowid = target.database().statement("SELECT last_insert_rowid()");
        triggersMayDelete = !target.table().triggers().isEmpty() && target.mayBeWrittenAgain(Trigger.Event.values());
    }

    @Override
    public Write insert(Tuple given) {
        Tuple values = target.rowids().avoidingReserved(given);
        Statement insert = inserts.get(values.columns());
        return new Write(insertChecks, values, null, () -> {
            RowAddress address = requireStillStored(insert(insert, values));
            target.noteInserted(address);
            return address;
        });
    }

    @Override
    public Write update(RowAddress address, Tuple values) {
        Statement update = updates.get(values.columns());
        return new Write(updateChecks, values, address, () -> {
            long changed = update.update(parameters(values, address.values()));
            if (changed != 1) {
                throw updateChecks.notWritten(changed);
            }
            return requireStillStored(movedAddress(address, values));
        });
    }

    /** DO NOTHING overrides a key's ON CONFLICT REPLACE, and unlike OR ABORT it leaves the triggers' clauses alone. */
    @Override
    String insertSuffix(List<Column> columns) {
        return (insertChecks.conflictClausesCouldAct() && !columns.isEmpty() ? " ON CONFLICT DO NOTHING" : "")
                + (mustAskForAddress(columns) ? " RETURNING " + Column.quoteAll(addressColumns) : "");
    }

    private RowAddress insert(Statement insert, Tuple values) throws RowConflict {
        Value[] parameters = parameters(values, List.of());
        if (mustAskForAddress(values.columns())) {
            return insert.list(row -> RowAddress.read(row, addressColumns.size()), parameters).stream()
                    .findFirst()
                    .orElseThrow(() -> insertChecks.notWritten(0));
        }
        long changed = insert.update(parameters);
        if (changed != 1) {
            throw insertChecks.notWritten(changed); // The last rowid would be that of an earlier insert.
        }
        return target.hasRowid()
                ? lastRowid.findFirst(row -> RowAddress.ofRowid(row.integer(0))).orElseThrow()
                : target.addressIn(values);
    }

    /** Whether part of the new row's address is left to a default. */
    private boolean mustAskForAddress(List<Column> given) {
        return !target.hasRowid() && !given.containsAll(addressColumns);
    }

    private RowAddress requireStillStored(RowAddress address) throws RowConflict {
        if (triggersMayDelete && !address.values().isEmpty() && !exists(address)) {
            throw insertChecks.byTrigger("a trigger deleted the row, or gave it another key");
        }
        return address;
    }
}
