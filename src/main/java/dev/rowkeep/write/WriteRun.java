package dev.rowkeep.write;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.model.Tally;
import dev.rowkeep.write.model.UndoRecorder;
import dev.rowkeep.write.statement.TransactionEnded;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transaction of a command that writes, and the only place that decides whether it is committed. A command that
 * reports rows adds a {@link Step} for each input and calls {@link #run}. Any other does its work and calls
 * {@link #commit}. Closing the run rolls back whatever was not committed.
 */
public final class WriteRun implements AutoCloseable {
    private final Database database;
    private final Transaction transaction;
    private final boolean dryRun;
    private final UndoRecorder undo;
    private final Notices notices;
    private final List<Step> steps = new ArrayList<>();
    private final List<Runnable> lastChecks = new ArrayList<>();
    private final List<Runnable> afterCommit = new ArrayList<>();
    private boolean isOpen = true;
    private Summary.Fate fate = Summary.Fate.REFUSED;
    private @Nullable Failure failure;

    public WriteRun(Database database, Transaction transaction, boolean dryRun, UndoRecorder undo, Notices notices) {
        this.database = database;
        this.transaction = transaction;
        this.dryRun = dryRun;
        this.undo = undo;
        this.notices = notices;
    }

    /** Begins a run without an undo file, with the write lock. */
    public static WriteRun begin(Database database, boolean dryRun, Notices notices) {
        return new WriteRun(
                database, Transaction.begin(database, Transaction.Lock.IMMEDIATE), dryRun, UndoRecorder.NONE, notices);
    }

    public Database database() {
        return database;
    }

    public Transaction transaction() {
        return transaction;
    }

    public Notices notices() {
        return notices;
    }

    public boolean isDryRun() {
        return dryRun;
    }

    public boolean hasUndoFile() {
        return !undo.equals(UndoRecorder.NONE);
    }

    /** False between a commit and {@link #beginAgain}. */
    public boolean isOpen() {
        return isOpen;
    }

    /** @param table empty for a step that writes several tables */
    public Step addStep(String table, RunPolicy.OnConflict onConflict, Listener listener) {
        Step step = new Step(table, onConflict, listener);
        steps.add(step);
        return step;
    }

    public UndoRecorder undo() {
        return undo;
    }

    /** Whether a conflict so far rules out any commit. */
    public boolean forbidsCommit() {
        return steps.stream().anyMatch(Step::forbidsCommit);
    }

    /** Adds what runs after the last commit, or in a dry run where that would be. */
    public void afterCommit(Runnable action) {
        afterCommit.add(action);
    }

    /** Adds what must run before the last commit: after a stop too, and in a dry run. It throws to prevent the commit. */
    public void addLastCheck(Runnable check) {
        lastChecks.add(check);
    }

    /** Does the work, and commits what the steps' conflicts allow. {@link #summarize} then tells how it ended. */
    public void run(Runnable work) {
        try {
            if (survives(work) && !isRefused()) {
                end();
            }
            steps.forEach(Step::publishRejects);
        } catch (Warnings.Refusal refusal) {
            steps.forEach(Step::publishRejects);
            failure = refusal;
        } catch (Failure cause) {
            if (steps.stream().noneMatch(Step::hasCommittedRows)) {
                throw cause;
            }
            failure = cause;
        }
    }

    public Summary summarize(Step step) {
        Summary summary = step.summarize(fate, dryRun);
        return failure == null ? summary : summary.endedBy(step.explain(failure, summary, hasUndoFile()));
    }

    /** The sum of all steps, in a run that commits only at its end. */
    public Summary summarizeAll() {
        Tally total = new Tally();
        steps.forEach(step -> total.addAll(summarize(step).tally()));
        boolean isPartial = fate == Summary.Fate.ALL_KEPT && total.conflicts() > 0;
        return new Summary(
                "",
                total,
                isPartial ? Summary.Fate.PARTLY_KEPT : fate,
                dryRun,
                0,
                null,
                List.of(),
                new Summary.ExtraColumns(List.of(), List.of()),
                failure);
    }

    /** Runs the last checks and commits. A dry run only checks. */
    public void commit() {
        if (isOpen) {
            lastChecks.forEach(Runnable::run);
        }
        commitSoFar();
        afterCommit.forEach(Runnable::run);
    }

    /** Commits without the last checks, for a run that goes on with {@link #beginAgain}. */
    public void commitSoFar() {
        notices.refuseIfStrict();
        steps.forEach(Step::publishRejects); // A full disk is then noticed while a rollback is possible.
        if (isOpen && !dryRun && !isBlankFile()) {
            undo.beforeCommit();
            transaction.commit();
            isOpen = false;
            undo.afterCommit();
        }
        steps.forEach(Step::noteCommitted);
    }

    public void beginAgain() {
        transaction.beginAgain();
        isOpen = true;
    }

    @Override
    public void close() {
        try (transaction) {
            undo.close();
        }
    }

    /** Returns false if a trigger rolled the transaction back. The command has reported that as a conflict. */
    private static boolean survives(Runnable work) {
        try {
            work.run();
            return true;
        } catch (Step.Stop stop) {
            return true;
        } catch (TransactionEnded ended) {
            return false;
        }
    }

    /** Conflicts refuse the run under {@code --on-conflict rollback}, and where they leave no row to keep. */
    private boolean isRefused() {
        return forbidsCommit()
                || (steps.stream().anyMatch(Step::hasConflicts)
                        && steps.stream().noneMatch(Step::hasAcceptedRows));
    }

    private void end() {
        if (!steps.isEmpty() && steps.stream().allMatch(Step::isEmptyNewTable)) {
            notices.refuseIfStrict();
            fate = steps.stream().anyMatch(Step::hasConflicts) ? Summary.Fate.REFUSED : Summary.Fate.NOTHING_TO_KEEP;
            return;
        }
        commit();
        fate = Summary.Fate.ALL_KEPT;
    }

    /** Rows need a table, so without one a commit would only leave a new, empty file behind. */
    private boolean isBlankFile() {
        return !steps.isEmpty() && database.integer("SELECT EXISTS (SELECT 1 FROM main.sqlite_master)") == 0;
    }
}
