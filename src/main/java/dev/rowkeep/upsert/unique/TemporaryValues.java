package dev.rowkeep.upsert.unique;

import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Makes up values that fit a column's type. The same databases always get the same ones. */
public final class TemporaryValues {
    private static final long BILLION = 1_000_000_000L;
    private static final int PLAIN_ROUNDS = 3;

    private final Set<Column> neverNull = new HashSet<>();
    private final boolean strict;
    private final SplittableRandom random = new SplittableRandom(0);

    public TemporaryValues(Table table, List<ForeignKey> references) {
        neverNull.addAll(table.primaryKeyColumns());
        // A NULL that cascades into the children would stay there.
        references.forEach(key ->
                key.parentColumns().forEach(name -> table.findColumn(name).ifPresent(neverNull::add)));
        this.strict = table.strict();
    }

    /**
     * First NULL, which never collides; then a large number, which is also valid JSON; then, for keys that look at a
     * part of the value, anything of any length.
     */
    public Value next(Column column, int round) {
        if (round == 0 && !column.notNull() && !neverNull.contains(column)) {
            return Value.NULL;
        }
        long number = round < PLAIN_ROUNDS
                ? random.nextLong(BILLION, 2 * BILLION)
                : random.nextLong() >> random.nextInt(Long.SIZE);
        if (strict && column.declaredType().equalsIgnoreCase("BLOB")) {
            return Value.of(ByteBuffer.allocate(Long.BYTES)
                    .putLong(Long.reverseBytes(number))
                    .array());
        }
        if (column.affinity() == Affinity.TEXT && round >= PLAIN_ROUNDS && random.nextBoolean()) {
            return Value.of(Long.toUnsignedString(number, Character.MAX_RADIX));
        }
        return column.affinity().apply(Value.of(number));
    }
}
