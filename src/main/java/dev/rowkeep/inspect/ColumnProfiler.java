package dev.rowkeep.inspect;

import static java.util.stream.Collectors.groupingBy;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Measures a table's columns, each in as few scans as its values allow. */
record ColumnProfiler(Database database, Table table, long rows, boolean exact) {
    /** In a larger table, counting stops at {@link #MOST_DISTINCT} values, since counting all needs one sort for each column. */
    private static final long SMALL_TABLE = 100_000;

    private static final long MOST_DISTINCT = 10_000;
    /** The driver keeps each text that min() and max() pass to an Android collation, so a larger table is measured by its bytes. */
    private static final long MOST_COLLATED = 20_000;

    private static final List<String> CLASSES = List.of("integer", "real", "text", "blob");

    private record Range(long values, ValueExcerpt least, ValueExcerpt greatest) {}

    /** Empty if the column cannot be computed here, as when it calls a function that is missing. */
    Optional<ColumnProfile> profile(Column column) {
        String bytewise = column.quoted() + " COLLATE BINARY";
        if (AndroidSqlite.isCollation(column.collation()) && rows > MOST_COLLATED) {
            return attempt(column, bytewise);
        }
        return attempt(column, column.quoted()).or(() -> attempt(column, bytewise));
    }

    private Optional<ColumnProfile> attempt(Column column, String value) {
        try {
            Range range = range(value);
            boolean unique = value.equals(column.quoted()) && isUnique(column);
            boolean capped = !unique && !exact && rows > SMALL_TABLE;
            long distinct = unique ? range.values() : distinct(value, capped);
            Map<String, Long> classes = classes(column, range);
            return Optional.of(new ColumnProfile(
                    rows - range.values(),
                    capped ? Math.min(distinct, MOST_DISTINCT) : distinct,
                    !capped || distinct <= MOST_DISTINCT,
                    range.least(),
                    range.greatest(),
                    classes,
                    findTimes(column, range),
                    classes.containsKey("blob") ? blobKinds(column) : Map.of()));
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return Optional.empty();
        }
    }

    private Range range(String value) {
        String sql =
                "SELECT n, %s, %s FROM (SELECT count(%3$s) AS n, min(%3$s) AS least, max(%3$s) AS greatest FROM %4$s)"
                        .formatted(
                                ValueExcerpt.select("least"), ValueExcerpt.select("greatest"), value, table.quoted());
        return database.findFirst(
                        sql,
                        row -> new Range(
                                row.integer(0),
                                ValueExcerpt.read(row, 1),
                                ValueExcerpt.read(row, 1 + ValueExcerpt.COLUMNS)))
                .orElseThrow();
    }

    /** Apps store 0 or -1 for "never", so those are left out of the range. */
    private Optional<TimeRange> findTimes(Column column, Range range) {
        Value greatest = range.greatest().start();
        if (TimeRange.find(column, greatest, greatest).isEmpty()) {
            return Optional.empty();
        }
        String sql = "SELECT min(%1$s) FROM %2$s WHERE %1$s NOT IN (0, -1)".formatted(column.quoted(), table.quoted());
        return database.findFirst(sql, row -> row.value(0)).flatMap(least -> TimeRange.find(column, least, greatest));
    }

    private Map<BlobKind, Long> blobKinds(Column column) {
        String sql = "SELECT substr(%1$s, 1, %3$s), length(%1$s) FROM %2$s WHERE typeof(%1$s) = 'blob' LIMIT %4$s"
                .formatted(column.quoted(), table.quoted(), BlobKind.START_BYTES, ColumnProfile.SAMPLED_BLOBS);
        return database
                .list(
                        sql,
                        row -> row.value(0) instanceof Value.Blob start
                                ? BlobKind.of(start.value(), row.integer(1))
                                : BlobKind.EMPTY)
                .stream()
                .collect(groupingBy(kind -> kind, TreeMap::new, Collectors.counting()));
    }

    private boolean isUnique(Column column) {
        return table.identifyingKeys().stream().anyMatch(key -> key.isOn(List.of(column)));
    }

    /** DISTINCT can stop early, while GROUP BY sorts, which is several times quicker for many values. */
    private long distinct(String value, boolean capped) {
        String from = " FROM " + table.quoted() + " WHERE " + value + " IS NOT NULL";
        return database.integer(
                capped
                        ? "SELECT count(*) FROM (SELECT DISTINCT " + value + from + " LIMIT " + (MOST_DISTINCT + 1)
                                + ")"
                        : "SELECT count(*) FROM (SELECT 1" + from + " GROUP BY " + value + ")");
    }

    /** Numbers sort before text and text before blobs, so the least and greatest value often make counting needless. */
    private Map<String, Long> classes(Column column, Range range) {
        Value least = range.least().start();
        Value greatest = range.greatest().start();
        if (range.values() == 0) {
            return Map.of();
        }
        if (least instanceof Value.Blob || (least instanceof Value.Text && greatest instanceof Value.Text)) {
            return Map.of(least instanceof Value.Blob ? "blob" : "text", range.values());
        }
        if (table.isRowidAlias(column)) {
            return Map.of("integer", range.values());
        }
        return countClasses(column, greatest.isNumber() ? CLASSES.subList(0, 2) : CLASSES, range.values());
    }

    private Map<String, Long> countClasses(Column column, List<String> possible, long values) {
        Map<String, Long> counts = new LinkedHashMap<>();
        long left = values;
        for (int i = 0; left > 0; i++) {
            String sql = "SELECT count(*) FROM " + table.quoted() + " WHERE typeof(" + column.quoted() + ") = ?";
            long count = i == possible.size() - 1 ? left : database.integer(sql, Value.of(possible.get(i)));
            if (count > 0) {
                counts.put(possible.get(i), count);
            }
            left -= count;
        }
        return counts;
    }
}
