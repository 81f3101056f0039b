package dev.rowkeep.upsert.missing;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.upsert.parents.CellResolver;
import dev.rowkeep.upsert.row.NamedRows;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.MissingRowPolicy;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.DeferredKeyTracker;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Deletes or marks the stored rows that the input did not name: all of them, or after a conflict none. */
public final class MissingRowDeleter {
    private static final String SKIP_TRIGGER = "--skip-trigger NAME leaves a trigger out.";

    private final WrittenTable target;
    private final Database database;
    private final Table table;
    private final NamedRows named;
    private final RowSource source;
    private final MissingRowPolicy policy;
    private final Notices notices;
    private final @Nullable MissingRowMarker mark;
    private final MissingRows missing;
    private final DeletionGuards guards;
    private BiPredicate<RowAddress, Consumer<Outcome>> mayGo = (row, report) -> true;
    private boolean isLimited;
    private long conflicts;
    private long lastBlamed = -1;

    /** Call this before the run's first write. The input reads the value of a mark. */
    public MissingRowDeleter(
            WrittenTable target,
            RowMatcher matcher,
            NamedRows named,
            MissingRowPolicy policy,
            Input input,
            RowSource source,
            Notices notices) {
        if (target.address().isEmpty()) {
            throw Failure.usage(policy.option() + " cannot tell the rows of this table apart", "Name a --key.");
        }
        this.target = target;
        this.named = named;
        this.source = source;
        this.policy = policy;
        this.notices = notices;
        database = target.database();
        table = target.table();
        mark = policy.mark() == null ? null : MissingRowMarker.read(target, matcher, policy.mark(), input);
        missing = new MissingRows(target, matcher.finders(), policy);
        guards = new DeletionGuards(target, policy, missing);
    }

    /** Spares the rows that fail a test, which may report an outcome for them. */
    public void limitTo(BiPredicate<RowAddress, Consumer<Outcome>> test) {
        mayGo = test;
        isLimited = true;
    }

    /**
     * Call this once the input has been read. A file without rows is more likely a failed download than an empty list, but
     * under {@code --delete-within} it deletes nothing that it does not name.
     */
    public void afterInput(long rowsRead, CellResolver resolver) {
        InputParents parents = missing.parents();
        if (parents != null) {
            parents.read(source, resolver, rowsRead > 0);
            return;
        }
        Optional<String> fileWithoutRows = source.findFileWithoutRows();
        if (rowsRead == 0 || fileWithoutRows.isPresent()) {
            throw guards.noRows(fileWithoutRows.orElse("the input"));
        }
    }

    /** Whether the row is missing so far. {@code --delete-within} or a {@link #limitTo limit} may yet spare it. */
    public boolean seemsMissing(RowAddress row) {
        return !named.contains(row) && !named.isNew(row) && missing.meetsCondition(row);
    }

    /** Whether a row that seems missing will be deleted, whatever its unique values are by then. */
    public boolean deletesRegardlessOfKeys() {
        Set<Column> tested = Key.columnsIn(table, requireNonNullElse(policy.where(), ""));
        return mark == null
                && !isLimited
                && policy.within().isEmpty()
                && table.keys().stream()
                        .filter(key -> key.kind() != Key.Kind.PRIMARY)
                        .allMatch(key -> Collections.disjoint(tested, key.mentions(table)));
    }

    /** The report's remark for a run with conflicts. */
    public String describeRefusal() {
        return "Because of the conflicts, " + policy.option() + (mark == null ? " deleted" : " marked") + " nothing.";
    }

    /** Returns false if there was a conflict, and then every write has been undone. */
    public boolean run(Consumer<Outcome> report) {
        Consumer<Outcome> spared = outcome -> {
            conflicts += outcome instanceof Outcome.Conflict ? 1 : 0;
            report.accept(outcome);
        };

        missing.collect(
                mark == null ? List.of() : mark.columns(),
                row -> !named.contains(row.address())
                        && !named.isNew(row.address())
                        && (mark == null || !mark.changesTo(row).isEmpty())
                        && mayGo.test(row.address(), spared));
        if (missing.size() == 0 || conflicts > 0) {
            return conflicts == 0;
        }
        guards.check();
        Savepoint savepoint = new Savepoint(database, "missing");
        savepoint.set();
        SideEffectCheck sideEffects = writeAll(report);
        if (conflicts > 0) {
            savepoint.rollBack();
            return false;
        }
        savepoint.release();
        guards.warnOfLargeShare(notices);
        if (sideEffects != null) {
            warnOfChangedRows(sideEffects.countChangedChildren(named::contains));
        }
        return true;
    }

    private void warnOfChangedRows(long rows) {
        if (rows > 0) {
            notices.warn(
                    Warning.REFERENCE_CHANGED,
                    policy.option() + " changed a foreign key in " + Counts.plural(rows, "row")
                            + " that the input names, through an action such as ON DELETE SET NULL."
                            + " The report does not show that change");
        }
    }

    /** Returns the check of the side effects, if the writes can have any on the table. */
    private @Nullable SideEffectCheck writeAll(Consumer<Outcome> report) {
        boolean involvesKeys = !target.schema().referencesTo(table).isEmpty()
                || !table.triggers().isEmpty()
                || (mark != null && !table.foreignKeys().isEmpty());
        // The foreign keys are deferred, so that the order in which parents and children go does not matter.
        DeferredKeyTracker foreignKeys = involvesKeys ? DeferredKeyTracker.deferAll(database, target.schema()) : null;
        ForeignKeyIndexes indexes = new ForeignKeyIndexes(database, target.schema());
        if (mark == null) {
            indexes.beforeDeletingFrom(table);
            indexes.countScans(table, missing.size());
        }
        SideEffectCheck sideEffects =
                SideEffectCheck.isNeeded(target) ? new SideEffectCheck(target, missing, mark != null) : null;
        RowWriter writer = RowWriter.of(target, RowWriter.ForeignKeys.LEFT_TO_CALLER);
        for (long number = 1; number <= missing.size(); number++) {
            if (sideEffects != null) {
                sideEffects.beforeWriting(number);
            }
            try {
                report.accept(write(writer, missing.get(number)));
            } catch (RowConflict conflict) {
                report.accept(conflict(number, withAdviceForStoredRow(conflict.problem())));
            }
            if (foreignKeys != null) {
                foreignKeys.blame(number);
            }
        }
        boolean allWritten = conflicts == 0;
        if (foreignKeys != null) {
            foreignKeys.forEachViolation(violation -> report.accept(conflict(violation.tag(), violation.problem())));
        }
        if (sideEffects != null) {
            sideEffects.forEachLostRow((cause, lost) -> findLoss(cause, lost).ifPresent(report));
        }
        if (sideEffects != null && mark == null && allWritten) {
            Problem returned = new Problem(Reason.TRIGGER, "a trigger put it back", SKIP_TRIGGER);
            sideEffects.forEachReturnedRow(number -> report.accept(conflict(number, returned)));
        }
        indexes.drop();
        return sideEffects;
    }

    /** The writer's advice is meant for a row of the input, which the user can correct. */
    private Problem withAdviceForStoredRow(Problem problem) {
        String keep = "Add the row to the input, or spare it with --delete-where.";
        return switch (problem.reason()) {
            case FOREIGN_KEY -> problem;
            case TRIGGER -> problem.withAdvice(keep + " " + SKIP_TRIGGER);
            default -> problem.withAdvice(mark == null ? keep : "Give --mark-missing a value that the row can take.");
        };
    }

    private Outcome write(RowWriter writer, MissingRows.Entry row) throws RowConflict {
        Identity identity = target.identify(row.address(), row.key());
        if (mark == null) {
            RowUpsert.underSavepoint(writer.delete(row.address()));
            return new Outcome.Deleted(Outcome.NO_LINE, identity);
        }
        StoredRow stored = target.read(row.address(), mark.columns()).stream()
                .findFirst()
                .orElseThrow(() -> new RowConflict(Reason.TRIGGER, "a trigger has removed it", SKIP_TRIGGER));
        List<Change> changes = mark.changesTo(stored);
        if (!changes.isEmpty()) { // A trigger may have marked it meanwhile.
            RowUpsert.underSavepoint(writer.update(row.address(), Change.newValues(changes)));
        }
        return new Outcome.Updated(Outcome.NO_LINE, identity, changes);
    }

    /** The conflict of the write that took a row with it. Empty for its further rows, and for a row that a trigger made. */
    private Optional<Outcome> findLoss(long cause, MissingRows.Entry lost) {
        boolean isNamed = named.contains(lost.address());
        if (cause == lastBlamed || (!isNamed && named.isNew(lost.address()))) {
            return Optional.empty();
        }
        lastBlamed = cause;
        Identity row = target.identify(lost.address(), lost.key());
        boolean byAction = !table.hasTrigger(mark == null ? Trigger.Event.DELETE : Trigger.Event.UPDATE)
                && !target.schema().referencesTo(table).isEmpty();
        String message = (row.key().columns().isEmpty()
                        ? "another row"
                        : "the row with " + row.key().describe())
                + (isNamed ? ", which the input names," : ", which has to stay,")
                + " would be deleted or get another key, through a trigger or a foreign key action";
        String advice = "Add the missing row to the input, or first change what ties the two rows together.";
        return Optional.of(
                conflict(cause, new Problem(byAction ? Reason.FOREIGN_KEY : Reason.TRIGGER, message, advice)));
    }

    private Outcome conflict(long number, Problem cause) {
        conflicts++;
        List<Match> matches = new ArrayList<>();
        if (number != SideEffectCheck.UNKNOWN) {
            MissingRows.Entry row = missing.get(number);
            matches.add(new Match(row.key().names(), target.identify(row.address(), row.key()), row.key(), false));
        }
        String message = policy.option() + " cannot " + policy.verb() + " a stored row: " + cause.message();
        return new Outcome.Conflict(
                Outcome.NO_LINE, Tuple.EMPTY, new Problem(cause.reason(), message, cause.advice(), matches, null));
    }
}
