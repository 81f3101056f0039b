package dev.rowkeep.upsert;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.Savepoint;
import dev.rowkeep.upsert.fast.CachedUpsert;
import dev.rowkeep.upsert.fast.FastRowPipeline;
import dev.rowkeep.upsert.missing.MissingRowDeleter;
import dev.rowkeep.upsert.parents.CellResolver;
import dev.rowkeep.upsert.parents.Cycles;
import dev.rowkeep.upsert.parents.ParentOrder;
import dev.rowkeep.upsert.parents.RowQueue;
import dev.rowkeep.upsert.row.NamedRows;
import dev.rowkeep.upsert.row.PlainRowPipeline;
import dev.rowkeep.upsert.row.RowPipeline;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.upsert.unique.DeferredUnique;
import dev.rowkeep.upsert.unique.WaitingMoves;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.LookupPolicy;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.model.ThreeWayRule;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.statement.TransactionEnded;
import dev.rowkeep.write.table.AddressSet;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Upserts the rows of one input into one table, as a step of a {@link WriteRun}. */
public final class UpsertRun implements AutoCloseable {
    /**
     * What the user asked for.
     *
     * @param table the name as it was typed
     * @param create whether a missing table is created
     * @param fastPaths false to do every row by the plain algorithm, on one thread
     */
    public record Options(
            String table,
            boolean create,
            RowPolicy rows,
            LookupPolicy lookups,
            RunPolicy run,
            @Nullable Base base,
            boolean fastPaths) {}

    /** The file of {@code --base}, which is read like the input. */
    public record Base(Supplier<Input> file, ThreeWayRule rule) {}

    private final WriteRun run;
    private final RunPolicy policy;
    private final Listener listener;
    private final Notices notices;
    private final boolean isStream;
    private List<String> triggersOfOthers;
    private final WrittenTable target;
    private final Upsert engine;
    private final Step step;
    private final RowSource source;
    private final DoubleSupplier fractionRead;
    private final InputKeyCheck keyCheck;
    private final CellResolver resolver;
    private final RowCountCheck rowCount;
    private final @Nullable MissingRowDeleter deleter;
    private final @Nullable BaseRows base;
    private final RowPipeline rows;
    private final LookAlikeWarning lookAlikes;
    private final UpdateChecks updates;
    private final ParentOrder order;
    private final PartialCommits commits;

    /** Null unless this step or an earlier one on its table has {@code --defer-unique}. */
    private final @Nullable DeferredUnique unique;

    private final int numberInUnique;

    /** {@code stop} commits a prefix of the input, so it may have to roll back to before the first row that waits. */
    private Step.@Nullable Checkpoint beforeWaiting;

    /**
     * Creates or widens the table if that was asked for, and checks the input's columns against it.
     *
     * @param namedRows by table, shared among the steps of the run
     * @param deferred likewise
     */
    UpsertRun(
            WriteRun run,
            Input input,
            Options options,
            Listener listener,
            Map<String, NamedRows> namedRows,
            Map<String, DeferredUnique> deferred) {
        this.run = run;
        this.listener = listener;
        notices = run.notices();
        policy = options.run();
        isStream = input.isStream();

        PreparedTable table = PreparedTable.of(
                run.database(), options.table(), options.create(), input, options.rows(), options.lookups(), notices);
        table.writtenTables(options.lookups()).forEach(written -> run.undo().beforeUpserting(table.schema(), written));
        if (policy.missingRows() != null) {
            run.undo().beforeWriting(table.schema(), table.table());
        }
        triggersOfOthers = run.database().temporaryTriggers();
        RowPolicy rowPolicy = table.policy();
        target = new WrittenTable(run.database(), table.schema(), table.table(), rowPolicy.keyColumns(table.table()));
        engine = new Upsert(RowWriter.of(target, RowWriter.ForeignKeys.CHECK_EACH_ROW), rowPolicy, notices);

        source = input.rows(table.forInput(run.database()), listener.wantsOriginals());
        fractionRead = source::fractionRead;
        listener.start(source);

        step = run.addStep(table.table().name(), policy.onConflict(), listener);
        table.describeIn(step);

        NamedRows named = namedRows.computeIfAbsent(tableName(), name -> new NamedRows(run.database()));
        named.addStep(target, engine.seen);
        boolean createsParents = options.lookups().createParents();
        resolver = new CellResolver(target, engine.matcher, namedRows, rowPolicy, table.lookups(), createsParents);
        keyCheck = new InputKeyCheck(target.table(), rowPolicy, engine.matcher, source.findHeader());
        rowCount = new RowCountCheck(target, createsParents, notices);
        updates = new UpdateChecks(target, step, policy, notices);
        deleter = policy.missingRows() == null
                ? null
                : new MissingRowDeleter(target, engine.matcher, named, policy.missingRows(), input, source, notices);

        base = options.base() == null ? null : readBase(options.base(), table);
        if (policy.defersUnique() && target.isOrdinaryTable()) {
            DeferredUnique.requireOneRowForEachKey(rowPolicy);
            deferred.computeIfAbsent(tableName(), name -> new DeferredUnique(run, target, named));
        }
        unique = deferred.get(tableName());
        numberInUnique = unique == null
                ? 0
                : unique.join(member(), target.table().columns().size());
        rows = pipeline(options.fastPaths());
        lookAlikes = new LookAlikeWarning(target, engine.matcher, engine.seen, notices);

        order = new ParentOrder(target, resolver.parentKeys(), rows, cycles(), this::accept, this::beforeWaiting);
        resolver.waitForParents(order::mayStillCome);
        commits = new PartialCommits(run, this::afterExternalWrite);
        run.addLastCheck(() -> input.checkUnchanged(policy.missingRows() != null));
        run.addLastCheck(() -> RenamedColumnWarning.check(table, source, policy, notices));
    }

    /** Upserts a whole input as the run's only step, and ends the run. */
    public static Summary run(WriteRun run, Input input, Options options, Listener listener) {
        try (UpsertRun upsert = new UpsertRun(run, input, options, listener, new HashMap<>(), new HashMap<>())) {
            run.run(() -> {
                upsert.upsertRows();
                Optional<DeferredUnique> unique = Optional.ofNullable(upsert.unique);
                unique.ifPresent(DeferredUnique::beforeDeleting);
                upsert.deleteMissingRows(upsert.step.hasConflicts());
                unique.ifPresent(DeferredUnique::finish);
            });
            return run.summarize(upsert.step);
        }
    }

    public Step step() {
        return step;
    }

    /** If the work ends early, the rest of the input is still read: to count it, and to find a mistake in the command. */
    void upsertRows() {
        try {
            upsertAll();
            finishRows();
            checkRowCount(rowCount, inserted(), 0);
            if (deleter != null) {
                deleter.afterInput(step.rowsRead(), resolver);
            }
        } catch (Step.Stop stop) {
            undoSinceFirstWaitingRow();
            finishRows();
            readRest();
            checkRowCount(rowCount, inserted(), 0);
            throw stop;
        } catch (TransactionEnded ended) {
            order.findInterruptedRow().ifPresent(entry -> {
                listener.rejected(entry.row());
                step.add(entry.position(), target.conflict(entry.row(), ended.problem()), origin(entry));
            });
            readRest();
            throw ended;
        } catch (Failure failure) {
            // A pipe may never end, and an input that has failed cannot be read further.
            if (step.hasCommittedRows() && !isStream && !isAboutInput(failure)) {
                readRest();
            }
            throw failure;
        } finally {
            step.noteIgnoredColumns(source.listIgnoredColumns());
        }
    }

    /** Deletes or marks all missing rows, or after any conflict none. */
    void deleteMissingRows(boolean afterConflicts) {
        if (deleter == null) {
            return;
        }
        Step.Checkpoint before = step.checkpoint();
        RowCountCheck check = new RowCountCheck(target, false, notices);
        try {
            if (!afterConflicts && deleter.run(this::acceptMissing)) {
                checkRowCount(check, 0, step.tally().count(Outcome.Kind.DELETED));
            } else {
                step.revertTo(before);
                step.remark(deleter.describeRefusal());
            }
        } catch (TransactionEnded ended) {
            Problem problem = ended.problem()
                    .withAdvice("Add the row to the input, or leave the trigger out with --skip-trigger.");
            acceptMissing(new Outcome.Conflict(Outcome.NO_LINE, Tuple.EMPTY, problem));
            throw ended;
        }
    }

    String tableName() {
        return target.table().name();
    }

    boolean hasMissingRowPolicy() {
        return deleter != null;
    }

    /** Catches up with the steps that have run since the rows were upserted. */
    Schema resume() {
        triggersOfOthers = run.database().temporaryTriggers();
        target.reloadSchema();
        return target.schema();
    }

    /** The triggers of this step's checks would only slow the later steps down. */
    void dropTemporaryTriggers() {
        run.database().temporaryTriggers().stream()
                .filter(name -> !triggersOfOthers.contains(name))
                .forEach(run.database()::dropTemporaryTrigger);
    }

    @Override
    public void close() {
        rows.close();
    }

    /** Between two commits the count would include what other programs wrote. */
    private void checkRowCount(RowCountCheck check, long inserted, long deleted) {
        if (step.forbidsCommit()) {
            return;
        }
        if (run.isOpen()) {
            check.verify(inserted, deleted);
        }
        check.noteRowsLostToTriggers();
    }

    private void finishRows() {
        engine.seen.warnOfDuplicates(notices);
        updates.afterInput();
    }

    private void upsertAll() {
        try {
            long sinceCommit = 0;
            for (Row row = rows.next(); row != null; row = rows.next()) {
                upsert(row, sinceCommit > 0);
                if (++sinceCommit >= policy.commitEvery() && policy.commitEvery() > 0 && commitSoFar()) {
                    sinceCommit = 0;
                }
            }
            rows.flush();
        } finally {
            rows.stopWorkingAhead();
        }
        keyCheck.finish();
        if (order.waiting() > 0) {
            commits.beginIfCommitted();
            order.finish();
        }
        if (unique != null) {
            unique.settle();
        }
        step.noteLastRow(null, 0);
    }

    private void upsert(Row row, boolean followsOthers) {
        RowQueue.Entry entry = new RowQueue.Entry(count(row), row);
        commits.beginIfCommitted();
        if (unique != null && unique.keepsBehind(numberInUnique, entry)) {
            return;
        }
        if (order.waiting() == 0 && !step.hasUncommittedWrites()) {
            commits.firstWrite(followsOthers, () -> order.upsert(entry));
        } else {
            order.upsert(entry);
        }
        step.noteLastRow(row, order.waiting());
        if (beforeWaiting != null && order.waiting() == 0) {
            beforeWaiting = null;
            waitingSavepoint().release();
        }
    }

    private long count(Row row) {
        keyCheck.see(row);
        step.countProgress(fractionRead);
        return step.countRow();
    }

    /** Returns false if the rows so far cannot be committed yet. */
    private boolean commitSoFar() {
        if (beforeWaiting != null || step.forbidsCommit()) {
            return false;
        }
        rows.flush();
        updates.beforeCommit();
        if (!step.isEmptyNewTable()) {
            rowCount.verifyStep(inserted(), step.rowsRead());
            commits.commit();
        }
        return true;
    }

    private void accept(RowQueue.Entry entry, Outcome outcome) {
        if (unique == null || !unique.defers(numberInUnique, entry, outcome)) {
            report(entry, policy.defersUnique() ? outcome : DeferredUnique.nameInAdvice(outcome));
        }
    }

    private void report(RowQueue.Entry entry, Outcome outcome) {
        lookAlikes.check(entry.row(), outcome);
        if (outcome instanceof Outcome.Updated updated) {
            updates.note(entry.row(), updated);
        } else if (outcome instanceof Outcome.Conflict) {
            listener.rejected(entry.row());
            rows.noteConflict(entry.row());
        }
        step.accept(entry.position(), outcome, origin(entry));
    }

    private void acceptMissing(Outcome outcome) {
        step.add(step.rowsRead(), outcome, Origin.Line.in(null));
    }

    private void beforeWaiting() {
        if (policy.onConflict() == RunPolicy.OnConflict.STOP) {
            beforeWaiting = step.checkpoint();
            waitingSavepoint().set();
        }
    }

    private void undoSinceFirstWaitingRow() {
        if (beforeWaiting != null) {
            waitingSavepoint().rollBack();
            step.revertTo(beforeWaiting);
        }
    }

    private Savepoint waitingSavepoint() {
        return new Savepoint(run.database(), "waiting");
    }

    private void readRest() {
        try {
            for (Row row = rows.next(); row != null; row = rows.next()) {
                count(row);
            }
            keyCheck.finish();
        } catch (Failure failure) {
            if (failure.kind() == Failure.Kind.USAGE) {
                throw failure;
            }
            notices.warn(Warning.REST_NOT_COUNTED, "the rest of the input was not counted: " + failure.getMessage());
        }
    }

    private void afterExternalWrite() {
        rows.stopWorkingAhead();
        engine.upsert.afterExternalWrite();
        resolver.afterExternalWrite();
        rowCount.restart(inserted(), 0);
    }

    /** The rows inserted during this step, among them those of earlier steps that waited for a unique value. */
    private long inserted() {
        return unique == null ? step.tally().count(Outcome.Kind.INSERTED) : unique.countInsertedSinceLastJoin();
    }

    private BaseRows readBase(Base sent, PreparedTable table) {
        BaseRows read = new BaseRows(target, engine.policy, sent.rule());
        boolean tableMayChange =
                policy.commitEvery() > 0 || target.mayBeWrittenAgain(Trigger.Event.INSERT, Trigger.Event.UPDATE);
        enlargePageCache();
        try (Input file = sent.file().get()) {
            read.read(
                    file.name(),
                    file.rows(table.forInput(run.database()), false),
                    engine.matcher,
                    resolver,
                    tableMayChange);
        }
        engine.upsert.revisedBy(read);
        if (deleter != null) {
            deleter.limitTo(read::wasDeleted);
        }
        run.addLastCheck(() -> sent.rule().describeSettled().ifPresent(step::remark));
        return read;
    }

    private RowPipeline pipeline(boolean fastPaths) {
        RowUpserter upserter = resolver.around(engine.upsert, this::countCreatedParents);
        PageCache pageCache = enlargePageCache();
        // A row from a pipe must not wait in a half-filled batch when it is due to be committed.
        if (!fastPaths || (isStream && policy.commitEvery() > 0)) {
            return new PlainRowPipeline(source, upserter);
        }
        // The cache knows a row by its cells, so it is of no use where those are replaced first.
        CachedUpsert cached = upserter.equals(engine.upsert) && base == null && unique == null
                ? new CachedUpsert(
                        engine.upsert, engine.matcher, engine.writer, engine.seen, engine.policy, policy, pageCache)
                : null;
        return new FastRowPipeline(source, upserter, cached, notices);
    }

    /** The log of {@code --undo} is a temporary table that grows with the input, as does the set of seen rows. */
    private PageCache enlargePageCache() {
        long undoKib = run.hasUndoFile() ? PageCache.TEMPORARY_KIB : 0;
        return PageCache.enlarge(run.database(), undoKib + AddressSet.mostKib(target));
    }

    /** The trial gets parts of its own, since its rollback also removes the temporary tables that they create. */
    private Cycles cycles() {
        RowWriter.ForeignKeys deferred = RowWriter.ForeignKeys.LEFT_TO_CALLER;
        return new Cycles(
                target,
                () -> resolver.around(
                        new Upsert(RowWriter.of(target.copy(), deferred), engine.policy, notices)
                                .upsert.revisedBy(base),
                        created -> {}),
                () -> resolver.around(engine.with(deferred).revisedBy(base), this::countCreatedParents));
    }

    private DeferredUnique.Member member() {
        run.addLastCheck(updates::beforeCommit); // A row that has waited may be updated after the input's end.
        return new DeferredUnique.Member(
                step, engine.matcher, policy.defersUnique(), this::resumeUpserts, this::report, this::findFate);
    }

    /** The writer is a new one, since a batch drops the temporary triggers of a step that has ended. */
    private RowUpserter resumeUpserts() {
        RowUpsert upsert = engine.with(RowWriter.ForeignKeys.CHECK_EACH_ROW).revisedBy(base);
        upsert.afterExternalWrite();
        resolver.afterExternalWrite();
        return resolver.around(upsert, this::countCreatedParents);
    }

    private Optional<WaitingMoves.Holder> findFate(RowAddress row) {
        return Optional.ofNullable(deleter)
                .filter(missing -> missing.seemsMissing(row))
                .map(missing ->
                        missing.deletesRegardlessOfKeys() ? WaitingMoves.Holder.GOES : WaitingMoves.Holder.MAY_GO);
    }

    private void countCreatedParents(long count) {
        step.tally().addCreatedParents(count);
    }

    private static Origin origin(RowQueue.Entry entry) {
        return Origin.Line.in(entry.row().file());
    }

    private static boolean isAboutInput(Failure failure) {
        return failure.kind() == Failure.Kind.INPUT || failure.kind() == Failure.Kind.USAGE;
    }
}
