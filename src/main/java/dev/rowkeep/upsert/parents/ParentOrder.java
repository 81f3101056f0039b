package dev.rowkeep.upsert.parents;

import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.write.model.MissingParent;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Upserts rows in input order, except that a row whose parent is not in its own table yet waits for that parent. */
public final class ParentOrder {
    private final WrittenTable target;
    private final List<KeyFinder> keys;
    private final RowUpserter handler;
    private final Cycles cycles;
    private final BiConsumer<RowQueue.Entry, Outcome> onOutcome;
    private final Runnable beforeWaiting;
    private @Nullable WaitingRows waiting;
    private RowQueue.@Nullable Entry current;
    private boolean inputEnded;

    /**
     * @param onOutcome gets each row's final outcome
     * @param beforeWaiting runs when a row is about to wait and no other is waiting
     */
    public ParentOrder(
            WrittenTable target,
            List<KeyFinder> keys,
            RowUpserter handler,
            Cycles cycles,
            BiConsumer<RowQueue.Entry, Outcome> onOutcome,
            Runnable beforeWaiting) {
        this.target = target;
        this.keys = keys;
        this.handler = handler;
        this.cycles = cycles;
        this.onOutcome = onOutcome;
        this.beforeWaiting = beforeWaiting;
    }

    public long waiting() {
        return waiting == null ? 0 : waiting.size();
    }

    /** Whether the parent belongs in this table, and a row that is unread or waiting could be it. */
    public boolean mayStillCome(MissingParent parent) {
        return isInOwnTable(parent) && (!inputEnded || (waiting != null && waiting.holds(parent)));
    }

    /** The row whose upsert has thrown, if any. */
    public Optional<RowQueue.Entry> findInterruptedRow() {
        return Optional.ofNullable(current);
    }

    public void upsert(RowQueue.Entry entry) {
        WaitingRows others = waiting() > 0 ? waiting : null;
        if (others != null && others.isBehindAnother(entry)) {
            others.add(entry);
            return;
        }
        Outcome outcome = attempt(handler, entry);
        MissingParent parent = awaitedParent(outcome);
        if (parent != null) {
            if (others == null) {
                beforeWaiting.run();
            }
            waiting = waiting == null ? new WaitingRows(target, keys) : waiting;
            waiting.add(entry);
            waiting.awaitParent(entry, parent);
            return;
        }
        onOutcome.accept(entry, outcome);
        if (others != null) {
            others.wakeChildren(entry.row());
            retryAwake(others);
        }
    }

    /** Ends the waiting. Rows whose parent never came are conflicts; the rest are each other's parents. */
    public void finish() {
        WaitingRows rest = waiting;
        inputEnded = true;
        if (rest == null) {
            return;
        }
        rest.rows().forEach(rest.rows()::wake);
        retryAwake(rest);
        while (rest.size() > 0) {
            cycles.resolve(rest, this::attempt, (entry, outcome) -> stopWaiting(rest, entry, outcome));
            retryAwake(rest);
        }
    }

    private void retryAwake(WaitingRows rows) {
        rows.rows().retryAwake(key -> {
            RowQueue.Entry entry = rows.read(key);
            if (!rows.isBehindAnother(entry)) {
                Outcome outcome = attempt(handler, entry);
                MissingParent parent = awaitedParent(outcome);
                if (parent != null && mayStillCome(parent)) {
                    rows.awaitParent(entry, parent);
                } else {
                    stopWaiting(rows, entry, outcome);
                }
            }
        });
    }

    private Outcome attempt(RowUpserter with, RowQueue.Entry entry) {
        current = entry;
        Outcome outcome = with.upsert(entry.row());
        current = null;
        return outcome;
    }

    private void stopWaiting(WaitingRows rows, RowQueue.Entry entry, Outcome outcome) {
        rows.remove(entry);
        rows.wakeChildren(entry.row());
        onOutcome.accept(entry, outcome);
    }

    private @Nullable MissingParent awaitedParent(Outcome outcome) {
        if (!(outcome instanceof Outcome.Conflict conflict)) {
            return null;
        }
        MissingParent parent = conflict.problem().missingParent();
        return parent != null && isInOwnTable(parent) ? parent : null;
    }

    private boolean isInOwnTable(MissingParent parent) {
        String table = target.table().name();
        return parent.key().refersTo(table) && Sql.sameName(parent.key().child(), table);
    }
}
