package dev.rowkeep.upsert.row;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowSavepoint;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.statement.Write;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The savepoint upsert: finds the stored row by key, then updates it in place or inserts a new one. */
public final class RowUpsert implements RowUpserter {
    /** Decides which stored row an input row means. */
    public interface Matching {
        KeyMatch find(Row row) throws RowConflict;

        /** The row that was looked for last has been accepted. */
        default void afterRow() {}

        default void afterInsert(RowAddress address) {}

        /** Another program may have changed the table. */
        default void afterExternalWrite() {}
    }

    /** Decides what a row may write, once it is known which stored row it means. */
    public interface Revision {
        /** The row to write in its place. Empty for a row that the database has deleted, and that stays out. */
        Optional<Row> revise(Row row, KeyMatch match) throws RowConflict;
    }

    private final WrittenTable target;
    private final RowMatcher matcher;
    private final Matching byKey;
    private final SkipRules rules;
    private final ChangePlanner changes;
    private final RowWriter writer;
    private final SeenRows seen;
    private final StoredValueWarning storedValues;
    private @Nullable Revision revision;
    private final StoredSpelling spelling;

    public RowUpsert(RowPolicy policy, RowMatcher matcher, RowWriter writer, SeenRows seen, Notices notices) {
        this.target = writer.target();
        this.matcher = matcher;
        this.byKey = policy.wholeRow()
                ? new WholeRowMatcher(target, matcher, policy.updates(), notices)
                : policy.duplicates() == RowPolicy.Duplicates.EACH
                        ? new OccurrenceMatcher(target, matcher, seen, notices)
                        : matcher;
        this.rules = new SkipRules(target, policy, seen);
        this.changes = new ChangePlanner(target, policy, notices);
        this.writer = writer;
        this.seen = seen;
        this.spelling = new StoredSpelling(policy, notices);
        this.storedValues = new StoredValueWarning(target, notices);
    }

    /** For {@code --base}. The cached path knows nothing of it, and so must not be used. */
    public RowUpsert revisedBy(@Nullable Revision base) {
        revision = base;
        return this;
    }

    @Override
    public Outcome upsert(Row row) {
        return upsert(row, byKey);
    }

    public Outcome upsert(Row row, Matching matching) {
        if (row.isFilteredOut()) {
            return Outcome.Skipped.byFilter(row.line());
        }
        if (row.parseError() != null) {
            return target.conflict(row, new Problem(Reason.MALFORMED, row.parseError(), "Correct the line."));
        }
        try {
            KeyMatch match = matching.find(row);
            if (seen.isFoundByNewRowid(match)) {
                matcher.requireSecondKey(row, match);
            }
            Optional<String> skip = rules.findReasonToSkip(row, match);
            Outcome outcome;
            if (skip.isPresent()) {
                outcome = new Outcome.Skipped(row.line(), match.identify(target), skip.get());
            } else {
                outcome = revision == null ? write(row, match) : writeRevised(row, match, revision);
            }
            matching.afterRow();
            seen.add(row, match, outcome);
            return outcome;
        } catch (RowConflict conflict) {
            return target.conflict(row, matcher.withMatches(conflict.problem(), row));
        }
    }

    private Outcome write(Row row, KeyMatch match) throws RowConflict {
        return match.stored() == null ? insert(row, match) : update(row, match, match.stored());
    }

    private Outcome writeRevised(Row row, KeyMatch match, Revision base) throws RowConflict {
        Optional<Row> revised = base.revise(row, match);
        return revised.isPresent()
                ? write(revised.get(), match)
                : new Outcome.Skipped(row.line(), match.identify(target), "deleted from the database since the base");
    }

    private Outcome insert(Row row, KeyMatch match) throws RowConflict {
        Tuple values = changes.forInsert(row);
        RowAddress address = underSavepoint(writer.insert(values));
        byKey.afterInsert(address);
        seen.addInserted(address, values);
        storedValues.afterInsert(row, address, values);
        return new Outcome.Inserted(row.line(), target.identify(address, match.key()));
    }

    private Outcome update(Row row, KeyMatch match, StoredRow stored) throws RowConflict {
        List<Change> differing = changes.forUpdate(spelling.adopt(row, match), stored);
        if (differing.isEmpty()) {
            return new Outcome.Unchanged(row.line(), match.identify(target)); // No write, so no trigger fires.
        }
        Tuple values = Change.newValues(differing);
        RowAddress address = underSavepoint(writer.update(stored.address(), values));
        seen.addMoved(stored.address(), address);
        storedValues.afterUpdate(row, address, values);
        return new Outcome.Updated(row.line(), match.identify(target), differing);
    }

    /** Makes a write all or nothing. Every command that writes single rows goes through here. */
    public static RowAddress underSavepoint(Write write) throws RowConflict {
        RowSavepoint savepoint = write.savepoint();
        savepoint.set(); // Does nothing where the statement is atomic by itself.
        try {
            RowAddress address = write.run();
            savepoint.release();
            return address;
        } catch (RowConflict conflict) {
            savepoint.rollBack(conflict.problem().message()); // Also undoes what the row's triggers did.
            throw conflict;
        } catch (SqliteFailure failure) {
            if (!Write.isCausedByRow(failure)) {
                throw failure;
            }
            savepoint.rollBack(failure.detail());
            throw write.explain(failure);
        }
    }

    @Override
    public void noteConflict(Row row) {
        seen.addConflict(row, byKey);
    }

    /** Call this when another program may have changed the table. */
    public void afterExternalWrite() {
        byKey.afterExternalWrite();
    }

    /** Whether an upsert of the row would write the column, if the row gave it. */
    public boolean wouldWrite(Row row, Column column) {
        return rules.wouldWrite(row, column, byKey, changes);
    }

    /** The changes that {@link #upsert} would make to the stored row, or null if that takes the database. Thread-safe. */
    public @Nullable List<Change> findPlainChanges(Row row, StoredRow stored) {
        return rules.updatesEveryStoredRow() ? changes.findPlainChanges(row, stored) : null;
    }

    public ChangePlanner changes() {
        return changes;
    }
}
