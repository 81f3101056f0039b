package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DeferUniqueTest extends CommandLineTest {
    private static final String ROWS = "; INSERT INTO t VALUES (1, 'A'), (2, 'B'), (3, 'C');";
    private static final String PLAIN = "CREATE TABLE t(id INTEGER PRIMARY KEY, code TEXT NOT NULL UNIQUE)" + ROWS;
    private static final String LOGGED = """
            CREATE TABLE log(entry);
            CREATE TRIGGER changed AFTER UPDATE ON t BEGIN INSERT INTO log VALUES (old.code || '>' || new.code); END;
            CREATE TRIGGER gone AFTER DELETE ON t BEGIN INSERT INTO log VALUES (old.code || '>'); END;""";

    /** @param rows such as "1B 2A" for the id 1 with the code B, and the id 2 with the code A */
    private Result load(String rows, String options) {
        String csv = Stream.of(rows.split(" "))
                .map(row -> row.charAt(0) + "," + row.substring(1) + "\n")
                .collect(joining("", "id,code\n", ""));
        return workspace.file("in.csv", csv).run("import t.db t in.csv --format json --rows all " + options);
    }

    private String stored() {
        return String.join(" ", workspace.rows("SELECT id, code FROM t ORDER BY id"))
                .replaceAll("[|']", "");
    }

    private void assertUndoes(List<String> before) {
        workspace.run("apply t.db u.jsonl").exits(0);
        assertThat(workspace.dump()).isEqualTo(before);
    }

    static Stream<Arguments> shapesAndMoves() {
        return Stream.of(
                        "(id INTEGER PRIMARY KEY, code TEXT UNIQUE)",
                        "(id INTEGER PRIMARY KEY, code TEXT NOT NULL UNIQUE ON CONFLICT REPLACE)",
                        "(id INT PRIMARY KEY, code TEXT NOT NULL UNIQUE CHECK (code IN ('A', 'B', 'C', 'D'))) STRICT, WITHOUT ROWID",
                        "(id INTEGER PRIMARY KEY, code TEXT NOT NULL); CREATE UNIQUE INDEX i ON t(lower(code)) WHERE id > 0")
                .flatMap(shape -> Stream.of("1B 2A 3C", "1B 2C 3A", "1B 2C 3D", "1B 2C 4A", "2C 3B 4A")
                        .map(rows -> Arguments.of(shape, rows)));
    }

    @ParameterizedTest
    @MethodSource("shapesAndMoves")
    void movesValuesAndTakesThatBack(String shape, String rows) {
        List<String> before = workspace.sql("CREATE TABLE t" + shape + ROWS).dump();

        load(rows, "--defer-unique --delete-missing --undo u.jsonl").exits(0);

        assertThat(stored()).isEqualTo(rows);
        assertUndoes(before);
    }

    @Test
    void reportsATradeAsTwoPlainUpdates() {
        workspace.sql(PLAIN);

        load("1B 2A", "").exits(1).prints("add --defer-unique");
        load("1B 2A 3C", "--defer-unique").exits(0).hasJson("""
                {'updated': 2, 'rows': [{'line': 2, 'rowid': 1, 'changes': {'code': {'from': 'A', 'to': 'B'}}},
                 {'line': 3, 'rowid': 2, 'changes': {'code': {'from': 'B', 'to': 'A'}}}, {'outcome': 'unchanged'}]}""");
    }

    @Test
    void blamesTheLineWhoseValueIsStillTaken() {
        List<String> before = workspace.sql(PLAIN).dump();

        load("1B 2C", "--defer-unique").exits(1).hasJson("""
                {'conflicts': 1, 'rows': [{'line': 3, 'reason': 'key-clash', 'matches': [{'rowid': 2}, {'rowid': 3}]}]}""");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"1B 2A 4C, '', 1, 1B 2A 3C", "1B 2C 4D, '', 2, 1A 2B 3C 4D", "1A 2A 4C, --delete-missing, 2, 1A 2B 3C"})
    void skipsOnlyWhatCannotMove(String rows, String options, int conflicts, String expected) {
        workspace.sql(PLAIN);

        load(rows, "--defer-unique --on-conflict skip --rejects bad.csv " + options)
                .exits(3)
                .hasJson("{'conflicts': " + conflicts + "}");

        assertThat(stored()).isEqualTo(expected);
        assertThat(workspace.read("bad.csv").lines()).hasSize(conflicts + 1);
    }

    @Test
    void keepsNoHalfOfARing() {
        List<String> before = workspace
                .sql(PLAIN + "CREATE TRIGGER no AFTER UPDATE ON t WHEN new.id = 2 BEGIN SELECT raise(ABORT, 'no'); END")
                .dump();

        load("1B 2A 4D", "--defer-unique --on-conflict skip").exits(1).warns("one of the moves cannot be finished");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void letsTheLastRowOfAKeyCount() {
        workspace.sql(PLAIN);

        load("1B 4C 1E 4F 2D 3G", "--defer-unique").exits(0);

        assertThat(stored()).isEqualTo("1E 2D 3G 4F");
    }

    @Test
    void showsATriggerOnlyRealValues() {
        workspace.sql(PLAIN + LOGGED);

        load("1B 2C 4A", "--defer-unique --delete-missing").exits(0);

        assertThat(stored()).isEqualTo("1B 2C 4A");
        assertThat(workspace.rows("SELECT * FROM log")).containsExactly("'C>'", "'B>C'", "'A>B'");
    }

    @Test
    void namesTheTriggerThatWouldSeeATemporaryValue() {
        List<String> before = workspace.sql(PLAIN + LOGGED).dump();

        load("1B 2A", "--defer-unique").exits(1).prints("the trigger changed would see", "--skip-trigger changed");
        assertThat(workspace.dump()).isEqualTo(before);

        load("1B 2A", "--defer-unique --skip-trigger changed").exits(0);
        assertThat(stored()).isEqualTo("1B 2A 3C");
    }

    @Test
    void firesATriggerOnceForEachRowOfARing() {
        workspace.sql(
                PLAIN
                        + "CREATE TABLE log(entry); CREATE TRIGGER seen AFTER UPDATE ON t BEGIN INSERT INTO log VALUES (new.id || new.code); END");
        List<String> schema = workspace.rows("SELECT rowid, * FROM sqlite_master");

        load("1B 2A", "--defer-unique").exits(0);

        assertThat(workspace.rows("SELECT * FROM log ORDER BY 1")).containsExactly("'1B'", "'2A'");
        assertThat(workspace.rows("SELECT rowid, * FROM sqlite_master")).isEqualTo(schema);
    }

    @Test
    void movesChildrenAlongUnlessOneWouldSeeATemporaryValue() {
        workspace.sql(
                PLAIN
                        + "CREATE TABLE child(id, code TEXT REFERENCES t(code) ON UPDATE CASCADE); INSERT INTO child VALUES (1, 'A'), (3, 'C')");

        load("1B 2A", "--defer-unique").exits(0);
        load("1C 3B", "--defer-unique").exits(1).prints("rows of child refer to it");

        assertThat(workspace.rows("SELECT * FROM child")).containsExactly("1|'B'", "3|'C'");
    }

    @Test
    void writesAChildAfterItsParentThatWaited() {
        workspace.sql(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, code TEXT UNIQUE, up INTEGER REFERENCES t); INSERT INTO t VALUES (1, 'A', NULL), (2, 'B', 1)");

        workspace
                .stdin("id,code,up\n2,B,4\n4,C,3\n3,A,\n")
                .run("import t.db t - --defer-unique --delete-missing")
                .exits(0);

        assertThat(workspace.rows("SELECT * FROM t")).containsExactly("2|'B'|4", "3|'A'|NULL", "4|'C'|3");
    }

    @Test
    void takesAValueThatAMarkFrees() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, code TEXT, live DEFAULT 1); CREATE UNIQUE INDEX i ON t(code) WHERE live;
                INSERT INTO t VALUES (1, 'A', 1), (2, 'B', 1)""");

        load("2B 3A", "--defer-unique --mark-missing live=0").exits(0);

        assertThat(workspace.rows("SELECT id, code FROM t WHERE live ORDER BY id"))
                .containsExactly("2|'B'", "3|'A'");
        assertThat(stored()).isEqualTo("1A 2B 3A");
    }

    @Test
    void sparesAHolderOutsideTheCondition() {
        workspace.sql(PLAIN);

        load("2B 4A", "--defer-unique --delete-missing --delete-where id>1")
                .exits(1)
                .hasJson("{'rows': [{'line': 3, 'reason': 'key-clash'}]}");

        assertThat(stored()).isEqualTo("1A 2B 3C");
    }

    private Result mirrorWithChildren(String schema, String options) {
        return workspace
                .sql(PLAIN
                        + "CREATE TABLE child(id INTEGER PRIMARY KEY, t_id INTEGER REFERENCES t ON DELETE CASCADE); INSERT INTO child VALUES (1, 1), (2, 1);"
                        + schema)
                .file("t.csv", "id,code\n2,B\n3,C\n4,A\n")
                .file("child.csv", "id,t_id\n1,4\n3,4\n")
                .stdin(
                        "import t t.csv --defer-unique --delete-missing --cascade\nimport child child.csv --delete-missing")
                .run("batch t.db - " + options);
    }

    @Test
    void letsLaterLinesReferToARowThatTookADeletedRowsValue() {
        mirrorWithChildren("", "--undo u.jsonl").exits(0);

        assertThat(stored()).isEqualTo("2B 3C 4A");
        assertThat(workspace.rows("SELECT * FROM child")).containsExactly("1|4", "3|4");
        workspace.run("apply t.db u.jsonl").exits(0);
        assertThat(stored()).isEqualTo("1A 2B 3C");
        assertThat(workspace.rows("SELECT * FROM child")).containsExactly("1|1", "2|1");
    }

    @Test
    void namesTheTriggerThatKeepsALaterLinesParentWaiting() {
        mirrorWithChildren(LOGGED, "").exits(1).warns("the trigger gone would see");

        assertThat(stored()).isEqualTo("1A 2B 3C");
    }

    @Test
    void tradesValuesBetweenTwoLines() {
        workspace
                .sql(PLAIN)
                .stdin(
                        "upsert t --set id=1 --set code=B --defer-unique\nupsert t --set id=2 --set code=A --defer-unique");

        workspace.run("batch t.db - --format json").exits(0).hasJson("{'steps': [{'updated': 1}, {'updated': 1}]}");

        assertThat(stored()).isEqualTo("1B 2A 3C");
    }

    @ParameterizedTest
    @CsvSource({
        "--commit-every 1, 2, --commit-every",
        "--on-conflict stop, 2, --on-conflict stop",
        "--max-update 1, 4, --max-update"
    })
    void writesNothingAgainstAnotherOption(String option, int status, String message) {
        workspace.sql(PLAIN + LOGGED);

        load("1B 2C", "--defer-unique --delete-missing " + option).exits(status).warns(message);

        assertThat(stored()).isEqualTo("1A 2B 3C");
    }

    /** The model: the input lands exactly if the table that it describes has no value twice. */
    @ParameterizedTest
    @MethodSource("seeds")
    void judgesRandomEditionsByTheirFinalState(int seed) {
        Random random = new Random(seed);
        int size = seed == 0 ? 1500 : 2 + random.nextInt(12);
        boolean deletes = random.nextBoolean();
        boolean skips = seed % 3 == 2;
        Map<Integer, String> old = edition(random, size);
        Map<Integer, String> input = edition(random, size);
        if (seed % 2 == 0 && !deletes) {
            old.keySet().retainAll(input.keySet());
        }
        String check = random.nextBoolean() ? "CHECK (rank < " + (size + 2) + ")" : "";
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, code INTEGER UNIQUE, rank INTEGER NOT NULL UNIQUE "
                + check + ");" + "INSERT INTO t VALUES (-1, -1, -1)"
                + old.entrySet().stream()
                        .map(row -> ", (" + row.getKey() + "," + row.getValue() + ")")
                        .collect(joining()));
        List<String> before = workspace.dump();
        Map<Integer, String> end = new TreeMap<>(deletes ? Map.of() : old);
        end.putAll(input);
        boolean isValid = IntStream.of(0, 1)
                .allMatch(i -> end.values().stream()
                                .map(row -> row.split(",")[i])
                                .distinct()
                                .count()
                        == end.size());

        Result result = workspace
                .stdin(input.entrySet().stream()
                        .map(row -> row.getKey() + "," + row.getValue() + "\n")
                        .collect(joining("", "id,code,rank\n-1,-1,-1\n", "")))
                .run("import t.db t - --defer-unique --undo u.jsonl" + (deletes ? " --delete-missing" : "")
                        + (skips ? " --on-conflict skip" : ""));

        Map<Integer, String> now = new TreeMap<>();
        workspace.rows("SELECT * FROM t WHERE id >= 0").stream()
                .map(row -> row.replace('|', ',').split(",", 2))
                .forEach(row -> now.put(Integer.valueOf(row[0]), row[1]));
        result.exits(isValid ? 0 : skips ? 3 : 1);
        if (isValid || !skips) {
            assertThat(now).isEqualTo(isValid ? end : old);
        } else {
            now.forEach((id, row) -> assertThat(row).isIn(old.get(id), input.get(id)));
        }
        if (!now.equals(old)) {
            assertUndoes(before);
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 60));
    }

    /** Rows in a random order, each id with "code,rank". */
    private static Map<Integer, String> edition(Random random, int size) {
        List<List<Integer>> columns = Stream.generate(() -> {
                    List<Integer> values =
                            new ArrayList<>(IntStream.range(0, size + 2).boxed().toList());
                    Collections.shuffle(values, random);
                    return values;
                })
                .limit(3)
                .toList();
        Map<Integer, String> rows = new LinkedHashMap<>();
        IntStream.range(0, size)
                .forEach(i -> rows.put(
                        columns.get(0).get(i),
                        columns.get(1).get(i) + "," + columns.get(2).get(i)));
        return rows;
    }

    private Result loadAndCopyFrom(String source, String csv) {
        return workspace
                .sql(PLAIN + "CREATE TABLE copy(code); CREATE VIEW outer_view AS SELECT * FROM inner_view;"
                        + " CREATE VIEW inner_view AS SELECT code FROM t; CREATE VIEW apart AS SELECT 'X' AS code")
                .file("in.csv", csv)
                .file("copy.sql", "INSERT INTO copy SELECT code FROM " + source + ";")
                .file("job", "import t in.csv --defer-unique --delete-missing\nexec copy.sql\n")
                .run("batch t.db job");
    }

    @ParameterizedTest
    @CsvSource({"main.[T]", "outer_view"})
    void refusesAScriptThatCouldReadATemporaryValue(String source) {
        loadAndCopyFrom(source, "id,code\n1,A\n2,B\n4,C\n")
                .exits(1)
                .warns("job, line 2: the script could read a temporary value in t", "after the batch");

        assertThat(stored()).isEqualTo("1A 2B 3C");
        assertThat(workspace.rows("SELECT * FROM copy")).isEmpty();
    }

    @Test
    void runsAScriptThatCannotReachTheTemporaryValue() {
        loadAndCopyFrom("apart", "id,code\n1,A\n2,B\n4,C\n").exits(0);

        assertThat(stored()).isEqualTo("1A 2B 4C");
        assertThat(workspace.rows("SELECT * FROM copy")).containsExactly("'X'");
    }

    @Test
    void runsAScriptAfterARingIsClosed() {
        loadAndCopyFrom("t", "id,code\n1,B\n2,A\n3,C\n").exits(0);

        assertThat(workspace.rows("SELECT * FROM copy")).containsExactlyInAnyOrder("'A'", "'B'", "'C'");
    }

    @ParameterizedTest
    @CsvSource({"'1,B', '2,A', 1B 2A", "'4,B', '2,C', 2C 4B", "'4,A', '2,B', 2B 4A"})
    void mirrorsATableFromTwoLines(String first, String second, String expected) {
        List<String> before = workspace.sql(PLAIN).dump();

        workspace
                .file("1.csv", "id,code\n" + first + "\n")
                .file("2.csv", "id,code\n" + second + "\n")
                .file(
                        "job",
                        "import t 1.csv --defer-unique --delete-missing\nimport T 2.csv --defer-unique --delete-missing\n")
                .run("batch t.db job --undo u.jsonl")
                .exits(0);

        assertThat(stored()).isEqualTo(expected);
        assertUndoes(before);
    }

    @Test
    void doesNotWarnThatUniqueValuesChange() {
        workspace.sql(PLAIN);

        load("1B 2C 3A", "--defer-unique --strict").exits(0).isSilent();

        assertThat(stored()).isEqualTo("1B 2C 3A");
    }
}
