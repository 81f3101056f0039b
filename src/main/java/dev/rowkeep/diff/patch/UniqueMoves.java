package dev.rowkeep.diff.patch;

import dev.rowkeep.diff.ComparisonConnection;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.List;
import java.util.Optional;

/**
 * The unique values that move between rows. An updated row <em>waits</em> if it wants a value that another row still
 * <em>holds</em>.
 *
 * @param blocks a temporary table of such pairs, by their change numbers
 */
record UniqueMoves(TableDiff diff, List<MovingKey> keys, String blocks) {
    /** Empty if the updates can run in any order. */
    static Optional<UniqueMoves> find(TableDiff diff, ComparisonConnection connection) {
        Table table = diff.pair().before().table();
        List<Column> inputs = table.keys().stream()
                .flatMap(key -> key.inputs(table).stream())
                .filter(diff.pair().compared()::contains)
                .distinct()
                .toList();
        String moves = diff.alters(inputs);
        if (table.keys().stream().allMatch(diff::isPairedBy) || !diff.has(moves)) {
            return Optional.empty();
        }
        connection.enlargeCaches();
        String blocks = connection.createTable(List.of("waiter INTEGER", "holder INTEGER"));
        // A key with an unknown function or collation cannot be evaluated, here or by apply.
        List<MovingKey> keys = table.keys().stream()
                .filter(key -> MovingKey.canEvaluate(diff, key, connection))
                .map(key -> new MovingKey(diff, key, moves, connection))
                .toList();
        long found = 0;
        for (MovingKey key : keys) {
            found += connection
                    .database()
                    .update("INSERT INTO " + blocks + " "
                            + key.blocksAmong(moves + " OR " + TableDiff.is(RowChange.Kind.DELETED)));
        }
        return found == 0 ? Optional.empty() : Optional.of(new UniqueMoves(diff, keys, blocks));
    }

    /** The SQL condition that a change's row holds a value which another wants. */
    String holds() {
        return TableDiff.NUMBER + " IN (SELECT holder FROM " + blocks + ")";
    }

    /** The SQL condition that a change waits for another update. Deletes that free a value have run by then. */
    String waits() {
        return TableDiff.NUMBER + " IN (SELECT waiter FROM " + blocks + " WHERE holder IN ("
                + diff.numbers(TableDiff.is(RowChange.Kind.UPDATED)) + "))";
    }
}
