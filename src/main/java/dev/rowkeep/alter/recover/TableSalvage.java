package dev.rowkeep.alter.recover;

import dev.rowkeep.alter.recover.DamagedTable.Start;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads every row of a table that SQLite can reach. A scan ends at the first bad page, so the table is read from both
 * ends. In the gap between, searches for made-up keys find more good pages, each of which divides the gap in two.
 */
final class TableSalvage {
    private static final List<Integer> FINENESSES = List.of(8, 64, 512);

    /** After so many searches in vain, the finer ones are given up. */
    private static final int MOST_MISSES = 200_000;

    private final DamagedTable table;
    private final LostPageCheck lostPages;
    private final BiPredicate<List<Value>, Value[]> sink;
    private final Probes probes;
    private final boolean trusted;
    private long rows;
    private long misses;

    /** @param sink takes a row's key and its columns, and returns false if it has had that key before */
    TableSalvage(DamagedTable table, LostPageCheck lostPages, BiPredicate<List<Value>, Value[]> sink) {
        this.table = table;
        this.lostPages = lostPages;
        this.sink = sink;
        probes = new Probes(table.key());
        trusted = table.isSound();
    }

    /** Passes the rows to the sink, and returns the gaps that remain, in the table's order. */
    List<Gap> run() {
        Run up = scan(Start.AFTER, List.of(), new Gap(List.of(), List.of()));
        if (up.closed) {
            return List.of();
        }
        Run down = scan(Start.BEFORE, List.of(), new Gap(up.last, List.of()));
        List<Gap> gaps = down.closed ? List.of() : List.of(new Gap(up.last, down.last));
        DamagedTable.Leaves leaves = table.countLeaves();
        for (int fineness : FINENESSES) {
            gaps = search(gaps, fineness, leaves);
        }
        return gaps;
    }

    private List<Gap> search(List<Gap> gaps, int fineness, DamagedTable.Leaves leaves) {
        List<Gap> remaining = new ArrayList<>();
        Deque<Gap> open = new ArrayDeque<>(gaps);
        while (!open.isEmpty()) {
            Gap gap = open.pop();
            // A WITHOUT ROWID table also has a row between each two leaves, which can be read if one of them is good.
            long reachable = leaves.rows() + (table.hasRowid() ? 0 : leaves.count() + remaining.size() + open.size());
            boolean worthwhile = rows < reachable && (fineness == FINENESSES.get(0) || misses < MOST_MISSES);
            Run up = worthwhile ? findRun(gap, fineness) : null;
            if (up == null) {
                remaining.add(gap);
                continue;
            }
            if (!up.closed) {
                open.push(new Gap(up.last, gap.before()));
            }
            Run down = scan(Start.BEFORE, up.first, new Gap(gap.after(), up.first));
            if (!down.closed) {
                open.push(new Gap(gap.after(), down.last));
            }
        }
        return remaining;
    }

    private @Nullable Run findRun(Gap gap, int fineness) {
        for (List<Value> probe : probes.within(gap, fineness)) {
            Run run = scan(Start.AT, probe, gap);
            if (!run.first.isEmpty()) {
                return run;
            }
            misses++;
        }
        return null;
    }

    private Run scan(Start start, List<Value> from, Gap gap) {
        Run run = new Run(start, from, gap);
        try {
            if (table.read(start, from, run::take)) {
                run.closed = run.end.isEmpty();
            }
        } catch (SqliteFailure failure) {
            // A garbled size makes a value seem too long.
            if (!failure.isDamage() && failure.code() != SqliteFailure.Code.TYPE) {
                throw failure;
            }
        }
        return run;
    }

    /** One scan, which takes rows until its gap is closed, or SQLite fails, or a row is not to be believed. */
    private final class Run {
        private final Start start;
        private final Gap gap;
        private final List<Value> end;
        private List<Value> first = List.of();

        /** Where it started, until it has taken a row. */
        private List<Value> last;

        private boolean closed;

        Run(Start start, List<Value> from, Gap gap) {
            this.start = start;
            this.gap = gap;
            end = start == Start.BEFORE ? gap.after() : gap.before();
            last = from;
        }

        boolean take(Cursor cursor) {
            List<Value> key = List.of(cursor.values(0, table.key().size()));
            Value[] row = cursor.values(key.size(), table.columns().size());
            if (!trusted && !isInPlace(key, row)) {
                return false;
            }
            closed = key.equals(end);
            boolean inGap =
                    !table.hasRowid() || (key.get(0) instanceof Value.Int rowid && gap.mayHoldRowid(rowid.value()));
            if (closed || !inGap || !lostPages.restore(row) || !sink.test(key, row)) {
                return false;
            }
            rows++;
            probes.learn(key);
            first = first.isEmpty() ? key : first;
            last = key;
            return true;
        }

        /**
         * A scan also gives the rows of a garbled page, or of one that was written to the wrong place. A search from such
         * a row's key does not lead back to the row before it.
         */
        private boolean isInPlace(List<Value> key, Value[] row) {
            boolean backwards = start == Start.BEFORE;
            if (table.hasRowid() && key.get(0) instanceof Value.Int rowid) {
                if (rowid.value() == 0 && Arrays.stream(row).allMatch(value -> value.isNull() || value.equals(rowid))) {
                    return false; // SQLite reads a stretch of zeros as such a row.
                }
                if (last.equals(List.of(Value.of(rowid.value() + (backwards ? 1 : -1))))) {
                    return true;
                }
            }
            return (start == Start.AT && first.isEmpty())
                    ? table.firstKey(Start.AT, key).equals(key)
                    : table.firstKey(backwards ? Start.AFTER : Start.BEFORE, key)
                            .equals(last);
        }
    }
}
