package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RTreeValues;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out what an input row writes: the values of a new row, or the changes to a stored one. */
public final class ChangePlanner {
    private static final BitSet NO_COLUMNS = new BitSet();

    private final WrittenTable target;
    private final RowPolicy policy;
    private final Notices notices;
    private final PrimaryKeyRule primaryKey;
    private final Set<Column> unconverted = new HashSet<>();
    private final BitSet kept = new BitSet();
    private final BitSet keyColumns;
    private final BitSet touched = new BitSet();
    private final @Nullable RTreeValues rtree;

    ChangePlanner(WrittenTable target, RowPolicy policy, Notices notices) {
        this.target = target;
        this.policy = policy;
        this.notices = notices;
        keyColumns = target.keyPositions();
        rtree = RTreeValues.of(target.table()).orElse(null);
        primaryKey = new PrimaryKeyRule(target, policy, notices);
        RowPolicy.UpdateRules rules = policy.updates();
        target.table()
                .columns(rules.touch())
                .forEach(column -> touched.set(column.position(), !primaryKey.covers(column)));
        target.table().columns(rules.keep()).forEach(column -> kept.set(column.position()));
    }

    /** Thread-safe, since the thread that reads the input calls it too. */
    public Tuple forInsert(Row row) throws RowConflict {
        List<Column> given = target.givenColumns(row);
        List<Column> columns = given;
        for (Column column : given) {
            Cell cell = requireNonNull(row.cell(column));
            if (primaryKey.leavesToTable(column, cell)) {
                columns = new ArrayList<>(columns);
                columns.remove(column);
            } else {
                Cells.requireType(column, cell);
            }
        }
        if (!policy.append()) {
            primaryKey.requireKeyForInsert(row);
        }
        return primaryKey.withOneRowid(Cells.values(row, columns));
    }

    /** The changes to a stored row. A change to the columns of {@code --touch} alone is no change. */
    List<Change> forUpdate(Row row, StoredRow stored) throws RowConflict {
        List<Column> columns =
                policy.ifExists() == RowPolicy.IfExists.REPLACE ? target.writableColumns() : target.givenColumns(row);
        List<Change> changes = findChanges(row, stored, columns, touched);
        return changes.isEmpty() || touched.isEmpty() ? changes : findChanges(row, stored, columns, NO_COLUMNS);
    }

    /**
     * Calls {@link #forUpdate} for the thread that reads the input. Returns null, and so leaves the row to the thread
     * that writes, if it is a conflict, changes a key, or has a cell that may end the run.
     */
    @Nullable
    List<Change> findPlainChanges(Row row, StoredRow stored) {
        for (Column column : target.givenColumns(row)) {
            Cell cell = requireNonNull(row.cell(column));
            if ((cell.error() != null || keyColumns.get(column.position()))
                    && !cell.equalsStored(stored.value(column))) {
                return null;
            }
        }
        try {
            return forUpdate(row, stored);
        } catch (RowConflict reportedByPlainPath) {
            return null;
        }
    }

    /** Whether an update would write a new value in the column, if the row gave one. */
    boolean wouldUpdate(Row row, StoredRow stored, Column column) throws RowConflict {
        return !kept.get(column.position())
                && (!touched.get(column.position()) || !forUpdate(row, stored).isEmpty());
    }

    private List<Change> findChanges(Row row, StoredRow stored, List<Column> columns, BitSet leftOut)
            throws RowConflict {
        List<Change> changes = List.of();
        for (Column column : columns) {
            Change change = leftOut.get(column.position()) ? null : decide(row, column, stored.value(column));
            if (change != null) {
                changes = changes.isEmpty() ? new ArrayList<>(2) : changes;
                changes.add(change);
            }
        }
        return changes;
    }

    /**
     * The rule for one column of an update, on every path. Returns null if the stored value stays. The thread that reads
     * the input runs this too, so it may use the database or warn only for a key column that differs, or for a default.
     */
    private @Nullable Change decide(Row row, Column column, Value old) throws RowConflict {
        Cell given = row.cell(column);
        if (kept.get(column.position()) || (given == null && primaryKey.covers(column))) {
            return null;
        }
        Cell cell = given == null ? Cell.of(target.defaultOf(column)) : given;
        if (cell.equalsStored(old) || (rtree != null && rtree.roundsTo(column, cell.value(), old))) {
            if (cell.inForm()) {
                warnIfUnconverted(row, column, cell, old);
            }
            return null;
        }
        if (primaryKey.covers(column)) {
            primaryKey.requireSameKey(row, column, cell, old);
            return null;
        }
        Cells.requireType(column, cell);
        if (!policy.exactValues()) {
            RoundedNumbers.requireAllDigits(column, cell, old);
        }
        return new Change(column, old, cell.value());
    }

    private void warnIfUnconverted(Row row, Column column, Cell cell, Value old) {
        if (!cell.value().equals(old) && !(old instanceof Value.Blob) && unconverted.add(column)) {
            notices.warn(
                    Warning.NOT_CONVERTED,
                    row.describePlace() + ", column " + column.name() + ": the stored " + old.literal()
                            + " equals the cell and stays, though --as makes "
                            + cell.value().literal()
                            + " of it. If the column was loaded without --as, convert its stored values with SQL");
        }
    }
}
