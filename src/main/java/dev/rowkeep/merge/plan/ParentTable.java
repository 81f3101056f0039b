package dev.rowkeep.merge.plan;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.merge.plan.NameWords.Likeness;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Database;
import java.util.NavigableSet;

/** A table of the source with a primary key of one column, to which an undeclared reference could lead. */
final class ParentTable {
    /**
     * What speaks for this table as the parent of a column.
     *
     * @param values how many different values of the column were looked for
     * @param found how many of them are ids of the table
     * @param chance how likely unrelated numbers of that size are to be ids of the table, given the gaps between those
     * @param spansIds whether the values are many, and reach from the table's first ids to its last
     */
    record Evidence(ParentTable parent, Likeness likeness, int values, long found, double chance, boolean spansIds) {
        boolean isNamed() {
            return likeness.isAtLeast(Likeness.LAST_WORD);
        }

        boolean findsHalf() {
            return 2 * found >= values;
        }

        /** Apps delete a parent and leave its children, so a real reference may lack some. */
        boolean findsNearlyAll() {
            return found >= NEARLY_ALL * values;
        }

        boolean usesNearlyAllIds() {
            return found > 2 && found >= NEARLY_ALL * parent.rows.count();
        }

        /** Whether the values alone are a reason to ask. */
        boolean isStriking() {
            return chance < UNLIKELY || spansIds;
        }

        boolean isNoAccident() {
            return chance < UNLIKELY * UNLIKELY;
        }

        String describe() {
            String spread = spansIds ? ", over all its ids" : "";
            return (isNamed() ? "by name; " : "") + Counts.number(found) + " of " + Counts.plural(values, "value")
                    + " found" + (chance < UNLIKELY ? ", hardly by chance" : spread);
        }
    }

    /** Fewer different values than this may be any count or code. */
    static final int FEWEST_FOR_SPREAD = 8;

    private static final double NEARLY_ALL = 0.9;
    private static final double UNLIKELY = 1e-3;

    private final SharedTable table;
    private final NameWords name;
    private final Column id;
    private final TableValues rows;
    private final long highest;

    ParentTable(SharedTable table, Database source) {
        this.table = table;
        name = NameWords.of(table.name());
        id = table.primaryKey().get(0);
        rows = new TableValues(source, table.source());
        highest = id.affinity() == Affinity.TEXT ? 0 : rows.highest(id);
    }

    SharedTable table() {
        return table;
    }

    NameWords name() {
        return name;
    }

    Column id() {
        return id;
    }

    long highest() {
        return highest;
    }

    /** Whether the key is a declared column of numbers, and no foreign key. */
    boolean hasOwnIds() {
        return highest != 0 && !table.source().isRowidName(id.name()) && !table.declaresReference(id);
    }

    boolean hasGaps() {
        return rows.count() < highest;
    }

    Evidence weigh(Likeness likeness, NavigableSet<Long> values) {
        int size = values.size();
        long found = rows.count(
                id.quoted() + " IN (" + values.stream().map(String::valueOf).collect(joining(",")) + ")");
        double range = Math.max(Math.abs((double) values.first()), Math.abs((double) values.last()));
        double density = 2 * found >= size && hasGaps()
                ? Math.min(1, rows.count(id.quoted() + " BETWEEN " + -range + " AND " + range) / range)
                : 1;
        double chance = found == size || density < UNLIKELY ? Math.pow(density, (double) found) : 1;
        // Of so many ids drawn at random, one would lie within a few of their mean gaps from each end.
        double margin = highest * Math.min(0.2, 5.0 / size);
        boolean spans = found == size
                && size >= FEWEST_FOR_SPREAD
                && highest - values.last() <= margin
                && values.first() <= 1 + 2 * margin;
        return new Evidence(this, likeness, size, found, chance, spans);
    }
}
