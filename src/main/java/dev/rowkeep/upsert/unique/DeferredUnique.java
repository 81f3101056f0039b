package dev.rowkeep.upsert.unique;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Row;
import dev.rowkeep.upsert.parents.RowQueue;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.NamedRows;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Clash;
import dev.rowkeep.write.model.MissingParent;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.statement.TransactionEnded;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Judges one table's unique keys by its final state, for all the steps of a run that write it.
 *
 * <p>A row whose value another row holds waits, and is tried again once that row has been written or deleted. That
 * settles a chain with ordinary writes. Only in a ring, or where a new row must not wait for a deletion, is the holder
 * {@linkplain Parking parked} on a temporary value. What still waits at the end is a conflict.
 */
public final class DeferredUnique {
    /**
     * A step that upserts into the table.
     *
     * @param defers false if the step's own clashes are conflicts at once, and its rows only keep behind waiting ones
     * @param resume makes an upserter that has caught up with other steps' writes
     * @param report takes a row's final outcome
     * @param fate tells whether the step will delete or mark a stored row that no input has named so far
     */
    public record Member(
            Step step,
            RowMatcher matcher,
            boolean defers,
            Supplier<RowUpserter> resume,
            BiConsumer<RowQueue.Entry, Outcome> report,
            Function<RowAddress, Optional<WaitingMoves.Holder>> fate) {}

    private final WriteRun run;
    private final WrittenTable target;
    private final NamedRows named;
    private final List<Member> members = new ArrayList<>();
    private final Map<Integer, RowQueue> queues = new HashMap<>();
    private final Map<Integer, RowUpserter> resumed = new HashMap<>();
    private final WaitingMoves waiting;
    private final Parking parking;
    private boolean isAfterDeleting;
    private boolean expectsFurtherStep;
    private long insertedAtLastJoin;

    /** Call this outside any savepoint. */
    public DeferredUnique(WriteRun run, WrittenTable target, NamedRows named) {
        this.run = run;
        this.target = target;
        this.named = named;
        waiting = new WaitingMoves(target);
        parking = new Parking(run, target);
    }

    /** Returns the number by which the step is known here. */
    public int join(Member member, int columns) {
        insertedAtLastJoin += countInsertedSinceLastJoin();
        members.add(member);
        queues.put(members.size() - 1, new RowQueue(run.database(), columns));
        return members.size() - 1;
    }

    /** The rows that all steps together have inserted since the latest one began. */
    public long countInsertedSinceLastJoin() {
        return members.stream()
                        .mapToLong(member -> member.step().tally().count(Outcome.Kind.INSERTED))
                        .sum()
                - insertedAtLastJoin;
    }

    /** While a further step may still name any stored row, none is parked for its deletion. */
    public void expectFurtherStep(boolean expects) {
        expectsFurtherStep = expects;
    }

    public boolean hasWaitingRows() {
        return waiting.size() > 0;
    }

    /** Whether a row that awaits its deletion has given up a value, and has a temporary one in its place. */
    public boolean hasTemporaryValues() {
        return parking.holdsValues();
    }

    /** Makes a row wait if an earlier one with its key does, so that the later still counts last. */
    public boolean keepsBehind(int member, RowQueue.Entry entry) {
        if (!hasWaitingRows() || entry.row().isFilteredOut() || entry.row().parseError() != null) {
            return false;
        }
        Optional<KeyMatch> match = findMatch(member, entry.row());
        if (match.isEmpty() || !waiting.has(match.get())) {
            return false;
        }
        add(member, entry, match, null);
        return true;
    }

    /** Makes a row wait if its outcome is a conflict that a later write may end. */
    public boolean defers(int member, RowQueue.Entry entry, Outcome outcome) {
        if (!mayEnd(member, outcome)) {
            return false;
        }
        add(
                member,
                entry,
                findMatch(member, entry.row()),
                ((Outcome.Conflict) outcome).problem().clash());
        return true;
    }

    /** Writes each waiting row that can be written now. Call this after a step's input. */
    public void settle() {
        if (!hasWaitingRows()) {
            return;
        }
        resumed.clear();
        target.reloadSchema();
        waiting.wakeAll();
        retryAwake(false);
        for (long before = Long.MAX_VALUE; hasWaitingRows() && waiting.size() < before; ) {
            before = waiting.size();
            waiting.classify(this::fateOf);
            // A conflict keeps the missing rows, and then a parked one would need its value back.
            if (members.stream().allMatch(member -> member.step().isAllOrNothing())
                    || !(hasConflicts() || waiting.has(WaitingMoves.Holder.STAYS))) {
                parking.makeRoom(waiting, WaitingMoves.Holder.GOES);
                retryAwake(false);
            }
            if (waiting.size() == before) {
                parking.makeRoom(waiting, WaitingMoves.Holder.MOVES);
                retryAwake(false);
            }
        }
    }

    /** Reports the rows that no deletion can help. Call this after the last step's input. */
    public void beforeDeleting() {
        settle();
        reportHopeless();
        if (hasConflicts()) {
            reportAll();
        }
    }

    /** Writes or reports every row that still waits. Call this after the table's last deletion. */
    public void finish() {
        if (run.forbidsCommit()) {
            waiting.findAnyObstacle()
                    .ifPresent(obstacle -> run.notices()
                            .note("a row of " + target.table().name()
                                    + " waits for a unique value, and is not written yet. " + obstacle));
            return;
        }
        boolean hasDeleted =
                members.stream().anyMatch(member -> member.step().tally().count(Outcome.Kind.DELETED) > 0);
        isAfterDeleting = true;
        settle();
        reportHopeless();
        reportAll();
        if (!run.forbidsCommit() && (parking.holdsValues() || (hasDeleted && hasConflicts()))) {
            throw Failure.conflict(
                    "unique values move between rows of " + target.table().name()
                            + ", and one of the moves cannot be finished, so the others cannot be kept either",
                    hasConflicts()
                            ? "Nothing was written. Without --on-conflict skip, the report lists the conflicts."
                            : "Nothing was written. A row that gave up its value is not missing after all, since another line uses it.");
        }
    }

    public static void requireOneRowForEachKey(RowPolicy policy) {
        if (policy.wholeRow() || policy.duplicates() == RowPolicy.Duplicates.EACH) {
            throw Failure.usage(
                    "--defer-unique cannot go with " + (policy.wholeRow() ? "--whole-row" : "--duplicates each"),
                    "That pairs rows in their order, which a row that waits would upset. Match by a key.");
        }
    }

    /** For a step without the option: adds it to the advice on a clash of unique values. */
    public static Outcome nameInAdvice(Outcome outcome) {
        if (outcome instanceof Outcome.Conflict conflict && conflict.problem().clash() != null) {
            String advice =
                    "Correct the value, or add --defer-unique if it moves between rows. If both are the same row, choose its --key.";
            return new Outcome.Conflict(
                    conflict.line(), conflict.values(), conflict.problem().withAdvice(advice));
        }
        return outcome;
    }

    private void reportHopeless() {
        if (hasWaitingRows()) {
            waiting.classify(this::fateOf);
            waiting.wakeHopeless();
            retryAwake(true);
        }
    }

    /** Once the run is refused, further conflicts would be echoes of the first, so the other rows count as skipped. */
    private void reportAll() {
        while (hasWaitingRows() && !run.forbidsCommit()) {
            waiting.wakeAll();
            retryAwake(true);
        }
    }

    /** @param isLastTry whether a row that is awake now gets its conflict, and waits no longer */
    private void retryAwake(boolean isLastTry) {
        long before;
        do {
            before = waiting.size();
            retryEachAwake(isLastTry);
        } while (waiting.size() < before && waiting.wakeChildren());
    }

    private void retryEachAwake(boolean isLastTry) {
        for (WaitingMoves.Waiter waiter = waiting.nextAwake(); waiter != null; waiter = waiting.nextAwake()) {
            Member member = members.get(waiter.member());
            RowQueue.Entry entry = new RowQueue.Entry(
                    waiter.position(),
                    requireNonNull(queues.get(waiter.member())).read(waiter.position()));
            Outcome outcome = attempt(waiter.member(), entry);
            if (!(isLastTry && waiter.isCalled()) && mayEnd(waiter.member(), outcome)) {
                waiting.block(
                        waiter.number(), ((Outcome.Conflict) outcome).problem().clash());
                continue;
            }
            member.report().accept(entry, explain(waiter, outcome));
            waiting.remove(waiter, !(outcome instanceof Outcome.Conflict));
        }
    }

    private Outcome attempt(int member, RowQueue.Entry entry) {
        try {
            return resumed.computeIfAbsent(
                            member, first -> members.get(member).resume().get())
                    .upsert(entry.row());
        } catch (TransactionEnded ended) {
            members.get(member).report().accept(entry, target.conflict(entry.row(), ended.problem()));
            throw ended;
        }
    }

    private Outcome explain(WaitingMoves.Waiter waiter, Outcome outcome) {
        if (outcome instanceof Outcome.Conflict conflict) {
            return waiting.findObstacle(waiter)
                    .filter(obstacle -> conflict.problem().clash() != null)
                    .<Outcome>map(obstacle -> new Outcome.Conflict(
                            conflict.line(),
                            conflict.values(),
                            conflict.problem().withAdvice(obstacle)))
                    .orElse(outcome);
        }
        return waiter.address() == null ? outcome : parking.finish(waiter.address(), outcome);
    }

    /** Besides a clash, a row may lack a parent in its own table which is itself waiting. */
    private boolean mayEnd(int member, Outcome outcome) {
        if (!(outcome instanceof Outcome.Conflict conflict)
                || !members.get(member).defers()) {
            return false;
        }
        MissingParent parent = conflict.problem().missingParent();
        return conflict.problem().clash() != null
                || (parent != null
                        && hasWaitingRows()
                        && parent.key().refersTo(target.table().name()));
    }

    private void add(int member, RowQueue.Entry entry, Optional<KeyMatch> match, @Nullable Clash clash) {
        RowAddress address = clash != null && !clash.address().isEmpty()
                ? new RowAddress(clash.address())
                : match.map(KeyMatch::stored).map(StoredRow::address).orElse(null);
        if (address != null) {
            named.add(address);
        }
        requireNonNull(queues.get(member)).add(entry);
        waiting.block(waiting.add(member, entry.position(), match, address), clash);
    }

    private Optional<KeyMatch> findMatch(int member, Row row) {
        try {
            return Optional.of(members.get(member).matcher().find(row)).filter(match -> match.finder() != null);
        } catch (RowConflict noClearKey) {
            return Optional.empty();
        }
    }

    private WaitingMoves.Holder fateOf(RowAddress holder) {
        return members.stream()
                .filter(member -> !isAfterDeleting)
                .flatMap(member -> member.fate().apply(holder).stream())
                .findFirst()
                .map(fate -> expectsFurtherStep ? WaitingMoves.Holder.MAY_GO : fate)
                .orElse(WaitingMoves.Holder.STAYS);
    }

    private boolean hasConflicts() {
        return members.stream().anyMatch(member -> member.step().hasConflicts());
    }
}
