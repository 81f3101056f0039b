package dev.rowkeep.alter;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The timeout only ends a recovery that would never finish. */
@Timeout(120)
class RecoverTest extends CommandLineTest {
    private static final int PAGE = 1024;
    private static final String RECOVER = "recover bad.db new.db";
    private static final String JSON = RECOVER + " --format json";
    private static final String ITEMS =
            "CREATE TABLE t(id INTEGER PRIMARY KEY, v TEXT); " + fill("t", 2000, "i, 'item ' || i");

    private byte[] bytes = new byte[0];

    static Stream<Arguments> shapes() {
        String scattered = "i * 7919 % 5003";
        return Stream.of(
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, v); " + fill("t", 5000, scattered + ", 'item ' || i"),
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, v); CREATE INDEX by_v ON t(v); "
                                + fill("t", 5000, "((" + scattered + " - 2500) * 5003 + i) * 1000000007, 'item ' || i"),
                        "CREATE TABLE t(id TEXT PRIMARY KEY, v) WITHOUT ROWID; "
                                + fill("t", 5000, "'https://example.org/' || (" + scattered + "), i"),
                        "CREATE TABLE t(a INT, b INT, v, PRIMARY KEY (a, b DESC)) WITHOUT ROWID; "
                                + fill("t", 5000, "i % 7, " + scattered + ", 'item ' || i"))
                .flatMap(table ->
                        IntStream.range(0, Integer.getInteger("seeds", 6)).mapToObj(seed -> Arguments.of(seed, table)));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void savesTheRowsOfGoodPagesAndInventsNone(int seed, String table) throws IOException {
        create(table);
        Random random = new Random(seed);
        int pages = bytes.length / PAGE;
        Set<Integer> bad = new HashSet<>();
        if (seed % 3 == 2) {
            bytes = Arrays.copyOf(bytes, bytes.length / 2 + random.nextInt(bytes.length / 2));
            IntStream.rangeClosed(bytes.length / PAGE + 1, pages).forEach(bad::add);
        } else {
            random.ints(1 + random.nextInt(pages / 4), 3, pages + 1).forEach(bad::add);
            for (int page : bad) {
                byte[] noise = new byte[PAGE];
                random.nextBytes(noise);
                write(page, seed % 3 == 0 ? new byte[PAGE] : noise);
            }
        }
        long reachable = Long.parseLong(workspace
                .rows("""
                WITH p AS MATERIALIZED (SELECT * FROM dbstat WHERE name = 't')
                SELECT coalesce(sum(ncell), 0) FROM p leaf WHERE pagetype = 'leaf' AND NOT EXISTS (
                    SELECT 1 FROM p WHERE pageno IN (%s) AND instr(leaf.path, path) = 1)""".formatted(bad.toString().replaceAll("[\\[\\]]", "")))
                .get(0));

        Result result = recover(JSON);

        List<String> all = workspace.rows("SELECT * FROM t");
        List<String> saved = workspace.rows("new.db", "SELECT * FROM t");
        result.exits(saved.size() == all.size() ? 0 : 3).hasJson("{'saved':" + saved.size() + "}");
        assertThat(Set.copyOf(all).containsAll(saved)).isTrue();
        assertThat((long) saved.size()).isGreaterThanOrEqualTo(reachable * 99 / 100);
        if (!table.contains("WITHOUT")) {
            StringBuilder kept = new StringBuilder("SELECT * FROM t WHERE 1");
            for (JsonNode lost : result.json().at("/tables/0/lost")) {
                kept.append(" AND id NOT BETWEEN " + lost.get("from").asLong(Long.MIN_VALUE) + " AND "
                        + lost.get("to").asLong(Long.MAX_VALUE));
            }
            assertThat(Set.copyOf(workspace.rows(kept.toString()))).isEqualTo(Set.copyOf(saved));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void endsWithASoundDatabaseWhateverBytesAreWrong(int seed) throws IOException {
        create(ITEMS
                + "CREATE UNIQUE INDEX by_v ON t(v); CREATE TABLE w(k TEXT PRIMARY KEY, n INT NOT NULL) WITHOUT ROWID; "
                + fill("w", 1000, "'key' || i, i"));
        Random random = new Random(seed);
        random.ints(200, PAGE, bytes.length).forEach(index -> bytes[index] = (byte) (index * 31));
        assertThat(recover(RECOVER).status()).isIn(0, 3);
    }

    @Test
    void copiesASoundDatabaseWhole() throws IOException {
        create("""
                PRAGMA encoding = 'UTF-16le'; PRAGMA user_version = 14; PRAGMA application_id = 9;
                CREATE TABLE note(id INTEGER PRIMARY KEY AUTOINCREMENT, body TEXT UNIQUE, size AS (length(body)), pad BLOB);
                CREATE TABLE log(v);
                CREATE TABLE zero(id INTEGER PRIMARY KEY);
                CREATE TABLE mixed(a, b, PRIMARY KEY (a, b DESC)) WITHOUT ROWID;
                CREATE VIEW short AS SELECT id, body FROM note;
                CREATE VIRTUAL TABLE five USING fts5(body, content=short, content_rowid=id);
                CREATE VIRTUAL TABLE four USING fts4(body);
                CREATE VIRTUAL TABLE bare USING fts5(body, content='');
                CREATE VIRTUAL TABLE box USING rtree(id, low, high);
                CREATE TRIGGER logged AFTER INSERT ON note BEGIN INSERT INTO log(rowid, v) VALUES (new.id * 2, 1); END;
                INSERT INTO note VALUES (3, 'red föx', zeroblob(5000));
                UPDATE sqlite_sequence SET seq = 20;
                INSERT INTO zero VALUES (0);
                INSERT INTO mixed VALUES (1, 1), (1, 2);
                INSERT INTO five(five) VALUES ('rebuild');
                INSERT INTO four(docid, body) VALUES (5, 'red hen');
                INSERT INTO bare(rowid, body) VALUES (6, 'red ant');
                INSERT INTO box VALUES (7, 1, 2);
                ANALYZE;
                PRAGMA journal_mode = WAL""");
        recover(RECOVER).exits(0).prints("note: 1 row saved", "Nothing was lost.");
        for (String query : List.of(
                "SELECT type, name, sql FROM sqlite_master ORDER BY name",
                "SELECT * FROM note, sqlite_sequence, zero, mixed, (SELECT rowid AS r FROM log)",
                "SELECT * FROM pragma_user_version, pragma_application_id, pragma_encoding, pragma_page_size, pragma_journal_mode",
                "SELECT five.rowid, docid, bare.rowid, id FROM five('red'), four, bare('red'), box WHERE four.body MATCH 'red'")) {
            assertThat(workspace.rows("new.db", query)).isNotEmpty().isEqualTo(workspace.rows(query));
        }
    }

    @Test
    void reportsTheLostRowidsAndTheOrphansThatResult() throws IOException {
        create(ITEMS + "CREATE TABLE child(parent REFERENCES t); " + fill("child", 2000, "i"));
        int onFirstLeaf = cells("t", 0);
        int last = onFirstLeaf + cells("t", 1);
        write(leaf("t", 1), new byte[PAGE]);
        recover(RECOVER)
                .exits(3)
                .prints(
                        "lost: rowids " + (onFirstLeaf + 1) + " to " + last,
                        "child: 2,000 rows saved",
                        "child has " + cells("t", 1) + " rows without a parent in t: rowid " + (onFirstLeaf + 1));
    }

    @Test
    void losesNothingWithAnIndex() throws IOException {
        create(ITEMS + "CREATE INDEX by_v ON t(v)");
        write(leaf("by_v", 3), new byte[PAGE]);
        recover(JSON).exits(0).hasJson("{'complete':true,'saved':2000}");
        assertThat(workspace.rows("new.db", "SELECT id FROM t INDEXED BY by_v WHERE v = 'item 1100'"))
                .containsExactly("1100");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 20})
    void noticesAPageThatWasWrittenOverAnother(int victim) throws IOException {
        create(ITEMS);
        int start = (leaf("t", 10) - 1) * PAGE;
        write(leaf("t", victim), Arrays.copyOfRange(bytes, start, start + PAGE));
        recover(JSON).exits(3).hasJson("{'saved':" + (2000 - cells("t", victim)) + "}");
    }

    @ParameterizedTest
    @CsvSource({"TEXT, 0", "BLOB, 0", "TEXT, 13", "BLOB, -1"})
    void givesNoRowWhoseEndIsOnABadPage(String type, byte filler) throws IOException {
        String value = "CAST(printf('%.3000c', 'x') AS " + type + ")";
        byte[] bad = new byte[PAGE];
        Arrays.fill(bad, filler);
        create("CREATE TABLE t(v, n); " + fill("t", 3, value + ", 1000 + i"));
        List<String> overflow = workspace.rows("SELECT pageno FROM dbstat WHERE pagetype = 'overflow' ORDER BY path");
        write(Integer.parseInt(overflow.get(overflow.size() / 3 * 2 - 1)), bad);
        recover(RECOVER).exits(3).prints("lost: rowid 2\n");
        assertThat(workspace.rows("new.db", "SELECT rowid, n FROM t")).containsExactly("1|1001", "3|1003");
    }

    @Test
    void reportsARowAndAnIndexThatBreakTheirConstraints() throws IOException {
        create("""
                CREATE TABLE t(code TEXT UNIQUE ON CONFLICT IGNORE); INSERT INTO t VALUES ('code-A'), ('code-B');
                CREATE TABLE u(code TEXT); CREATE UNIQUE INDEX by_code ON u(code); INSERT INTO u SELECT * FROM t""");
        bytes = new String(bytes, StandardCharsets.ISO_8859_1)
                .replace("code-B", "code-A")
                .getBytes(StandardCharsets.ISO_8859_1);
        recover(JSON).exits(3).hasJson("""
                {'tables':[{'table':'t','saved':1,'refused':1,'refused_rows':[{'rowid':2,'values':{'code':'code-A'}}]},
                           {'table':'u','saved':2}],
                 'left_out':[{'type':'index','name':'by_code','sql':'CREATE UNIQUE INDEX by_code ON u(code)'}]}""");
        workspace
                .run("recover bad.db other.db --quiet")
                .exits(3)
                .prints("left out: rowid 2, UNIQUE", "index by_code is left out");
    }

    @Test
    void readsTheTablesAfterALostPageOfTheSchema() throws IOException {
        create(String.join(
                "",
                IntStream.range(0, 100)
                        .mapToObj(i -> "CREATE TABLE t%1$d(v); INSERT INTO t%1$d VALUES (%1$d);".formatted(i))
                        .toList()));
        write(leaf("sqlite_schema", 1), new byte[PAGE]);
        recover(JSON).exits(3).hasJson("{'schema_complete':false,'saved':" + (100 - cells("sqlite_schema", 1)) + "}");
        assertThat(workspace.rows("new.db", "SELECT * FROM t0, t99")).containsExactly("0|99");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fts4", "fts5"})
    void rebuildsAFullTextIndexFromTheTextThatIsLeft(String module) throws IOException {
        create("CREATE VIRTUAL TABLE f USING " + module + "(body); " + fill("f", 2000, "'word w' || i"));
        write(leaf("f_content", 2), new byte[PAGE]);
        write(leaf(module.equals("fts4") ? "f_segments" : "f_data", 0), new byte[PAGE]);
        int saved = 2000 - cells("f_content", 2);
        recover(JSON).exits(3).hasJson("{'tables':[{'table':'f','saved':" + saved + "}]}");
        assertThat(workspace.rows("new.db", "SELECT count(*) FROM f WHERE f MATCH 'word'"))
                .containsExactly("" + saved);
    }

    @Test
    void includesTheRowsOfAWalFile() throws IOException, SQLException {
        try (Connection app = workspace.connect("t.db");
                Statement statement = app.createStatement()) {
            statement.executeUpdate("PRAGMA journal_mode = WAL; " + ITEMS);
            bytes = Files.readAllBytes(workspace.path("t.db"));
            workspace.copy(workspace.path("t.db-wal"), "bad.db-wal");
        }
        recover(JSON).exits(0).hasJson("{'saved':2000}");
        assertThat(workspace.path("bad.db-wal")).isNotEmptyFile();
    }

    @Test
    void buildsAndroidsIndexesInTheFilesLocale() throws IOException {
        workspace.sql("CREATE TABLE android_metadata(locale TEXT); INSERT INTO android_metadata VALUES ('sv_SE')");
        for (String sql : List.of(
                "CREATE TABLE p(name TEXT UNIQUE COLLATE LOCALIZED)", "INSERT INTO p VALUES ('Åsa'), ('Zed')")) {
            workspace.run(List.of("query", "t.db", sql, "--write")).exits(0);
        }
        workspace.run("recover t.db new.db").exits(0);
        workspace.run("pragma new.db integrity_check").exits(0);
    }

    @Test
    void replacesNoFile() throws IOException {
        create(ITEMS);
        workspace.file("new.db", "mine").run("recover t.db new.db").exits(2).warns("new.db exists");
        workspace.run("recover t.db t.db").exits(2);
        workspace
                .file("old.db-wal", "stale")
                .run("recover t.db old.db")
                .exits(2)
                .warns("old.db-wal");
        assertThat(workspace.read("new.db")).isEqualTo("mine");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100})
    void saysThatNothingCanBeSavedWithoutTheFirstPage(int from) throws IOException {
        create(ITEMS);
        Arrays.fill(bytes, from, PAGE, (byte) 0);
        workspace.file("bad.db", bytes).run(RECOVER).exits(5).warns("bad.db is corrupt", "Restore a backup");
        assertThat(workspace.path("new.db")).doesNotExist();
    }

    @Test
    void isAdvisedForCorruptAndTruncatedFiles() throws IOException {
        create(ITEMS);
        write(leaf("t", 2), new byte[PAGE]);
        workspace.file("bad.db", bytes).file("cut.db", Arrays.copyOf(bytes, 5000));
        workspace.run("export bad.db t.csv").exits(5).warns("is corrupt", "`rowkeep recover bad.db NEW`");
        workspace.run("pragma bad.db integrity_check").exits(5).warns("`rowkeep recover bad.db NEW`");
        workspace.run("inspect cut.db").exits(5).warns("is truncated", "`rowkeep recover cut.db NEW`");
    }

    @Test
    void inspectSaysThatItHasNotCheckedIntegrity() {
        assertThat(workspace
                        .sql(ITEMS)
                        .run("inspect t.db")
                        .exits(0)
                        .prints("not checked", "integrity_check")
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "CREATE TABLE android_metadata(locale TEXT);"})
    void inspectHintsAtAWalFileThatWasNotCopied(String tables) {
        workspace
                .sql(tables + "PRAGMA journal_mode = WAL")
                .run("inspect t.db")
                .exits(0)
                .warns("t.db-wal");
        assertThat(workspace.sql(ITEMS).run("inspect t.db").exits(0).err()).isEmpty();
    }

    private static String fill(String table, int rows, String values) {
        return "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT " + rows + ") INSERT INTO " + table
                + " SELECT " + values + " FROM n;";
    }

    private void create(String script) throws IOException {
        bytes = Files.readAllBytes(
                workspace.sql("PRAGMA page_size = " + PAGE + "; " + script).path("t.db"));
    }

    private void write(int page, byte[] content) {
        System.arraycopy(content, 0, bytes, (page - 1) * PAGE, PAGE);
    }

    private int leaf(String tree, int index) {
        return statistic("pageno", tree, index);
    }

    private int cells(String tree, int index) {
        return statistic("ncell", tree, index);
    }

    private int statistic(String column, String tree, int leaf) {
        return Integer.parseInt(workspace
                .rows("SELECT " + column + " FROM dbstat WHERE name = '" + tree
                        + "' AND pagetype = 'leaf' ORDER BY path")
                .get(leaf));
    }

    /** Recovers the damaged bytes, and checks that they stay as they are and that the result is sound. */
    private Result recover(String command) {
        Result result = workspace.file("bad.db", bytes).run(command);
        assertThat(result.status()).as(result.err()).isIn(0, 3);
        assertThat(workspace.path("bad.db")).hasBinaryContent(bytes);
        assertThat(workspace.rows("new.db", "PRAGMA integrity_check")).containsExactly("'ok'");
        return result;
    }
}
