package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Notices;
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
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out what an input row writes: the values of a new row, or the changes to a stored one. */
public final class ChangePlanner {
    private final WrittenTable target;
    private final RowPolicy policy;
    private final PrimaryKeyRule primaryKey;
    private final BitSet kept = new BitSet();
    private final BitSet keyColumns;
    private final List<Column> touched;
    private final @Nullable RTreeValues rtree;

    public ChangePlanner(WrittenTable target, RowPolicy policy, Notices notices) {
        this.target = target;
        this.policy = policy;
        keyColumns = target.keyPositions();
        rtree = RTreeValues.of(target.table()).orElse(null);
        primaryKey = new PrimaryKeyRule(target, policy, notices);
        touched = target.table().columns(policy.touch()).stream()
                .filter(column -> !primaryKey.covers(column))
                .toList();
        target.table().columns(policy.keep()).forEach(column -> kept.set(column.position()));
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

    /**
     * The same as {@link #forUpdate} where that is a plain comparison, and else null: if a key column differs, a value
     * does not fit, or an option leaves columns out. Thread-safe, since it needs no database.
     */
    public @Nullable List<Change> findPlainChanges(Row row, StoredRow stored) {
        List<Change> changes = List.of();
        for (Column column : target.givenColumns(row)) {
            Cell cell = requireNonNull(row.cell(column));
            Value old = stored.value(column);
            if (!cell.equalsStored(old)) {
                if (cell.error() != null || keyColumns.get(column.position()) || keeps(column) || !touched.isEmpty()) {
                    return null;
                }
                changes = changes.isEmpty() ? new ArrayList<>(2) : changes;
                changes.add(new Change(column, old, cell.value()));
            }
        }
        return changes;
    }

    /** Whether an update would write a new value in the column, if the row gave one. */
    boolean wouldUpdate(Row row, StoredRow stored, Column column) throws RowConflict {
        return !keeps(column)
                && (!touched.contains(column) || !forUpdate(row, stored).isEmpty());
    }

    private boolean keeps(Column column) {
        return kept.get(column.position());
    }

    /** A change to the columns of {@code --touch} alone is no change. */
    List<Change> forUpdate(Row row, StoredRow stored) throws RowConflict {
        List<Column> columns =
                policy.ifExists() == RowPolicy.IfExists.REPLACE ? target.writableColumns() : target.givenColumns(row);
        if (!touched.isEmpty()
                && changes(
                                row,
                                stored,
                                columns.stream()
                                        .filter(column -> !touched.contains(column))
                                        .toList())
                        .isEmpty()) {
            return List.of();
        }
        return changes(row, stored, columns);
    }

    private List<Change> changes(Row row, StoredRow stored, List<Column> columns) throws RowConflict {
        List<Change> changes = new ArrayList<>();
        for (Column column : columns) {
            Cell cell = row.cell(column);
            if (keeps(column) || (cell == null && primaryKey.covers(column))) {
                continue;
            }
            cell = cell == null ? Cell.of(target.defaultOf(column)) : cell;
            Value old = stored.value(column);
            if (cell.equalsStored(old) || (rtree != null && rtree.roundsTo(column, cell.value(), old))) {
                continue;
            }
            if (primaryKey.covers(column)) {
                primaryKey.requireSameKey(row, column, cell, old);
            } else {
                Cells.requireType(column, cell);
                changes.add(new Change(column, old, cell.value()));
            }
        }
        return changes;
    }
}
