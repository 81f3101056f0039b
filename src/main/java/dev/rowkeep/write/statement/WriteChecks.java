package dev.rowkeep.write.statement;

import dev.rowkeep.schema.ConflictClause;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one kind of write needs beyond SQLite's own checks: a savepoint, and tests for what SQLite passes in silence. */
final class WriteChecks {
    private final WrittenTable target;
    private final Trigger.Event event;
    private final ConstraintDiagnosis diagnosis;
    private final @Nullable String scratchTable;
    private final DeferredKeys deferredKeys;
    private final @Nullable RTreeValues rtree;
    private final boolean selfContained;
    private final boolean conflictClausesCouldAct;
    private final RowSavepoint savepoint;

    /**
     * How deferred foreign keys are checked for each row, since SQLite reports them only at COMMIT.
     *
     * @param lookedUp those whose parent is looked up before the write
     * @param tracker for those that only the write itself shows to be violated
     */
    record DeferredKeys(List<ForeignKey> lookedUp, @Nullable DeferredKeyTracker tracker) {
        static final DeferredKeys NONE = new DeferredKeys(List.of(), null);

        static DeferredKeys of(WrittenTable target) {
            Table table = target.table();
            List<ForeignKey> own =
                    table.foreignKeys().stream().filter(ForeignKey::deferred).toList();
            boolean valuesAreKnown = own.stream()
                    .flatMap(key -> key.columns().stream())
                    .map(table::column)
                    .noneMatch(column ->
                            column.isGenerated() || column.defaultSql() != null || table.isRowidAlias(column));
            if (valuesAreKnown
                    && table.triggers().isEmpty()
                    && target.schema().referencesToOtherKeys(table).isEmpty()) {
                return new DeferredKeys(own, null);
            }
            List<ForeignKey> all = target.schema().foreignKeys().stream()
                    .filter(ForeignKey::deferred)
                    .toList();
            return all.isEmpty()
                    ? NONE
                    : new DeferredKeys(List.of(), new DeferredKeyTracker(target.database(), target.schema(), all));
        }
    }

    /** The references are those to the table that this write could affect. */
    WriteChecks(
            WrittenTable target,
            Trigger.Event event,
            List<ForeignKey> references,
            DeferredKeys deferredKeys,
            @Nullable String scratchTable) {
        this.target = target;
        this.event = event;
        this.deferredKeys = deferredKeys;
        this.scratchTable = scratchTable;
        Table table = target.table();
        diagnosis = new ConstraintDiagnosis(target);
        rtree = RTreeValues.of(table).orElse(null);
        boolean cascades = references.stream()
                .anyMatch(key -> (event == Trigger.Event.DELETE ? key.onDelete() : key.onUpdate()).changesChildren());
        selfContained =
                target.isOrdinaryTable() && !table.hasTrigger(event) && !cascades && deferredKeys.tracker() == null;
        conflictClausesCouldAct = !selfContained && hasConflictClause(table);
        savepoint = new RowSavepoint(target.database(), !selfContained);
    }

    /** Whether the schema asks SQLite to replace, ignore or roll back. See https://sqlite.org/lang_conflict.html. */
    static boolean hasConflictClause(Table table) {
        return table.keys().stream().anyMatch(key -> key.onConflict() != ConflictClause.ABORT)
                || table.columns().stream().anyMatch(column -> column.onNull() != ConflictClause.ABORT);
    }

    /**
     * Whether the write touches nothing but its own row. The statement then needs no savepoint, and it may say OR ABORT,
     * which overrides the schema's conflict clauses but would also override those inside triggers.
     */
    boolean isSelfContained() {
        return selfContained;
    }

    boolean conflictClausesCouldAct() {
        return conflictClausesCouldAct;
    }

    boolean checksAfterWriting() {
        return deferredKeys.tracker() != null;
    }

    RowSavepoint savepoint() {
        return savepoint;
    }

    void before(Tuple values, @Nullable RowAddress address) throws RowConflict {
        if (rtree != null) {
            rtree.requireFit(values);
        }
        if (event == Trigger.Event.DELETE
                || (!conflictClausesCouldAct && deferredKeys.lookedUp().isEmpty())) {
            return;
        }
        ProposedRow row = new ProposedRow(target, scratchTable, values, address);
        Optional<Problem> problem = (conflictClausesCouldAct
                        ? diagnosis.findNullOrClash(row)
                        : Optional.<Problem>empty())
                .or(() -> diagnosis.findMissingParent(row, deferredKeys.lookedUp()));
        if (problem.isPresent()) {
            throw new RowConflict(problem.get());
        }
    }

    void after() throws RowConflict {
        if (deferredKeys.tracker() != null) {
            deferredKeys.tracker().check();
        }
    }

    RowConflict explain(SqliteFailure failure, Tuple values, @Nullable RowAddress address) {
        return new RowConflict(diagnosis.explain(failure, new ProposedRow(target, scratchTable, values, address)));
    }

    /** Explains an INSERT or UPDATE that did not change exactly one row. */
    RowConflict notWritten(long changed) {
        boolean triggerMayIgnore = target.table().triggers().stream()
                .anyMatch(trigger -> trigger.event() == event && trigger.timing() == Trigger.Timing.BEFORE);
        if (changed == 0 && triggerMayIgnore) {
            return byTrigger("a trigger ignored the row");
        }
        if (changed == 0 && conflictClausesCouldAct) {
            return new RowConflict(
                    Reason.KEY_CLASH,
                    "another row already has one of this row's unique values, which a default or an expression gave it",
                    "Give that value in the row, or try again.");
        }
        throw RowCountCheck.failure(
                "an " + event + " of one row of " + target.table().name() + " changed " + changed);
    }

    RowConflict byTrigger(String message) {
        return new RowConflict(diagnosis.byTrigger(message));
    }
}
