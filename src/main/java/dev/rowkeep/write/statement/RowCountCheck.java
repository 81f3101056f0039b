package dev.rowkeep.write.statement;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.table.WrittenTable;
import org.jspecify.annotations.Nullable;

/**
 * Checks before a commit that the table has exactly the rows that the report accounts for. It rests on no prediction
 * of what SQLite does, so it also notices a row that REPLACE deleted, for which no trigger fires.
 */
public final class RowCountCheck {
    /** In a larger file, counting would take longer than a short run. It is left out if no trigger can fire. */
    private static final long MOST_FILE_BYTES = 64L << 20;

    /** Counting this many rows takes about as long as upserting one. */
    private static final int COUNTED_PER_UPSERT = 200;

    private final Database database;
    private final Table table;
    private final Notices notices;
    private final boolean enabled;

    /** Where triggers or cascades write to the table itself: a temporary table that counts every inserted row. */
    private final @Nullable String insertCounter;

    private long rowsBefore;
    private long rowsAtLastCount;
    private long writesAtLastCount;
    private long lostToTriggers;

    /**
     * Call this inside the transaction, before the first write.
     *
     * @param othersInsert whether the run also inserts rows that it does not report, as {@code --create-parents} does
     */
    public RowCountCheck(WrittenTable target, boolean othersInsert, Notices notices) {
        this.database = target.database();
        this.table = target.table();
        this.notices = notices;
        boolean mayWriteTableAgain = othersInsert || target.mayBeWrittenAgain(Trigger.Event.values());
        enabled = target.isOrdinaryTable()
                && (mayWriteTableAgain || !table.triggers().isEmpty() || target.fileBytes() <= MOST_FILE_BYTES);
        insertCounter = enabled && mayWriteTableAgain ? createInsertCounter() : null;
        restart(0, 0);
    }

    /** Counts anew, after another program has written. The arguments are the run's counts so far. */
    public void restart(long inserted, long deleted) {
        if (enabled) {
            rowsAtLastCount = countRows();
            rowsBefore = rowsAtLastCount - allInserted(inserted) + deleted + lostToTriggers;
        }
    }

    /** As {@link #verify}, for one of many commits. A large table is counted only as often as the run's pace allows. */
    public void verifyStep(long inserted, long writes) {
        if (WriteChecks.hasConflictClause(table)
                || (writes - writesAtLastCount + 1) * COUNTED_PER_UPSERT >= rowsAtLastCount) {
            writesAtLastCount = writes;
            verify(inserted, 0);
        }
    }

    /** Call this once, after the last {@link #verify}. Such deletions are the user's own. */
    public void noteRowsLostToTriggers() {
        if (lostToTriggers > 0) {
            notices.note("triggers or cascades deleted " + Counts.plural(lostToTriggers, "row") + " of " + table.name()
                    + ", which the report does not list");
        }
    }

    /** Takes the report's counts, and throws if they do not explain the table. */
    public void verify(long inserted, long deleted) {
        if (!enabled) {
            return;
        }
        long expected = rowsBefore + allInserted(inserted) - deleted;
        rowsAtLastCount = countRows();
        if (insertCounter != null) {
            lostToTriggers = expected - rowsAtLastCount;
        } else if (rowsAtLastCount != expected) {
            throw failure(
                    table.name() + " has " + rowsAtLastCount + " rows, where the report accounts for " + expected);
        }
    }

    /** The failure of any check that a write did what it was meant to. */
    public static Failure failure(String finding) {
        return Failure.conflict(
                "a check before the commit failed, so the transaction was rolled back: " + finding,
                "Run `rowkeep pragma DB integrity_check`. If the file is sound, please report this with the table's schema.");
    }

    private long countRows() {
        return database.integer("SELECT count(*) FROM " + table.quoted());
    }

    private long allInserted(long reported) {
        return insertCounter == null ? reported : database.integer("SELECT n FROM " + insertCounter);
    }

    private String createInsertCounter() {
        String counter = database.createTemporaryTable("inserts", "AS SELECT 0 AS n");
        database.createTemporaryTrigger("AFTER INSERT", table.name(), "1", "UPDATE " + counter + " SET n = n + 1;");
        return counter;
    }
}
