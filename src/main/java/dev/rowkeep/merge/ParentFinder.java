package dev.rowkeep.merge;

import dev.rowkeep.input.Cell;
import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePolicies;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Translates one reference, by finding each row's parent in the source and then in the parent's map.
 *
 * @param query takes the reference's values. It gives the parent's position and state, and then for each column of its
 *     key the value in the source and the one in the database. Null if there is no parent table
 * @param withoutParent gives what to store for a value that leads to no row of the source. Empty for a conflict
 */
record ParentFinder(
        Reference reference,
        @Nullable Statement query,
        boolean isOwnTable,
        Function<Value, Optional<Value>> withoutParent) {
    private static final int FIRST_VALUE = 2;

    /** Adds the parent to the row, and changes the row's cells to the parent's stored key. */
    void translate(SourceRow row) {
        Reference.Kind kind = reference.kind();
        if (kind != null && !row.value(kind.column()).equals(kind.value())) {
            return;
        }
        Value[] key = new Value[reference.columns().size()];
        for (int i = 0; i < key.length; i++) {
            key[i] = row.value(reference.columns().get(i));
            if (key[i].isNull()) {
                return;
            }
        }
        List<Value[]> found =
                query == null ? List.of() : query.list(each -> each.values(0, FIRST_VALUE + 2 * key.length), key);
        Optional<Value> replacement =
                found.isEmpty() && key.length == 1 ? withoutParent.apply(key[0]) : Optional.empty();
        if (replacement.filter(TablePolicies.SKIP::equals).isPresent()) {
            row.parents().add(new SourceRow.Parent(reference, 0, MergeState.REFUSED, false));
            return;
        }
        if (replacement.isPresent()) {
            row.set(reference.columns().get(0), replacement.get());
            return;
        }
        if (found.size() != 1) {
            row.parents().add(new SourceRow.Parent(reference, 0, MergeState.MISSING, false));
            return;
        }
        Value[] parent = found.get(0);
        long position = ((Value.Int) parent[0]).value();
        MergeState state = IdMap.state(parent[1]);
        for (int i = 0; i < key.length && (state.isStored() || state == MergeState.NEW); i++) {
            Value stored = parent[FIRST_VALUE + 2 * i + 1];
            // If the parent kept its value, the row keeps its own spelling of it.
            if (!stored.equals(parent[FIRST_VALUE + 2 * i])
                    && !follow(row, reference.columns().get(i), stored)) {
                state = MergeState.NOT_STORED;
            }
        }
        row.parents().add(new SourceRow.Parent(reference, position, state, isOwnTable && position == row.position()));
    }

    /** False if the parent's stored key is NULL, or if another reference has already taken the column elsewhere. */
    private static boolean follow(SourceRow row, Column column, Value stored) {
        Value before = row.translated(column);
        Value after = column.affinity().apply(stored);
        row.cells()[column.position()] = Cell.of(after);
        return !stored.isNull()
                && (before.equals(after) || before.equals(column.affinity().apply(row.value(column))));
    }
}
