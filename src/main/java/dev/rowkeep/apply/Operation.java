package dev.rowkeep.apply;

import dev.rowkeep.sqlite.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line of the input. Tables and columns are named as they were typed.
 *
 * @param key the columns by which an upsert finds its row; none for the table's own keys
 * @param refs for each column, the name of the row whose rowid it gets
 * @param name what later operations call this one's row
 * @param expect how many rows {@code where} must match
 * @param temporary whether CHECK constraints wait until the end of the run
 */
record Operation(
        long line,
        Kind kind,
        String table,
        List<String> key,
        Map<String, Value> values,
        Map<String, Value> where,
        Map<String, String> refs,
        @Nullable String name,
        @Nullable Long expect,
        boolean temporary) {

    enum Kind {
        UPSERT("key", "values", "temporary"),
        INSERT("values", "temporary"),
        UPDATE("where", "values", "expect", "temporary"),
        DELETE("where", "expect"),
        ASSERT("where", "values", "expect");

        @SuppressWarnings("ImmutableEnumChecker") // Stream.toList() is unmodifiable.
        private final List<String> fields;

        Kind(String... own) {
            fields = Stream.concat(Stream.of("op", "table", "refs", "as"), Stream.of(own))
                    .toList();
        }

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }

        List<String> fields() {
            return fields;
        }

        boolean writesValues() {
            return this != DELETE && this != ASSERT;
        }
    }

    /** The operation with the rowids of its refs among its values, or in its condition if it writes none. */
    Operation resolved(Map<String, Value> rowids) {
        return kind.writesValues()
                ? withMoreValues(rowids)
                : new Operation(line, kind, table, key, values, union(where, rowids), refs, name, expect, temporary);
    }

    Operation withMoreValues(Map<String, Value> more) {
        return new Operation(line, kind, table, key, union(values, more), where, refs, name, expect, temporary);
    }

    private static Map<String, Value> union(Map<String, Value> first, Map<String, Value> second) {
        Map<String, Value> all = new LinkedHashMap<>(first);
        all.putAll(second);
        return all;
    }
}
