package dev.rowkeep.merge;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Makes a database, edits two copies of it at random, and compares their merge with {@link ThreeWayModel} by content. */
class ThreeWayPropertyTest extends MergeTestCase {
    /** The rows with the id 1000 are never touched, so SQLite gives no id out twice within one file. */
    private static final String SCHEMA = """
            PRAGMA foreign_keys = ON;
            CREATE TABLE folder(id INTEGER PRIMARY KEY, label, up REFERENCES folder ON DELETE CASCADE, a);
            CREATE TABLE note(id INTEGER PRIMARY KEY, label, up INT NOT NULL REFERENCES folder ON DELETE CASCADE, a, b);
            CREATE TABLE tag(id INTEGER PRIMARY KEY, label, name TEXT NOT NULL UNIQUE);
            CREATE TABLE link(note INT REFERENCES note ON DELETE CASCADE, tag INT REFERENCES tag ON DELETE CASCADE, a,
              PRIMARY KEY (note, tag)) WITHOUT ROWID;
            """;

    private static final String LAST_ROWS = """
            INSERT INTO folder VALUES (1000, '@folder', NULL, 0); INSERT INTO note VALUES (1000, '@note', 1000, 0, 0);
            INSERT INTO tag VALUES (1000, '@tag', 'last');
            """;
    private static final String CONTENT = """
            SELECT label || ' ' || ifnull((SELECT label FROM folder WHERE id = f.up), 'none') || ' ' || a FROM folder f
            UNION ALL SELECT label || ' ' || (SELECT label FROM folder WHERE id = n.up) || ' ' || a || ' ' || b FROM note n
            UNION ALL SELECT label || ' ' || name FROM tag
            UNION ALL SELECT printf('link%s%s %s %s %s', n.label, t.label, n.label, t.label, link.a)
              FROM link LEFT JOIN note n ON n.id = note LEFT JOIN tag t ON t.id = tag""";

    private SplittableRandom random;
    private int labels;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void agreesWithTheModel(long seed) {
        random = new SplittableRandom(seed);
        String base = SCHEMA + times(16, () -> insert("base")) + LAST_ROWS;
        int edits = 1 + random.nextInt(12);
        boolean swaps = random.nextInt(3) == 0;
        workspace.sql("base.db", "BEGIN;" + base + "COMMIT");
        workspace.copy(workspace.path("base.db"), "mine.db").copy(workspace.path("base.db"), "s.db");
        workspace.sql("mine.db", "PRAGMA foreign_keys = ON; BEGIN;" + times(edits, () -> edit("mine")) + "COMMIT");
        workspace.sql(
                "s.db",
                "PRAGMA foreign_keys = ON; BEGIN;" + times(edits, () -> edit("theirs")) + (swaps ? rotateNames() : "")
                        + "COMMIT");

        for (String prefer : List.of("", "stored", "source")) {
            workspace.copy(workspace.path("mine.db"), "t.db");
            String options = "--base base.db" + (prefer.isEmpty() ? "" : " --prefer " + prefer);
            Optional<Map<String, List<String>>> expected = new ThreeWayModel(
                            content("base.db"), content("mine.db"), content("s.db"), prefer)
                    .findResult()
                    .filter(ThreeWayPropertyTest::hasUniqueNames);
            if (expected.isEmpty()) {
                List<String> before = workspace.dump();
                merge(options).exits(1);
                assertThat(workspace.dump()).isEqualTo(before);
            } else {
                mergeTwice(options);
                assertThat(content("t.db")).as(options).isEqualTo(expected.get());
            }
        }
        if (!swaps) {
            workspace.copy(workspace.path("mine.db"), "t.db");
            mergeTwice("--key folder=label --key note=label --key tag=label");
            Map<String, List<String>> union = content("mine.db");
            union.putAll(content("s.db"));
            assertThat(content("t.db")).as("without the base").isEqualTo(union);
        }
    }

    private String insert(String side) {
        String label = "'@" + side + labels++ + "'";
        return switch (random.nextInt(5)) {
            case 0 -> "INSERT INTO folder (label, up, a) VALUES (%s, %s, 0);".formatted(label, any("folder"));
            case 1 -> "INSERT INTO tag (label, name) VALUES (%s, 'name%d');".formatted(label, labels);
            case 2 ->
                "INSERT OR IGNORE INTO link VALUES (%s, %s, %d);".formatted(any("note"), any("tag"), random.nextInt(2));
            default ->
                "INSERT OR IGNORE INTO note (label, up, a, b) VALUES (%s, %s, 0, 0);".formatted(label, any("folder"));
        };
    }

    /** A new folder is never moved, since new rows in a ring cannot be matched without a key. */
    private String edit(String side) {
        String table = random.nextBoolean() ? "note" : "folder";
        int value = random.nextInt(3);
        return switch (random.nextInt(10)) {
            case 0 -> "UPDATE %s SET a = %d WHERE id = %s;".formatted(table, value, any(table));
            case 1 -> "UPDATE note SET b = %d WHERE id = %s;".formatted(value, any("note"));
            case 2 ->
                "UPDATE OR IGNORE %s SET up = %s WHERE id = %s AND id < 1000;"
                        .formatted(table, any("folder"), any(table));
            case 3 -> "UPDATE tag SET name = '%s%d' WHERE id = %s;".formatted(side, labels++, any("tag"));
            case 4 -> "DELETE FROM %1$s WHERE id = %2$s;".formatted(table, any(table));
            case 5 ->
                random.nextBoolean()
                        ? "DELETE FROM tag WHERE id = " + any("tag") + ";"
                        : "DELETE FROM link WHERE note = " + any("note") + ";";
            case 6 -> "UPDATE link SET a = %d WHERE note = %s;".formatted(value, any("note"));
            default -> insert(side);
        };
    }

    /** Gives each tag the name of the next. */
    private static String rotateNames() {
        return """
                CREATE TEMP TABLE next AS SELECT id, ifnull(lead(name) OVER w, first_value(name) OVER w) AS name
                  FROM tag WHERE id <> 1000 WINDOW w AS (ORDER BY id);
                UPDATE tag SET name = id WHERE id <> 1000;
                UPDATE tag SET name = next.name FROM next WHERE next.id = tag.id;
                """;
    }

    private String any(String table) {
        return "(SELECT id FROM %1$s WHERE id <> 1000 LIMIT 1 OFFSET %2$d %% max(1, (SELECT count(*) FROM %1$s WHERE id <> 1000)))"
                .formatted(table, random.nextInt(1000));
    }

    private static String times(int count, Supplier<String> statement) {
        return Stream.generate(statement).limit(count).collect(joining());
    }

    private static boolean hasUniqueNames(Map<String, List<String>> rows) {
        List<List<String>> tags =
                rows.values().stream().filter(row -> row.size() == 1).toList();
        return Set.copyOf(tags).size() == tags.size();
    }

    private Map<String, List<String>> content(String database) {
        Map<String, List<String>> rows = new TreeMap<>();
        for (String row : workspace.rows(database, CONTENT)) {
            List<String> words = List.of(row.replace("'", "").split(" "));
            assertThat(rows.put(words.get(0), words.subList(1, words.size())))
                    .as("a second " + row)
                    .isNull();
        }
        return rows;
    }
}
