package dev.rowkeep.upsert.fast;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.row.ChangePlanner;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.SeenRows;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.LookAlikeKeys;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts the new rows of a batch with a few statements, ahead of their turn. */
final class BulkInserter {
    private static final int MOST_ROWS = MultiRowInsert.MOST_ROWS;
    private static final long UNKNOWN = Long.MIN_VALUE;

    private final WrittenTable target;
    private final ChangePlanner changes;
    private final SeenRows seen;
    private final BitSet keyColumns;
    private final @Nullable Column alias;
    private final MultiRowInsert statements;
    private boolean mayOvertakeUpdates;
    private int rowsBeforeNextTry;
    private long highestRowid = UNKNOWN;

    /** The highest rowid that the input has given to a new row. Only for the thread that reads it. */
    private long highestGiven = Long.MIN_VALUE;

    /** Under {@code --on-conflict stop}, no row may be written ahead of an update that could fail. */
    BulkInserter(WrittenTable target, ChangePlanner changes, SeenRows seen, boolean stopsAtConflict) {
        this.target = target;
        this.changes = changes;
        this.seen = seen;
        Table table = target.table();
        alias = table.findRowidAlias().orElse(null);
        keyColumns = target.keyPositions();
        // With a trigger, or a second or generated key, an update could notice a row that was inserted ahead of it.
        mayOvertakeUpdates = !stopsAtConflict
                && table.triggers().isEmpty()
                && target.writableColumns().equals(table.columns())
                && table.keys().size() <= (alias == null ? 1 : 2);
        statements = new MultiRowInsert(target);
    }

    /** A foreign key is checked, and the AUTOINCREMENT counter stored, only when a statement gets to its end. */
    static boolean suits(Table table) {
        return table.foreignKeys().isEmpty()
                && !table.hasAutoincrement()
                && table.columns().size() * MOST_ROWS <= Sql.MOST_PARAMETERS;
    }

    /** For the thread that reads the input. */
    void prepare(PrefetchedRow row, KeyMatch match) {
        if (match.stored() == null) {
            // The warning about a look-alike key must not see the rows that come after it.
            List<Value> key = match.key().values();
            row.newValues = LookAlikeKeys.Form.NORMAL.of(key).equals(key) ? valuesToInsert(row.row) : null;
        } else if (alias == null) {
            row.mayBeOvertaken = true;
        } else {
            // A row with a second key looks at a second stored row.
            row.mayBeOvertaken =
                    match.key().has(alias) ? target.table().keys().size() == 1 : Cells.isBlank(row.row.cell(alias));
        }
    }

    /** Call this for each row that took the plain path. Once a stored key has changed, a hit may turn out to be an insert. */
    void noteOutcome(Outcome outcome) {
        highestRowid = UNKNOWN;
        if (mayOvertakeUpdates && outcome instanceof Outcome.Updated updated) {
            for (Change change : updated.changes()) {
                mayOvertakeUpdates &= !keyColumns.get(change.column().position());
            }
        }
    }

    /** Null if the row must take the plain path. */
    private @Nullable Tuple valuesToInsert(Row row) {
        for (Cell cell : row.cells()) {
            // A key may be stored as 5 and given as '5'. UNIQUE tells them apart, so such a row needs a SELECT.
            if (cell != null
                    && (cell.error() != null
                            || (!cell.alternatives().isEmpty() && !cell.value().isNull()))) {
                return null;
            }
        }
        try {
            Tuple values = changes.forInsert(row);
            return isNumberedBySqlite(values) || (hasReliableAddress(values) && ascends(values)) ? values : null;
        } catch (RowConflict reportedByPlainPath) {
            return null;
        }
    }

    /** Call this once for each row. Returns false while the rows that {@link #insertAhead} has looked at go by. */
    boolean advanceAndCheckDue() {
        boolean isDue = rowsBeforeNextTry == 0;
        rowsBeforeNextTry = Math.max(0, rowsBeforeNextTry - 1);
        return isDue;
    }

    /** Takes the row whose turn it is and those that follow it. Returns false if SQLite refused one. */
    boolean insertAhead(List<PrefetchedRow> upcoming) {
        List<PrefetchedRow> newRows = new ArrayList<>();
        int covered = gatherNewRows(upcoming, newRows);
        if (newRows.size() > 1
                && !statements.isQuicker(
                        requireNonNull(newRows.get(0).newValues).columns())) {
            newRows.clear(); // Each is inserted in its turn.
        }
        int done = 0;
        while (done < newRows.size()) {
            int count = Integer.highestOneBit(Math.min(newRows.size() - done, MOST_ROWS));
            int inserted = insert(newRows.subList(done, done + count));
            done += inserted;
            if (inserted < count) {
                rowsBeforeNextTry = upcoming.indexOf(newRows.get(done)); // That row takes the plain path.
                return false;
            }
        }
        rowsBeforeNextTry = Math.max(0, covered - 1);
        return true;
    }

    /** Collects rows up to the first that no later one may be inserted ahead of, and returns how many it looked past. */
    private int gatherNewRows(List<PrefetchedRow> upcoming, List<PrefetchedRow> newRows) {
        List<Column> columns = null;
        for (int i = 0; i < upcoming.size(); i++) {
            PrefetchedRow row = upcoming.get(i);
            Tuple values = row.address == null ? row.newValues : null;
            if (values != null && (columns == null || columns.equals(values.columns()))) {
                columns = values.columns();
                newRows.add(row);
            } else if (!mayOvertakeUpdates || !row.mayBeOvertaken) {
                return i;
            }
        }
        return upcoming.size();
    }

    /** Returns how many went in, from the first on. */
    private int insert(List<PrefetchedRow> rows) {
        List<Tuple> tuples = new ArrayList<>(rows.size());
        for (PrefetchedRow row : rows) {
            tuples.add(requireNonNull(row.newValues));
        }
        boolean numbered = isNumberedBySqlite(tuples.get(0));
        long highest = !numbered ? 0 : highestRowid == UNKNOWN ? target.rowids().highest() : highestRowid;
        if (highest > Long.MAX_VALUE - MOST_ROWS) {
            return 0; // SQLite would no longer count on from the highest. See https://sqlite.org/autoinc.html.
        }
        long changed = statements.execute(tuples);
        highestRowid = numbered ? target.rowids().highest() : UNKNOWN;
        int count = (int) (numbered ? highestRowid - highest : changed);
        for (int i = 0; i < count; i++) {
            PrefetchedRow row = rows.get(i);
            Tuple values = tuples.get(i);
            RowAddress address = numbered ? RowAddress.ofRowid(highest + 1 + i) : target.addressIn(values);
            target.noteInserted(address);
            if (numbered) {
                seen.addInserted(address, values);
            } else {
                seen.addOnce(address); // The cache lacks this row, so it cannot come again as a hit.
            }
            row.outcome = new Outcome.Inserted(
                    row.row.line(),
                    target.identify(address, requireNonNull(row.match).key()));
        }
        return count;
    }

    /** With given rowids, SQLite writes each changed page to a statement journal, so they must not lie all over the table. */
    private boolean ascends(Tuple values) {
        if (alias == null) {
            return true;
        }
        long rowid = ((Value.Int) values.find(alias).orElseThrow()).value();
        highestGiven = Math.max(highestGiven, rowid);
        return rowid == highestGiven;
    }

    private boolean isNumberedBySqlite(Tuple values) {
        return target.hasRowid() && (alias == null || !values.has(alias));
    }

    /** After a type error, changes() is 0 although earlier rows stay. So the address must be given, and no such error possible. */
    private boolean hasReliableAddress(Tuple values) {
        return !target.table().strict()
                && target.table().rowid() != Table.Rowid.IMPLICIT
                && values.columns().containsAll(target.addressColumns())
                && (alias == null || values.find(alias).orElseThrow() instanceof Value.Int);
    }
}
