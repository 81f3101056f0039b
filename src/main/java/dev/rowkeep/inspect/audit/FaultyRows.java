package dev.rowkeep.inspect.audit;

import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rows that break a rule.
 *
 * @param count how many there are in all
 * @param samples the first few; rows that collide stand together
 */
public record FaultyRows(long count, List<Sample> samples) {
    public static final FaultyRows NONE = new FaultyRows(0, List.of());

    /**
     * One such row.
     *
     * @param rowid null where the table has none
     * @param values the columns at fault, after the primary key if there is no rowid
     */
    public record Sample(@Nullable Long rowid, Map<String, Value> values) {}

    public boolean exist() {
        return count > 0;
    }

    public List<Long> rowids() {
        return samples.stream().map(Sample::rowid).filter(Objects::nonNull).toList();
    }
}
