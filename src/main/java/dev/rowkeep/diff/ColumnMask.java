package dev.rowkeep.diff;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * The columns in which a row differs, as the bits of an integer that SQLite works out. Fetching only those values
 * halves the time of a large diff. All columns past the last bit share it.
 */
final class ColumnMask {
    private static final int LAST_BIT = Long.SIZE - 2;

    private final TablePair pair;
    private final List<Column> columns;

    ColumnMask(TablePair pair) {
        this.pair = pair;
        this.columns = pair.compared();
    }

    /** SQL for the mask of the rows aliased o and n. */
    String sql() {
        StringBuilder sql = new StringBuilder("0");
        for (int bit = 0; bit < columns.size() && bit <= LAST_BIT; bit++) {
            List<Column> tested = columns.subList(bit, bit < LAST_BIT ? bit + 1 : columns.size());
            sql.append(" | (" + pair.differ(tested) + " << " + bit + ")");
        }
        return sql.toString();
    }

    long bits(List<Column> some) {
        return some.stream().mapToLong(column -> bit(columns.indexOf(column))).reduce(0, (all, bit) -> all | bit);
    }

    List<Column> columns(long mask, List<Value> before, List<Value> after) {
        List<Column> changed = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            int position = columns.get(i).position();
            if ((mask & bit(i)) != 0 && (i < LAST_BIT || !before.get(position).equals(after.get(position)))) {
                changed.add(columns.get(i));
            }
        }
        return changed;
    }

    private static long bit(int index) {
        return 1L << Math.min(index, LAST_BIT);
    }
}
