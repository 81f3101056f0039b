package dev.rowkeep.diff.patch;

import static dev.rowkeep.diff.RowChange.Kind.DELETED;
import static dev.rowkeep.diff.RowChange.Kind.INSERTED;
import static dev.rowkeep.diff.RowChange.Kind.UPDATED;

import dev.rowkeep.diff.ComparisonConnection;
import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.diff.TablePair;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.unique.TemporaryValues;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The steps for one table. */
final class TablePatch {

    private final DatabaseDiff whole;
    private final TableDiff diff;
    private final TablePair pair;
    private final Table table;
    private final ComparisonConnection connection;
    private final boolean mayCascade;
    private final Notices notices;
    private final Predicate<PatchStep> reader;
    private final List<Column> primaryKey;
    private final List<Column> rowid;
    private final boolean sharesAddress;

    TablePatch(DatabaseDiff whole, TableDiff diff, boolean mayCascade, Notices notices, Predicate<PatchStep> reader) {
        this.diff = diff;
        this.pair = diff.pair();
        this.table = pair.before().table();
        this.whole = whole;
        this.connection = whole.connection();
        this.mayCascade = mayCascade;
        this.notices = notices;
        this.reader = reader;
        this.primaryKey = table.primaryKeyColumns();
        this.rowid = table.findImplicitRowid().stream().toList();
        this.sharesAddress = diff.key().equals(rowid.isEmpty() ? primaryKey : rowid)
                && pair.compared().containsAll(primaryKey);
    }

    void read() {
        Optional<UniqueMoves> moves = UniqueMoves.find(diff, connection);
        if (moves.isPresent()) {
            readWithMoves(moves.get());
        } else {
            // Updates come first, to take rows away from a parent in the same table before it is deleted.
            diff.read(UPDATED, this::update);
            diff.read(DELETED, this::delete);
        }
        // A new row needs its ignored columns too. Only an ignored id is left out, as a row that stays may have it.
        List<Column> columns = Stream.concat(keepsNewRowids() ? rowid.stream() : Stream.empty(), pair.shared().stream())
                .filter(column -> !pair.ignores(column)
                        || !table.isRowidAlias(column)
                        || diff.key().contains(column))
                .toList();
        diff.read(
                INSERTED,
                change -> emit(PatchStep.Action.INSERT, Map.of(), RowChange.pick(change.after(), columns), false));
    }

    /** Every row gives up the unique values that another wants before any row takes one. */
    private void readWithMoves(UniqueMoves moves) {
        TemporaryKeyFinder temporary = new TemporaryKeyFinder(
                pair,
                moves.keys(),
                new TemporaryValues(table, whole.oldSchema().referencesTo(table)),
                connection,
                notices);
        String holds = moves.holds();
        String waits = moves.waits();
        diff.read(DELETED, holds, this::delete);
        diff.read(UPDATED, holds + " AND NOT " + waits, this::update);
        diff.read(UPDATED, holds + " AND " + waits, change -> update(change.before(), temporary.find(change), true));
        diff.read(UPDATED, holds + " AND " + waits, change -> update(temporary.recall(change), change.after(), false));
        diff.read(UPDATED, "NOT " + holds, this::update);
        diff.read(DELETED, "NOT " + holds, this::delete);
    }

    private boolean update(RowChange change) {
        // The old row need not be read if the new one has the same address.
        boolean sameAddress = sharesAddress && Collections.disjoint(primaryKey, change.changed());
        Map<String, Value> where = where(sameAddress ? change.after() : change.before());
        return emit(PatchStep.Action.UPDATE, where, RowChange.pick(change.after(), change.changed()), false);
    }

    private boolean update(List<Value> from, List<Value> to, boolean temporary) {
        List<Column> changed = pair.compared().stream()
                .filter(column -> !from.get(column.position()).equals(to.get(column.position())))
                .toList();
        return changed.isEmpty() || emit(PatchStep.Action.UPDATE, where(from), RowChange.pick(to, changed), temporary);
    }

    private boolean delete(RowChange change) {
        return emit(PatchStep.Action.DELETE, where(change.before()), Map.of(), false);
    }

    private boolean emit(
            PatchStep.Action action, Map<String, Value> where, Map<String, Value> values, boolean temporary) {

        boolean expected = action == PatchStep.Action.UPDATE || (action == PatchStep.Action.DELETE && !mayCascade);
        return reader.test(new PatchStep(action, table.name(), where, values, expected, temporary));
    }

    private Map<String, Value> where(List<Value> row) {
        Map<String, Value> key = RowChange.pick(row, primaryKey);
        return key.isEmpty() || key.containsValue(Value.NULL) ? RowChange.pick(row, rowid) : key;
    }

    /** Whether inserted rows can have the rowids that they have in NEW, because no row that stays holds one. */
    private boolean keepsNewRowids() {
        Optional<String> inNew = pair.after().table().findRowidSql();
        if (rowid.isEmpty() || inNew.isEmpty() || diff.count(INSERTED) == 0) {
            return false;
        }
        String inOld = "o." + rowid.get(0).quoted();
        String freed =
                "SELECT " + inOld + " FROM " + diff.joinedTo(pair.before(), "o") + " WHERE " + TableDiff.is(DELETED);
        String taken = "SELECT 1 FROM " + diff.joinedTo(pair.after(), "n") + " CROSS JOIN " + table.quoted() + " o ON "
                + inOld + " = n." + inNew.get() + " WHERE " + TableDiff.is(INSERTED) + " AND " + inOld + " NOT IN ("
                + freed + ")";
        return diff.key().equals(rowid) || connection.database().integer(taken) == 0;
    }
}
