package dev.rowkeep.cli.command;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.CommandLineTest;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the fixes of keys-check exactly as they are printed. */
class FixTest extends CommandLineTest {
    static final String STALE_INDEX = """
            CREATE TABLE t(id INTEGER PRIMARY KEY, a, b); CREATE UNIQUE INDEX i ON t(a);
            INSERT INTO t VALUES (1, 1, 1), (2, 2, 9);
            PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 't(a)', 't(b)') WHERE name = 'i';
            """;

    private static final Pattern SHELL_WORD = Pattern.compile("(?:'[^']*+'|\\\\'|[^\\s'])++");

    static Stream<Arguments> mendable() {
        return Stream.of(
                Arguments.of("corrupt-index", "", STALE_INDEX),
                Arguments.of(
                        "null-key",
                        "",
                        "CREATE TABLE t(a TEXT, b INT, PRIMARY KEY (a, b)); INSERT INTO t VALUES ('x', 1), ('x', NULL), (NULL, NULL)"),
                Arguments.of(
                        "duplicate-key",
                        "t --key a",
                        "CREATE TABLE t(a, b); INSERT INTO t VALUES (1, 2), (1, 2), (NULL, 1), (NULL, 2)"),
                Arguments.of(
                        "orphan",
                        "",
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, up REFERENCES t); INSERT INTO t VALUES (1, 5), (2, 1)"),
                Arguments.of(
                        "orphan",
                        "",
                        "CREATE TABLE p(id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1); CREATE TABLE \"it's\"(up NOT NULL REFERENCES p); INSERT INTO \"it's\" VALUES (5), (1)"),
                Arguments.of("foreign-key-mismatch", "", "CREATE TABLE t(up REFERENCES gone(id))"),
                Arguments.of("foreign-key-mismatch", "", "CREATE TABLE p(k); CREATE TABLE t(up REFERENCES p(k))"),
                Arguments.of(
                        "foreign-key-mismatch",
                        "",
                        "CREATE TABLE p(k); INSERT INTO p VALUES (NULL); CREATE TABLE t(up REFERENCES p(k))"),
                Arguments.of(
                        "no-key",
                        "",
                        "CREATE TABLE \"-my table\"(a, \"b c\"); INSERT INTO \"-my table\" VALUES (1, 1), (1, 2)"),
                Arguments.of("no-key", "", "CREATE TABLE t(\"a,b\"); INSERT INTO t VALUES (1)"),
                Arguments.of("no-key", "", "CREATE TABLE t(_id); INSERT INTO t VALUES (1), (1)"),
                Arguments.of("nullable-key", "", "CREATE TABLE t(a, b, PRIMARY KEY (a, b))"),
                Arguments.of(
                        "not-rowid-alias",
                        "",
                        "CREATE TABLE t(a UNSIGNED BIG INT (8) PRIMARY KEY); INSERT INTO t VALUES (NULL), (1)"),
                Arguments.of(
                        "not-rowid-alias",
                        "",
                        "CREATE TABLE t(a INTEGER PRIMARY KEY DESC, b AS (a + 1)); INSERT INTO t VALUES (4)"),
                Arguments.of(
                        "conflict-clause",
                        "",
                        "CREATE TABLE t(a, b, PRIMARY KEY (a, b) ON CONFLICT IGNORE) WITHOUT ROWID"),
                Arguments.of("shadowed-rowid", "", "CREATE TABLE t(rowid, oid_value)"),
                Arguments.of("unstable-rowid", "", "CREATE TABLE t(a UNIQUE); INSERT INTO t(rowid, a) VALUES (7, 1)"),
                Arguments.of(
                        "unindexed-foreign-key",
                        "",
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, up REFERENCES t); CREATE TABLE t_up(x)"),
                Arguments.of("redundant-index", "", "CREATE TABLE t(a UNIQUE); CREATE INDEX i ON t(a)"));
    }

    static Stream<Arguments> needingAChoice() {
        return Stream.of(
                Arguments.of(
                        "near-duplicate-key",
                        "",
                        "émile",
                        "CREATE TABLE t(a UNIQUE); INSERT INTO t VALUES ('Émile'), ('émile')"),
                Arguments.of(
                        "duplicate-key",
                        "t --key a",
                        "other",
                        "CREATE TABLE t(a, b); INSERT INTO t VALUES (1, 'one'), (1, 'other')"),
                Arguments.of(
                        "null-key",
                        "",
                        "lost",
                        "CREATE TABLE t(a PRIMARY KEY CHECK (a > 0), b); INSERT INTO t VALUES (NULL, 'lost')"),
                Arguments.of("corrupt-index", "", "2,3", STALE_INDEX + "INSERT INTO t VALUES (3, 3, 9)"),
                Arguments.of(
                        "not-rowid-alias",
                        "",
                        "text",
                        "CREATE TABLE t(a INT PRIMARY KEY); INSERT INTO t VALUES ('text')"),
                Arguments.of(
                        "foreign-key-mismatch",
                        "",
                        "real_name",
                        "CREATE TABLE p(real_name); CREATE TABLE t(up REFERENCES p(k))"),
                Arguments.of(
                        "foreign-key-mismatch",
                        "",
                        "suggest no key",
                        "CREATE TABLE p(k); CREATE TABLE t(up REFERENCES p)"),
                Arguments.of(
                        "unstable-rowid",
                        "",
                        "seven",
                        "CREATE TABLE t(a PRIMARY KEY); INSERT INTO t VALUES ('seven')"));
    }

    @ParameterizedTest
    @MethodSource("mendable")
    void removesTheFinding(String code, String arguments, String schema) {
        workspace.sql(schema);

        runFix(code, arguments);

        assertThat(find(code, arguments)).isEmpty();
        assertThat(workspace.rows("PRAGMA integrity_check")).containsExactly("'ok'");
    }

    @ParameterizedTest
    @MethodSource("needingAChoice")
    void onlyListsWhereAPersonMustChoose(String code, String arguments, String listed, String schema) {
        List<String> before = workspace.sql(schema).dump();

        assertThat(runFix(code, arguments)).contains(listed);

        assertThat(workspace.dump()).isEqualTo(before);
    }

    static Stream<Arguments> harmfulToChange() {
        String parent = "CREATE TABLE p(k TEXT PRIMARY KEY); INSERT INTO p VALUES ('a');";
        String child =
                " CREATE TABLE t(id INTEGER PRIMARY KEY, up %s REFERENCES p); INSERT INTO t VALUES (1, 'a'), (2, 'b');";
        String optional = child.formatted("");
        String required = child.formatted("NOT NULL");
        String trigger = " CREATE TRIGGER g AFTER %s ON t BEGIN DELETE FROM t; END;";
        String copies = "CREATE TABLE t(a, b); INSERT INTO t VALUES (1, 2), (1, 2);";
        return Stream.of(
                Arguments.of("orphan", required),
                Arguments.of("orphan", optional),
                Arguments.of("foreign-key-mismatch", optional),
                Arguments.of("orphan", parent + required + "DELETE FROM p"),
                Arguments.of("orphan", parent + required + "INSERT INTO p VALUES ('B ')"),
                Arguments.of("orphan", parent + required + trigger.formatted("DELETE")),
                Arguments.of("orphan", parent + optional + trigger.formatted("UPDATE")),
                Arguments.of(
                        "orphan",
                        parent + child.formatted("UNIQUE")
                                + "CREATE TABLE u(up REFERENCES t(up) ON UPDATE CASCADE); INSERT INTO u VALUES ('b')"),
                Arguments.of(
                        "null-key",
                        "CREATE TABLE t(a TEXT PRIMARY KEY ON CONFLICT REPLACE); INSERT INTO t VALUES (NULL), ('missing-1')"),
                Arguments.of("duplicate-key", copies + trigger.formatted("DELETE")),
                Arguments.of("duplicate-key", copies + "UPDATE t SET b = 2.0 WHERE rowid = 2"),
                Arguments.of(
                        "duplicate-key",
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, a); INSERT INTO t VALUES (1, 5), (2, 5)"),
                Arguments.of("no-key", copies + trigger.formatted("UPDATE")),
                Arguments.of("no-key", "CREATE TABLE t(a)"),
                Arguments.of(
                        "not-rowid-alias",
                        "CREATE TABLE android_metadata(locale); CREATE TABLE t(id INT PRIMARY KEY, a);"
                                + " CREATE INDEX i ON t(lower(a))"));
    }

    @ParameterizedTest
    @MethodSource("harmfulToChange")
    void changesNothingWhereThatCouldLoseSoundData(String code, String schema) {
        List<String> before = workspace.sql(schema).dump();

        runFix(code, code.equals("duplicate-key") ? "t --key a" : "t");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(a); CREATE INDEX i ON t(lower(a))",
                "(a); CREATE UNIQUE INDEX i ON t(upper(a))",
                "(a); CREATE UNIQUE INDEX i ON t(a) WHERE a NOT LIKE 'é%'",
                "(a COLLATE NOCASE); CREATE INDEX i ON t(a)",
                "(a COLLATE NOCASE PRIMARY KEY) WITHOUT ROWID"
            })
    void rebuildsAnIndexThatAndroidWouldOrderOtherwise(String definition) {
        workspace.sql("CREATE TABLE t" + definition + """
                ; INSERT INTO t VALUES ('Émile'), ('zoé'), ('Fay'), ('Åsa');
                CREATE TABLE android_metadata(locale); INSERT INTO android_metadata VALUES ('en_US');
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'LOCALIZED')""");
        assertThat(workspace.run("keys-check t.db --format json").exits(1).out())
                .containsOnlyOnce("corrupt-index");

        runFix("corrupt-index", "");

        workspace.run("keys-check t.db").exits(0);
        workspace.run("pragma t.db integrity_check").exits(0);
    }

    @Test
    void passesTheDevicesLocaleOnToTheFix() {
        workspace.sql("CREATE TABLE t(a); CREATE INDEX i ON t(lower(a)); INSERT INTO t VALUES ('I')");

        runFix("corrupt-index", "--android tr_TR");

        workspace.run("keys-check t.db --android tr_TR").exits(0);
    }

    @Test
    void listsKeysThatLookTheSame() {
        workspace.sql(
                "CREATE TABLE t(k TEXT PRIMARY KEY); INSERT INTO t VALUES ('Caf\u00e9'), ('other'), ('Cafe\u0301')");

        assertThat(runFix("look-alike-key", ""))
                .contains("Caf\u00e9", "Cafe\u0301")
                .doesNotContain("other");
    }

    @Test
    void rebuildsATableWithoutLosingAnything() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT, a TEXT UNIQUE ON CONFLICT REPLACE);
                CREATE TABLE child(up REFERENCES t ON DELETE CASCADE); CREATE VIEW v AS SELECT * FROM t;
                CREATE TRIGGER log AFTER INSERT ON t BEGIN INSERT INTO child VALUES (new.id); END;
                CREATE INDEX i ON t(id, a); INSERT INTO t VALUES (3, '007'), (9, 'b'); DELETE FROM t WHERE id = 9""");
        List<String> expected = workspace.dump().stream()
                .map(line -> line.replace(" ON CONFLICT REPLACE", ""))
                .toList();

        runFix("conflict-clause", "");

        assertThat(workspace.dump()).isEqualTo(expected);
    }

    @Test
    void keepsTheStatisticsOfARebuiltTable() {
        workspace.sql("""
                CREATE TABLE t(a TEXT UNIQUE ON CONFLICT REPLACE, b); CREATE INDEX i ON t(b);
                INSERT INTO t VALUES ('x', 1), ('y', 1); ANALYZE""");
        runFix("conflict-clause", "");
        assertThat(workspace.rows("SELECT * FROM sqlite_stat1 ORDER BY idx"))
                .containsExactly("'t'|'i'|'2 2'", "'t'|'sqlite_autoindex_t_1'|'2 1'");
    }

    @Test
    void rebuildsAFullTextIndexAlongWithTheRowids() {
        workspace.sql("""
                CREATE TABLE t(id INT PRIMARY KEY NOT NULL, b); INSERT INTO t VALUES (10, 'x'), (5, 'y');
                CREATE VIRTUAL TABLE f USING fts5(b, content = 't'); INSERT INTO f (f) VALUES ('rebuild')""");
        runFix("not-rowid-alias", "t");
        assertThat(workspace.rows("SELECT rowid, b FROM f('x')")).containsExactly("10|'x'");
    }

    @Test
    void clearsPartOfACompoundReferenceRatherThanDeleteTheRow() {
        workspace.sql("""
                CREATE TABLE p(a NOT NULL, b NOT NULL, PRIMARY KEY (a, b)); INSERT INTO p VALUES (3, 4);
                CREATE TABLE t(a NOT NULL, b, FOREIGN KEY (a, b) REFERENCES p); INSERT INTO t VALUES (1, 2), (3, 4)""");
        runFix("orphan", "t");
        assertThat(workspace.rows("SELECT * FROM t")).containsExactly("1|NULL", "3|4");
    }

    @Test
    void keepsAnIndexThatAViewDemands() {
        workspace.sql(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, a, b); CREATE INDEX i ON t(a); CREATE INDEX j ON t(a, b)");
        workspace.run("keys-check t.db").prints("redundant-index");
        workspace.sql("CREATE VIEW v AS SELECT * FROM t INDEXED BY i");
        assertThat(workspace.run("keys-check t.db").out()).doesNotContain("redundant-index");
    }

    private String runFix(String code, String arguments) {
        List<List<String>> commands = new ArrayList<>(List.of(new ArrayList<>()));
        SHELL_WORD.matcher(find(code, arguments).get("fix").asText()).results().forEach(word -> {
            if (word.group().equals("&&")) {
                commands.add(new ArrayList<>());
            } else {
                commands.get(commands.size() - 1).add(word.group().replaceAll("'([^']*)'|\\\\(')", "$1$2"));
            }
        });
        return commands.stream().map(this::run).collect(joining());
    }

    private String run(List<String> words) {
        if (words.get(0).equals("sqlite3")) {
            workspace.sql(words.get(2), words.get(3));
            return "";
        }
        return workspace.run(words.subList(1, words.size())).exits(0).out();
    }

    private JsonNode find(String code, String arguments) {
        return KeysCheckTest.finding(workspace.run("keys-check t.db --format json " + arguments), code);
    }

    @Test
    void deletesNoRowThatACorruptIndexHasLost() {
        workspace.sql("""
                CREATE TABLE t(a, b); CREATE INDEX i ON t(a) WHERE a = 1; INSERT INTO t VALUES (1, 1), (1, 1), (2, 2);
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'WHERE a = 1', '')""");

        runFix("duplicate-key", "t --key a");

        assertThat(workspace.rows("SELECT a, b FROM t NOT INDEXED")).containsExactly("1|1", "2|2");
    }
}
