package dev.rowkeep.write.statement;

import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.VirtualTable;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import java.util.List;
import java.util.Optional;

/** What an R-Tree does to a number, which it never refuses. See https://sqlite.org/rtree.html#roundoff_error. */
public final class RTreeValues {
    /** SQLite may round outwards by up to this many steps between 32-bit reals. */
    private static final int MOST_ROUNDING_STEPS = 2;

    private final boolean integers;
    private final int coordinates;

    private RTreeValues(VirtualTable tree) {
        integers = tree.isIntegerRTree();
        coordinates = tree.coordinateCount();
    }

    public static Optional<RTreeValues> of(Table table) {
        return table.findVirtual().filter(VirtualTable::isRTree).map(RTreeValues::new);
    }

    /** Whether the stored coordinate is the given one after rounding: down for a minimum, and up for a maximum. */
    public boolean roundsTo(Column column, Value given, Value stored) {
        if (integers
                || column.position() == 0
                || column.position() > coordinates
                || !given.isNumber()
                || !stored.isNumber()) {
            return false;
        }
        double exact = asDouble(given);
        double outwards = (asDouble(stored) - exact) * (column.position() % 2 == 1 ? -1 : 1);
        return outwards == 0
                || (exact != (float) exact && outwards > 0 && outwards < MOST_ROUNDING_STEPS * Math.ulp((float) exact));
    }

    /** Refuses what would be cut off, wrapped around, or stored as 0 or infinity. */
    void requireFit(Tuple values) throws RowConflict {
        for (int i = 0; i < values.columns().size(); i++) {
            Column column = values.columns().get(i);
            Value value = Affinity.NUMERIC.apply(values.values().get(i));
            if (column.position() <= coordinates && !fits(column, value)) {
                throw new RowConflict(
                        Reason.TYPE,
                        Tuple.describe(List.of(column.name()), List.of(value)) + " does not fit: this R-Tree keeps "
                                + (column.position() == 0
                                        ? "its ids as integers"
                                        : integers ? "coordinates as 32-bit integers" : "coordinates as 32-bit reals"),
                        "Correct the value.");
            }
        }
    }

    private boolean fits(Column column, Value value) {
        if (column.position() == 0) {
            return value.isNull() || value instanceof Value.Int;
        }
        if (integers) {
            return value instanceof Value.Int number && number.value() == (int) number.value();
        }
        return value.isNumber() && (Math.abs(asDouble(value)) <= Float.MAX_VALUE || Double.isInfinite(asDouble(value)));
    }

    private static double asDouble(Value number) {
        return number instanceof Value.Int integer ? (double) integer.value() : ((Value.Real) number).value();
    }
}
