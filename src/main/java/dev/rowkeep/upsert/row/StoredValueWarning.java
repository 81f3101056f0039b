package dev.rowkeep.upsert.row;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RTreeValues;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;

/** Warns once if a trigger or a virtual table stored something else than was written, which the report would not show. */
final class StoredValueWarning {
    private final WrittenTable target;
    private final Notices notices;
    private final boolean byModule;
    private boolean isWatching;

    StoredValueWarning(WrittenTable target, Notices notices) {
        this.target = target;
        this.notices = notices;
        Table table = target.table();
        byModule = table.findVirtual().filter(virtual -> !virtual.isFullText()).isPresent();
        isWatching = byModule
                || (!table.triggers().isEmpty() && (target.isView() || target.mayBeWrittenAgain(Trigger.Event.UPDATE)));
    }

    void afterInsert(Row row, RowAddress address, Tuple written) {
        if (byModule) {
            afterUpdate(row, address, written);
        }
    }

    void afterUpdate(Row row, RowAddress address, Tuple written) {
        if (!isWatching || address.values().isEmpty()) {
            return;
        }
        for (StoredRow stored : target.read(address, written.columns())) {
            List<Column> altered = written.columns().stream()
                    .filter(column -> written.find(column)
                            .filter(given -> differs(column, given, stored.value(column)))
                            .isPresent())
                    .toList();
            if (!altered.isEmpty()) {
                isWatching = false;
                String cause = !byModule
                        ? "the triggers left "
                        : RTreeValues.of(target.table()).isPresent()
                                ? "an R-Tree keeps 32-bit reals, and rounded outwards to "
                                : "the virtual table stored ";
                notices.warn(
                        Warning.VALUE_ALTERED,
                        row.describePlace() + ": " + cause
                                + Tuple.of(altered, stored::value).describe()
                                + ". The report shows what was given, here and in later rows");
            }
        }
    }

    /** A virtual table may fill in a NULL, as an R-Tree does with its id. */
    private boolean differs(Column column, Value given, Value stored) {
        return !column.affinity().apply(stored).equals(given) && !(byModule && given.isNull());
    }
}
