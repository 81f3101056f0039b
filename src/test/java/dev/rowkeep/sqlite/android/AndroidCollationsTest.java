package dev.rowkeep.sqlite.android;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AndroidCollationsTest extends CommandLineTest {
    @BeforeEach
    void createSwedishContacts() {
        workspace.sql("CREATE TABLE android_metadata(locale); INSERT INTO android_metadata VALUES ('sv_SE')");
        write("CREATE TABLE person(id INTEGER PRIMARY KEY, name TEXT COLLATE LOCALIZED, visits)")
                .exits(0);
        write("INSERT INTO person(name) VALUES ('Åsa'), ('Zorn'), ('Eve'), ('adam'), (NULL), (NULL)")
                .exits(0);
    }

    @ParameterizedTest
    @CsvSource({"LOCALIZED, adam Eve Zorn Åsa", "PHONEBOOK, adam Eve Zorn Åsa", "UNICODE, adam Eve Zorn Åsa"})
    void sortsAsTheDeviceDoes(String collation, String order) {
        workspace
                .run(List.of(
                        "query",
                        "t.db",
                        "SELECT group_concat(name, ' ' ORDER BY name COLLATE " + collation + ") FROM person"))
                .prints(order);
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOCALIZED", "PHONEBOOK", "UNICODE"})
    void putsKanaAndKanjiFirstInJapanese(String collation) {
        write("UPDATE android_metadata SET locale = 'ja_JP'");
        write("SELECT group_concat(column1, ' ' ORDER BY column1 COLLATE " + collation
                        + ") FROM (VALUES ('a'), ('山'), ('カ'), ('あ'))")
                .prints("あ カ 山 a");
    }

    @Test
    void ordersHanAsAndroid15AndSaysSoWhenAWriteRestsOnIt() {
        write("CREATE INDEX by_name ON person(name)").isSilent();
        write("UPDATE person SET visits = name IN ('许', '謝', '山')").exits(0).isSilent();
        write("INSERT INTO person(name) VALUES ('许'), ('謝')").exits(0).warns("order of Android 15");
        write("SELECT group_concat(name, ' ' ORDER BY name) FROM person")
                .isSilent()
                .prints("謝 许");
        write("UPDATE person SET visits = 1 WHERE id = 1").isSilent();
    }

    @Test
    void ignoresCaseAndAccentsInAKey() {
        write("CREATE UNIQUE INDEX by_name ON person(name)");

        write("INSERT INTO person(name) VALUES ('ÈVE')").exits(1).warns("UNIQUE");
        write("INSERT INTO person(name) VALUES ('Asa')").exits(0).isSilent();
        workspace.run("keys-check t.db").exits(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"(name)", "(visits, name DESC)", "(name) WHERE id > 0", "(trim(name) COLLATE PHONEBOOK)"})
    void refusesToWriteThroughAnIndexInAnotherOrder(String terms) {
        write("CREATE UNIQUE INDEX by_name ON person" + terms).exits(0);
        write("UPDATE android_metadata SET locale = 'en_US'").exits(0);

        write("INSERT INTO person(name) VALUES ('Bo')").exits(5).warns("by_name does not agree", "en_US", "REINDEX");
        assertThat(workspace.rows("SELECT max(id) FROM person")).containsExactly("6");

        write("CREATE TABLE unrelated(x)").exits(0);
        write("REINDEX by_name").exits(0);
        write("INSERT INTO person(name) VALUES ('Bo')").exits(0);
    }

    @Test
    void keepsAUnicodeIndexInTheRootOrderAndSaysSo() {
        workspace
                .run("query t.db 'CREATE INDEX by_name ON person(name COLLATE UNICODE)' --write --android en_US")
                .exits(0);
        write("INSERT INTO person(name) VALUES ('Örjan')").exits(0).warns("root order", "sv_SE", "REINDEX");
        workspace.run("pragma t.db integrity_check --android en_US").exits(0);
        workspace.run("keys-check t.db").exits(1).prints("corrupt-index", "REINDEX");

        write("REINDEX by_name").exits(0);
        write("INSERT INTO person(name) VALUES ('Ärla')").exits(0).isSilent();
        workspace.run("pragma t.db integrity_check").exits(0);
    }

    @Test
    void matchesAnUpsertByTheCollation() {
        write("CREATE UNIQUE INDEX by_name ON person(name)");
        workspace.file("in.csv", "name,visits\nÈVE,1\nAsa,1\n");

        workspace
                .run("import-csv t.db person in.csv --rows all --format json")
                .hasJson("{'rows': [{'outcome': 'updated', 'rowid': 3}, {'outcome': 'inserted', 'rowid': 7}]}");

        write("UPDATE android_metadata SET locale = 'en_US'");
        workspace
                .run("upsert t.db person --set name=Bo --on-conflict skip")
                .exits(5)
                .warns("does not agree");
        workspace.run("keys-check t.db").exits(1).prints("corrupt-index", "another locale");
    }

    @Test
    void saysWhenItFallsBackToTheRootLocale() {
        write("DELETE FROM android_metadata");
        write("CREATE INDEX by_name ON person(name)");

        write("INSERT INTO person(name) VALUES ('Bo')").exits(0).warns("root locale");
    }

    @Test
    void namesTheAndroidFunctionThatATriggerNeeds() {
        write("CREATE TRIGGER tidy AFTER DELETE ON person BEGIN SELECT _DELETE_FILE(old.name); END");

        write("DELETE FROM person").exits(5).warns("_DELETE_FILE, which exists only on Android");
        assertThat(workspace.rows("SELECT max(id) FROM person")).containsExactly("6");
    }

    private Result write(String sql) {
        return workspace.run(List.of("query", "t.db", sql, "--write"));
    }
}
