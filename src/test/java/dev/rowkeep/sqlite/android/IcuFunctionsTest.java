package dev.rowkeep.sqlite.android;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IcuFunctionsTest extends CommandLineTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            en_US | lower('ÉMILE ΟΔΟΣ')                  | 'émile οδος'
            en_US | upper('straße')                      | 'STRASSE'
            en_US | lower('I', 'tr')                     | 'ı'
            en_US | lower('')                            | ''
            en_US | lower(char(65279, 65))               | 'a'
            en_US | lower(NULL)                          | NULL
            en_US | upper(12)                            | '12'
            en_US | lower(CAST(x'41A9' AS TEXT))         | 'a©'
            tr_TR | lower('I')                           | 'ı'
            tr_TR | upper('i')                           | 'İ'
            tr_TR | upper('i', '')                       | 'I'
            el_GR | upper('οδός')                        | 'ΟΔΟΣ'
            tr_TR | 'Émile' LIKE 'é%I_e'                 | 1
            tr_TR | 'I' LIKE 'ı'                         | 0
            en_US | 'ß' LIKE 'ss'                        | 0
            en_US | '😀%' LIKE '_é%' ESCAPE 'é'          | 1
            en_US | 'ab' LIKE 'a!%' ESCAPE '!'           | 0
            en_US | 'a' LIKE NULL                        | NULL
            en_US | 'abc' REGEXP 'b'                     | 0
            en_US | 'Éb1' REGEXP '\\w[[:alpha:]]\\d'     | 1
            en_US | 'α.' REGEXP '\\p{Greek}[.]'           | 1
            en_US | char(11) REGEXP '.'                  | 0
            en_US | char(11) REGEXP '(?s).'              | 1
            en_US | 'a' REGEXP '[[a-c]&[b]]'             | 0
            en_US | 'a-b--' REGEXP '[a]-[b]--'           | 1
            en_US | lower(0.1 + 0.2)                     | '0.3'
            en_US | NULL REGEXP 'b'                      | NULL
            """)
    void computesAsAndroidDoes(String locale, String expression, String result) {
        createAndroidDatabase(locale);
        write("CREATE TABLE result AS SELECT " + expression).exits(0);
        assertThat(workspace.rows("SELECT * FROM result")).containsExactly(result);
    }

    @Test
    void leavesOtherDatabasesAloneUnlessTold() {
        workspace.sql("CREATE TABLE t(a)");
        String query = "query t.db 'SELECT lower(char(201, 73)) AS l' --format json";
        workspace.run(query).hasJson("[{'l': 'Éi'}]");
        workspace.run(query + " --android on").hasJson("[{'l': 'éi'}]");
        createAndroidDatabase("en_US");
        workspace.run(query).hasJson("[{'l': 'éi'}]");
        workspace.run(query + " --android tr_TR").hasJson("[{'l': 'éı'}]");
        workspace.run(query + " --android off").hasJson("[{'l': 'Éi'}]");
        workspace.run(query + " --android no").exits(2).warns("on, off");
    }

    @Test
    void explainsABadPattern() {
        createAndroidDatabase("en_US");
        write("SELECT 'a' REGEXP '('").exits(2).warns("cannot read the REGEXP pattern (");
        write("SELECT 'b' REGEXP '[a-c--b]'").exits(2).warns("difference of sets");
        write("SELECT 'a' LIKE 'a' ESCAPE 'ab'").exits(2).warns("single character");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"(lower(name))", "(id, upper(name) COLLATE NOCASE DESC)", "(id) WHERE name LIKE 'é%'", "(folded)"
            })
    void refusesToWriteThroughAnIndexThatWasBuiltWithoutIcu(String terms) {
        createAndroidDatabase("en_US");
        workspace.sql(
                "CREATE TABLE person(id INTEGER PRIMARY KEY, name, folded AS (lower(name))); CREATE TABLE other(x);"
                        + "INSERT INTO person(name) VALUES ('Émile é'), ('Bo'); CREATE INDEX by_name ON person"
                        + terms);
        String upsert = "upsert t.db person --set id=3 --set name=Ève";

        workspace.run(upsert).exits(5).warns("by_name does not agree", "--android off", "REINDEX");
        workspace.run("keys-check t.db").exits(1).prints("corrupt-index", "REINDEX");
        workspace.run("keys-check t.db --android off").exits(0);
        write("INSERT INTO other VALUES (1)").exits(0);
        assertThat(workspace.rows("SELECT count(*) FROM person")).containsExactly("2");

        write("REINDEX by_name").exits(0);
        workspace.run(upsert).exits(0).isSilent();
        workspace.run("pragma t.db integrity_check").exits(0);
        workspace.run("keys-check t.db").exits(0);
    }

    private void createAndroidDatabase(String locale) {
        workspace.sql(
                "CREATE TABLE android_metadata(locale TEXT); INSERT INTO android_metadata VALUES ('" + locale + "')");
    }

    private Result write(String sql) {
        return workspace.run(List.of("query", "t.db", sql, "--write"));
    }
}
