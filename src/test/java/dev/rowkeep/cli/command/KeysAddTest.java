package dev.rowkeep.cli.command;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class KeysAddTest extends CommandLineTest {
    private static final String CITY = """
            CREATE TABLE city(
              code TEXT UNIQUE, -- short, like 'ay'
              name TEXT COLLATE NOCASE DEFAULT 'none' CHECK (city.name <> ''),
              shout AS (upper(name)) /* derived */
            );
            INSERT INTO city(rowid, code, name) VALUES (5, 'a', 'Ayr'), (9, 'b', 'Bude');
            CREATE TABLE shop(id INTEGER PRIMARY KEY AUTOINCREMENT, city REFERENCES city(code) ON DELETE CASCADE);
            INSERT INTO shop VALUES (1, 'a'), (40, 'b'); DELETE FROM shop WHERE id = 40;
            CREATE INDEX by_name ON city(name DESC) WHERE name > 'A';
            CREATE VIEW names AS SELECT name FROM city;
            CREATE VIEW broken AS SELECT * FROM gone;
            CREATE TRIGGER on_city AFTER INSERT ON CITY BEGIN INSERT INTO shop(city) VALUES (new.code); END;
            CREATE TRIGGER on_shop AFTER DELETE ON shop BEGIN DELETE FROM city WHERE code = old.city; END;
            ANALYZE""";

    private List<String> dumpWithout(String database, String table) {
        return workspace.dump(database).stream()
                .filter(line -> !line.matches("(?s)'CREATE TABLE \"?" + table + "\\b.*") && !line.equals("NULL"))
                .sorted()
                .toList();
    }

    @Test
    void primaryKeyKeepsEverythingElse() {
        workspace.sql(CITY);
        List<String> before = dumpWithout("t.db", "city");

        workspace.run("keys-add t.db CITY --primary Code").exits(0).isSilent().prints("Every row kept its rowid");

        assertThat(dumpWithout("t.db", "city")).isEqualTo(before);
        assertThat(workspace.rows("SELECT sql FROM sqlite_master WHERE name = 'city'"))
                .containsExactly("""
                'CREATE TABLE "city"(
                  code TEXT UNIQUE NOT NULL, -- short, like 'ay'
                  name TEXT COLLATE NOCASE DEFAULT 'none' CHECK ("name" <> ''),
                  shout AS (upper(name)),
                  PRIMARY KEY ("code") /* derived */
                )'""");
        assertThat(workspace.rows("PRAGMA integrity_check")).containsExactly("'ok'");
    }

    @Test
    void dryRunPrintsAScriptThatDoesTheSame() {
        List<String> before = workspace.sql(CITY).sql("copy.db", CITY).dump();

        String script = workspace
                .run("keys-add t.db city --primary code,name --dry-run")
                .exits(0)
                .out();

        assertThat(workspace.dump()).isEqualTo(before);
        workspace
                .sql("copy.db", script)
                .run("keys-add t.db city --primary code --primary name")
                .exits(0);
        assertThat(workspace.dump("copy.db")).isEqualTo(workspace.dump());
    }

    @Test
    void uniqueKeyIsAnIndexAndIsAddedOnce() {
        workspace.sql("CREATE TABLE t(a, b); CREATE TABLE t_a_b_unique(x); INSERT INTO t VALUES (1, 1), (1, 2)");

        workspace.run("keys-add t.db t --unique a,b --format json").exits(0).hasJson("""
                {'kind': 'unique', 'columns': ['a', 'b'], 'outcome': 'added', 'committed': true, 'rows': 2}""");
        workspace.run("keys-add t.db t --unique b,a").exits(0).prints("already has");

        assertThat(workspace.rows("SELECT name FROM pragma_index_list('t') WHERE \"unique\""))
                .containsExactly("'t_a_b_unique_2'");
    }

    @Test
    void listsDuplicatesAndNulls() {
        workspace.sql(
                "CREATE TABLE t(code TEXT COLLATE NOCASE); INSERT INTO t VALUES ('twin'), ('x'), ('TWIN'), (NULL)");
        List<String> before = workspace.dump();

        workspace.run("keys-add t.db t --primary code").exits(1).prints("rowid 3", "'TWIN'", "1 row with NULL");
        workspace.run("keys-add t.db t --unique code --format json").exits(1).hasJson("""
                {'committed': false, 'duplicates': {'count': 2}, 'nulls': {'rows': [{'rowid': 4}]}}""");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void renumbersRowsOnlyWhenAllowed() {
        List<String> before = workspace
                .sql("CREATE TABLE t(id integer, v); INSERT INTO t VALUES (1, 'a'), (7, 'b')")
                .dump();

        workspace.run("keys-add t.db t --primary id").exits(2).warns("1 of 2 rows", "--renumber");
        assertThat(workspace.dump()).isEqualTo(before);

        workspace.run("keys-add t.db t --primary id --renumber").exits(0).prints("1 row got another rowid");
        assertThat(workspace.rows("SELECT rowid, v FROM t")).containsExactly("1|'a'", "7|'b'");
    }

    @Test
    void mendsAForeignKeyThatHadNoParentKey() {
        workspace.sql("CREATE TABLE t(code); CREATE TABLE c(code REFERENCES t); INSERT INTO c VALUES ('lost')");

        workspace.run("keys-add t.db t --primary code").exits(0).warns("1 row of c without a parent in t");
    }

    @Test
    void warnsThatRoomWillNotice() {
        workspace.sql("""
                CREATE TABLE t(a); CREATE TABLE room_master_table(id INTEGER PRIMARY KEY, identity_hash TEXT);
                INSERT INTO room_master_table VALUES (42, 'abc')""");

        workspace.run("keys-add t.db t --unique a").exits(0).warns("Room");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            CREATE TABLE t(a, b PRIMARY KEY)                            | 2 | already has the primary key (b)
            CREATE TABLE t(b, a AS (b))                                 | 2 | generated
            CREATE TABLE t(a, rowid, oid, _rowid_)                      | 2 | cannot be kept
            CREATE TABLE t(ab)                                          | 2 | Did you mean ab
            CREATE VIEW t AS SELECT 1 a                                 | 2 | is a view
            CREATE VIRTUAL TABLE t USING fts5(a)                        | 2 | virtual table
            CREATE TABLE t(a INTEGER); INSERT INTO t VALUES ('x')       | 1 | holds 'x' at rowid 1
            PRAGMA ignore_check_constraints = 1; CREATE TABLE t(a CHECK (a > 1)); INSERT INTO t VALUES (0) | 1 | CHECK
            """)
    void refusesClearly(String schema, int status, String reason) {
        List<String> before = workspace.sql(schema).dump();

        workspace.run("keys-add t.db t --primary a").exits(status).warns(reason);

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void needsExactlyOneKindOfKey() {
        workspace.run("keys-add t.db t").exits(2).warns("either --primary or --unique");
        workspace.run("keys-add t.db t --primary a --unique b").exits(2).warns("either");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void keepsEveryRowRowidAndOtherObject(int seed) {
        Random random = new Random(seed);
        List<String> keys =
                List.of("TEXT", "INT NOT NULL", "", "REAL UNIQUE ON CONFLICT REPLACE", "TEXT COLLATE NOCASE -- ,)\n");
        List<String> others =
                List.of("DEFAULT ')'", "BLOB REFERENCES t(k)", "NUMERIC(10, 2) CHECK ([a,b] IS NOT ',')", "/* ( */");
        List<String> tails =
                List.of("", ", g AS (k || 'x') STORED", ", CONSTRAINT c CHECK (t.k <> '')", ", UNIQUE(k, `a,b`)");
        workspace.sql("CREATE TABLE t(k " + pick(keys, random) + ", [a,b] " + pick(others, random) + ", rowid"
                + pick(tails, random)
                + "); CREATE UNIQUE INDEX i ON t(k); CREATE VIEW v AS SELECT * FROM t;"
                + " CREATE TRIGGER g BEFORE DELETE ON t BEGIN SELECT raise(ABORT, 'no'); END;"
                + IntStream.range(0, random.nextInt(8))
                        .mapToObj(i -> "INSERT INTO t(oid, k, rowid) VALUES (" + random.nextLong() + ", " + i + ", "
                                + pick(List.of("NULL", "1.0", "1", "'1'", "x''"), random) + ");")
                        .collect(joining()));
        List<String> before = dumpWithout("t.db", "t");

        workspace.run("keys-add t.db t --primary k").exits(0);

        assertThat(dumpWithout("t.db", "t")).isEqualTo(before);
        assertThat(workspace.rows("SELECT name FROM pragma_table_info('t') WHERE pk"))
                .containsExactly("'k'");
    }

    static IntStream seeds() {
        return IntStream.range(0, 20);
    }

    @Test
    void rebuildsAFullTextIndexWhenItRenumbers() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER, b); INSERT INTO t VALUES (10, 'x'), (5, 'y');
                CREATE VIRTUAL TABLE f USING fts5(b, content = 't'); INSERT INTO f (f) VALUES ('rebuild')""");
        workspace.run("keys-add t.db t --primary id --renumber").exits(0);
        assertThat(workspace.rows("SELECT rowid, b FROM f('x')")).containsExactly("10|'x'");
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    @Test
    void keepsTextThatIsNotUtf8AndRefusesToRewriteSuchSql() {
        workspace.sql("""
                CREATE TABLE t(a TEXT); INSERT INTO t VALUES (CAST(x'61fe' AS TEXT)), (CAST(x'61ff' AS TEXT));
                CREATE TABLE u(a DEFAULT '?');
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, '?', CAST(x'e9' AS TEXT))""");

        workspace.run("keys-add t.db t --primary a").exits(0);
        workspace.run("keys-add t.db u --primary a").exits(2).warns("not valid UTF-8");

        assertThat(workspace.rows("SELECT hex(a) FROM t")).containsExactly("'61FE'", "'61FF'");
    }

    @Test
    void takesATableThatIsOnlyNamedLikeAShadowTable() {
        workspace.sql("""
                CREATE TABLE docs_content(a); INSERT INTO docs_content VALUES ('x');
                CREATE VIRTUAL TABLE docs USING fts5(a, content = docs_content)""");

        workspace.run("keys-check t.db").prints("no-key: docs_content");
        workspace.run("keys-add t.db docs_content --primary a").exits(0);
    }

    @Test
    void rebuildsATableBesideOneThatNeedsAnUnknownCollationAndFunction() {
        workspace.sql("""
                CREATE TABLE odd(a TEXT COLLATE NOCASE); CREATE INDEX i ON odd(a); CREATE INDEX j ON odd(abs(a));
                CREATE TABLE t(a UNIQUE, b); INSERT INTO t(rowid, a) VALUES (7, 'x'); CREATE INDEX k ON t(b);
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(replace(sql, 'NOCASE', 'KLINGON'), 'abs', 'mine')""");
        String others = "SELECT sql FROM sqlite_master WHERE sql NOTNULL AND name <> 't' ORDER BY name";
        List<String> before = workspace.rows(others);

        workspace.run("keys-add t.db t --primary a").exits(0).isSilent();

        assertThat(workspace.rows(others)).isEqualTo(before);
        assertThat(workspace.rows("SELECT rowid, a FROM t")).containsExactly("7|'x'");
        assertThat(workspace.rows("PRAGMA integrity_check(t)")).containsExactly("'ok'");
    }
}
