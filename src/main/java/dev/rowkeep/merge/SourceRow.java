package dev.rowkeep.merge;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row of the source, with its references translated as far as their parents are known.
 *
 * @param position its rowid, or its number in a table without one
 * @param values as the source has them, by the position of the stored column
 * @param cells what is to be stored, without the local id
 * @param parents one for each reference that is not NULL
 */
@SuppressWarnings("ArrayRecordComponent") // Rows are made by the million, and never compared.
public record SourceRow(
        String table,
        long position,
        Value[] values,
        @Nullable Cell[] cells,
        List<Parent> parents) {
    /** The source row that a reference points at. It may be the row itself. */
    public record Parent(Reference reference, long position, MergeState state, boolean isSelf) {}

    public Value value(Column column) {
        return values[column.position()];
    }

    public Value translated(Column column) {
        return requireNonNull(cells[column.position()]).value();
    }

    /** Changes what is to be stored in a column. */
    void set(Column column, Value value) {
        cells[column.position()] = Cell.of(column.affinity().apply(value));
    }

    /** The row for the engine. */
    public Row toRow() {
        return rowOf(cells);
    }

    public Row toRowWith(Column id, Value value) {
        @Nullable Cell[] withId = cells.clone();
        withId[id.position()] = Cell.of(value);
        return rowOf(withId);
    }

    public Row toRowWithout(List<Column> columns) {
        @Nullable Cell[] fewer = cells.clone();
        columns.forEach(column -> fewer[column.position()] = null);
        return rowOf(fewer);
    }

    private Row rowOf(@Nullable Cell[] given) {
        return new Row(table, position, given, null, "", "source rowid");
    }

    /** The first other row in such a state that this one refers to. */
    public Optional<Parent> findParent(Predicate<MergeState> test) {
        for (Parent parent : parents) {
            if (!parent.isSelf() && test.test(parent.state())) {
                return Optional.of(parent);
            }
        }
        return Optional.empty();
    }

    /** Whether one of the columns refers to another row that is in such a state. */
    public boolean refersTo(List<Column> columns, Predicate<MergeState> test) {
        return parents.stream()
                .anyMatch(parent -> !parent.isSelf()
                        && test.test(parent.state())
                        && parent.reference().overlaps(columns));
    }

    public boolean hasKey(TablePlan plan) {
        for (List<Column> key : plan.keys()) {
            if (isIdentifiedBy(key, plan)) {
                return true;
            }
        }
        return false;
    }

    public Stream<List<Column>> usableKeys(TablePlan plan) {
        return plan.keys().stream().filter(key -> isIdentifiedBy(key, plan));
    }

    /** A key that holds the row's own id cannot be translated before the row has been found. */
    private boolean isIdentifiedBy(List<Column> key, TablePlan plan) {
        for (Column column : key) {
            if (value(column).isNull() || translated(column).isNull() || holdsOwnId(column, plan.localId())) {
                return false;
            }
        }
        return true;
    }

    /** Whether the column holds the row's own local id. */
    public boolean holdsOwnId(Column column, @Nullable Column localId) {
        for (Parent parent : parents) {
            Reference reference = parent.reference();
            if (parent.isSelf()
                    && reference.columns().equals(List.of(column))
                    && reference.parentColumns().get(0).equals(localId)) {
                return true;
            }
        }
        return false;
    }
}
