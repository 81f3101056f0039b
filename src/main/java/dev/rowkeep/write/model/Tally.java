package dev.rowkeep.write.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/** Counts outcomes by kind, and conflicts by reason. */
@SuppressWarnings("EnumOrdinal") // An array by ordinal counts each row without boxing, and never leaves this class.
public final class Tally {
    private final long[] byKind = new long[Outcome.Kind.values().length];
    private final Map<Reason, Long> byReason = new EnumMap<>(Reason.class);

    private long createdParents;

    public void add(Outcome outcome) {
        byKind[outcome.kind().ordinal()]++;
        if (outcome instanceof Outcome.Conflict conflict) {
            byReason.merge(conflict.problem().reason(), 1L, Long::sum);
        }
    }

    /** Counts rows that are known to need no write, and so get no outcome of their own. */
    public void addUnchanged(long rows) {
        byKind[Outcome.Kind.UNCHANGED.ordinal()] += rows;
    }

    /** Counts the rows that a script has written, which get no outcomes either. */
    public void addWritten(long inserted, long updated, long deleted) {
        byKind[Outcome.Kind.INSERTED.ordinal()] += inserted;
        byKind[Outcome.Kind.UPDATED.ordinal()] += updated;
        byKind[Outcome.Kind.DELETED.ordinal()] += deleted;
    }

    public void addAll(Tally other) {
        Arrays.setAll(byKind, kind -> byKind[kind] + other.byKind[kind]);
        other.byReason.forEach((reason, count) -> byReason.merge(reason, count, Long::sum));
        createdParents += other.createdParents;
    }

    /** Takes back an accepted row that has turned out to be a conflict. */
    public void retract(Outcome.Kind kind) {
        byKind[kind.ordinal()]--;
    }

    public long count(Outcome.Kind kind) {
        return byKind[kind.ordinal()];
    }

    public void addCreatedParents(long count) {
        createdParents += count;
    }

    /** The rows that {@code --create-parents} inserted. They are not among the outcomes. */
    public long createdParents() {
        return createdParents;
    }

    public long conflicts() {
        return count(Outcome.Kind.CONFLICT);
    }

    public long accepted() {
        return total() - conflicts();
    }

    public long total() {
        return Arrays.stream(byKind).sum();
    }

    public Map<Reason, Long> byReason() {
        return Collections.unmodifiableMap(byReason);
    }

    public Tally copy() {
        return withConflictsOf(this);
    }

    /** These counts with the conflicts of a later tally. After a rollback to here, those conflicts still count. */
    public Tally withConflictsOf(Tally later) {
        Tally merged = new Tally();
        System.arraycopy(byKind, 0, merged.byKind, 0, byKind.length);
        merged.byKind[Outcome.Kind.CONFLICT.ordinal()] = later.conflicts();
        merged.byReason.putAll(later.byReason);
        merged.createdParents = createdParents;
        return merged;
    }

    /** Counts as skipped the rows that a run did not get to, so that the counts add up to the input's rows. */
    public Tally paddedTo(long rows) {
        Tally padded = copy();
        padded.byKind[Outcome.Kind.SKIPPED.ordinal()] += Math.max(0, rows - total());
        return padded;
    }
}
