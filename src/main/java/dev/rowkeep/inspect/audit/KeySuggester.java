package dev.rowkeep.inspect.audit;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the smallest sets of columns that could be a key. Most sets fail on a sample held in memory. Only the others
 * are tried on the whole table, and the two rows that refute one are kept to refute more.
 */
public final class KeySuggester {
    private static final int MOST_COLUMNS = 3;
    private static final int MOST_SUGGESTIONS = 10;
    private static final int SAMPLE_ROWS = 1000;
    /** Only this many columns are combined, since the triples grow with the cube. */
    private static final int MOST_COMBINED = 100;
    /** Longer values stay out of memory, and count as distinct in the samples. */
    private static final int LONGEST_SAMPLED = 100;

    private static final Pattern KEY_LIKE = Pattern.compile("(?i).*(id|key|code|sku|number)");

    private final Database database;
    private final Table table;
    private final List<Column> eligible;
    /** Sampled rows, with each distinct value replaced by a number. One row may be in several samples. */
    private final Deque<List<int[]>> samples = new ArrayDeque<>();

    private final Map<Value, Integer> numbers = new HashMap<>();
    private int nextNumber;

    public KeySuggester(Database database, Table table) {
        this.database = database;
        this.table = table;
        this.eligible = table.columns().stream()
                .filter(this::isEligible)
                .sorted(Comparator.comparing(
                        column -> !KEY_LIKE.matcher(column.name()).matches()))
                .toList();
    }

    /** The likeliest come first. Declared keys are included, but the search goes on until it finds another. */
    public List<List<Column>> suggest() {
        List<List<Column>> found = new ArrayList<>();
        if (eligible.isEmpty() || addSample(" LIMIT " + SAMPLE_ROWS) == 0) {
            return found;
        }
        for (int size = 1; size <= MOST_COLUMNS && found.stream().allMatch(this::isDeclared); size++) {
            search(new int[size], 0, found);
        }
        return found;
    }

    private void search(int[] chosen, int depth, List<List<Column>> found) {
        if (depth == chosen.length) {
            List<Column> columns = Arrays.stream(chosen)
                    .mapToObj(eligible::get)
                    .sorted(Comparator.comparingInt(Column::position))
                    .toList();
            if (found.stream().noneMatch(columns::containsAll)
                    && samples.stream().allMatch(sample -> isUniqueIn(sample, chosen))
                    && isUnique(columns)) {
                found.add(columns);
            }
            return;
        }
        int end = chosen.length == 1 ? eligible.size() : Math.min(eligible.size(), MOST_COMBINED);
        for (int i = depth == 0 ? 0 : chosen[depth - 1] + 1; i < end && found.size() < MOST_SUGGESTIONS; i++) {
            chosen[depth] = i;
            search(chosen, depth + 1, found);
        }
    }

    private static boolean isUniqueIn(List<int[]> sample, int[] chosen) {
        Set<List<Integer>> seen = new HashSet<>();
        return sample.stream()
                .allMatch(row ->
                        seen.add(Arrays.stream(chosen).mapToObj(i -> row[i]).toList()));
    }

    private boolean isUnique(List<Column> columns) {
        List<String> names = ProposedKey.comparable(columns);
        String list = String.join(", ", names);
        String firstGroup = "SELECT " + list + RowFinder.groups(table.quoted(), names, "1") + " LIMIT 1";
        return addSample(" WHERE (" + list + ") IN (" + firstGroup + ") LIMIT 2") == 0;
    }

    private boolean isDeclared(List<Column> columns) {
        return table.identifyingKeys().stream()
                .anyMatch(key -> Set.copyOf(key.columns()).equals(Set.copyOf(columns)));
    }

    /** Blobs and reals are unique by chance. A column that needs a missing collation or function cannot be compared. */
    private boolean isEligible(Column column) {
        try {
            database.execute("SELECT 'a' < 'b' COLLATE " + Sql.quote(column.collation()));
            return database.integer("SELECT 1 FROM " + table.quoted() + " WHERE typeof(" + column.quoted()
                            + ") NOT IN ('integer', 'text')")
                    == 0;
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return false;
        }
    }

    private int addSample(String selection) {
        String values = Sql.join(
                eligible,
                column -> "iif(octet_length(%1$s) > %2$s, NULL, %1$s)".formatted(column.quoted(), LONGEST_SAMPLED),
                ", ");
        List<int[]> rows = database.list(
                "SELECT " + values + " FROM " + table.quoted() + selection,
                row -> Stream.of(row.values(0, eligible.size()))
                        .mapToInt(this::number)
                        .toArray());
        samples.addFirst(rows); // The newest sample is the likeliest to refute the next set.
        return rows.size();
    }

    private int number(Value value) {
        return value.isNull() ? nextNumber++ : numbers.computeIfAbsent(value, unseen -> nextNumber++);
    }
}
