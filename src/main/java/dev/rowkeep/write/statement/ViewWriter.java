package dev.rowkeep.write.statement;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;

/** Writes to a view. SQLite counts no changes there, so what its triggers did is read back. */
final class ViewWriter extends RowWriter {
    private final Table view;

    ViewWriter(WrittenTable target, ForeignKeys foreignKeys) {
        super(target, foreignKeys);
        view = target.table();
        if (view.triggers().isEmpty()) {
            throw Failure.usage(
                    view.name() + " is a view without INSTEAD OF triggers, so it takes no rows",
                    "Write to the table behind it. `rowkeep inspect` lists the tables.");
        }
    }

    @Override
    public Write insert(Tuple values) throws RowConflict {
        Statement insert = insertStatement(values.columns());
        List<Value> key = Tuple.of(
                        target.addressColumns(), column -> values.find(column).orElse(Value.NULL))
                .values();
        return new Write(insertChecks, values, null, () -> {
            long changesBefore = totalChanges();
            insert.execute(parameters(values, List.of()));
            if (!key.isEmpty() && !key.contains(Value.NULL)) {
                return onlyRow(new RowAddress(key)).address();
            }
            if (totalChanges() == changesBefore) {
                throw insertChecks.byTrigger("the view's trigger ignored the row");
            }
            return new RowAddress(key);
        });
    }

    @Override
    public Write update(RowAddress address, Tuple values) throws RowConflict {
        Tuple before = Tuple.of(view.columns(), onlyRow(address)::value);
        boolean byUpdate = view.hasTrigger(Trigger.Event.UPDATE);
        Tuple written = byUpdate
                ? values
                : Tuple.of(
                        view.columns(),
                        column -> values.find(column)
                                .or(() -> before.find(column))
                                .orElseThrow());
        Statement write = byUpdate ? updates.get(written.columns()) : insertStatement(written.columns());
        return new Write(updateChecks, values, address, () -> {
            write.execute(parameters(written, byUpdate ? address.values() : List.of()));
            StoredRow after = onlyRow(movedAddress(address, values));
            if (Tuple.of(view.columns(), after::value).values().equals(before.values())) {
                throw insertChecks.byTrigger("the view's trigger ignored the change");
            }
            return after.address();
        });
    }

    private Statement insertStatement(List<Column> columns) throws RowConflict {
        if (!view.hasTrigger(Trigger.Event.INSERT)) {
            throw insertChecks.byTrigger("the view has no INSTEAD OF INSERT trigger");
        }
        return inserts.get(columns);
    }

    private StoredRow onlyRow(RowAddress key) throws RowConflict {
        List<StoredRow> rows = target.read(key, view.columns());
        if (rows.size() != 1) {
            throw insertChecks.byTrigger("the view's trigger left " + (rows.isEmpty() ? "no row" : "several rows")
                    + " with " + new Tuple(target.addressColumns(), key.values()).describe());
        }
        return rows.get(0);
    }

    private long totalChanges() {
        return target.database().statement("SELECT total_changes()").integer();
    }
}
