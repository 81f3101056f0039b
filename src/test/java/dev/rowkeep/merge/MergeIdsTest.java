package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ids that are data stay, and those of a counter stay in range. */
class MergeIdsTest extends MergeTestCase {
    private static final String LOG = "CREATE TABLE log(id INTEGER PRIMARY KEY, kg)";

    @ParameterizedTest
    @CsvSource({
        "1700000000, 1700000060, 1700000001",
        "1700000000000, 1600000000000, 1600000000001",
        "13340000000000000, 13340000000000007, 13350000000000000",
        "20240131, 20240201, 20240202",
        "4812734981273498, -7123987123987, 912837465",
        "5, 731882904, 2051772631"
    })
    void keepsTimesAndRandomNumbersThoughTheRowsAreEqual(long stored, long first, long second) {
        databases(
                LOG,
                "INSERT INTO log VALUES (%d, 70)".formatted(stored),
                "INSERT INTO log VALUES (%d, 70), (%d, 70)".formatted(first, second));

        mergeTwice("").isSilent();
        assertThat(workspace.rows("SELECT id FROM log"))
                .containsExactlyInAnyOrder("" + stored, "" + first, "" + second);
    }

    @Test
    void renumbersACounterThatWasStartedHigh() {
        databases(
                LOG,
                "INSERT INTO log VALUES (1000000001, 1)",
                "INSERT INTO log VALUES (1000000001, 2), (1000000002, 3)");

        mergeTwice("");
        assertRows("SELECT * FROM log", "1000000001|1", "1000000002|2", "1000000003|3");
    }

    @Test
    void asksWhetherRowsOfOneTimeAreOneRow() {
        databases(
                LOG,
                "INSERT INTO log VALUES (1700000000123, 70)",
                "INSERT INTO log VALUES (1700000000123, 71), (1700000900456, 72)");

        refused(2, "").warns("log.id holds times", "--key log=id", "--plan");
        json("--key log=none --dry-run").exits(0).hasJson("{'inserted': 2, 'updated': 0}");
        mergeTwice("--key log=id");
        assertRows("SELECT * FROM log", "1700000000123|71", "1700000900456|72");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "REFERENCES deck"})
    void renumbersOnlyTheRowThatCollidesWhereAKeyTellsThemApart(String reference) {
        databases(
                "CREATE TABLE deck(id INTEGER PRIMARY KEY, name UNIQUE, above " + reference
                        + "); CREATE TABLE card(deck REFERENCES deck, word)",
                "INSERT INTO deck VALUES (1700000000123, 'ours', NULL)",
                """
                INSERT INTO deck VALUES (1700000000123, 'theirs', NULL), (1700000000124, 'next', NULL);
                INSERT INTO card VALUES (1700000000123, 'a'), (1700000000124, 'b')""");

        mergeTwice("").warns("--key deck=id");
        assertRows(
                "SELECT id, name, word FROM deck LEFT JOIN card ON deck = id ORDER BY id",
                "1700000000123|'ours'|NULL",
                "1700000000124|'next'|'b'",
                "1700000000125|'theirs'|'a'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"INTEGER PRIMARY KEY", "INT PRIMARY KEY", "INTEGER PRIMARY KEY AUTOINCREMENT"})
    void takesFreeIdsWhereNoneIsLeftAtTheTop(String id) {
        databases(
                "CREATE TABLE t(id " + id + ", k UNIQUE)",
                "INSERT INTO t VALUES (2, 'y'), (9223372036854775806, 'z')",
                "INSERT INTO t VALUES (1, 'a'), (2, 'b')");

        mergeTwice("");
        assertRows("SELECT id FROM t ORDER BY id", "2", "3", "4", "9223372036854775806");
    }

    @Test
    void copiesTheCounterOfANewTableAndGoesOnFromIt() {
        String schema =
                "CREATE TABLE p(id INTEGER PRIMARY KEY AUTOINCREMENT, k UNIQUE); CREATE TABLE none(id INTEGER PRIMARY KEY AUTOINCREMENT);";
        workspace.sql("s.db", schema + """
                INSERT INTO p VALUES (1, 'a'), (100, 'gone'); INSERT INTO none VALUES (7); DELETE FROM p WHERE id = 100; DELETE FROM none""");
        workspace.sql("u.db", schema + "INSERT INTO p VALUES (1, 'b')");

        merge("u.db --create").exits(0);
        assertRows("SELECT * FROM p", "1|'a'", "101|'b'");
        assertRows("SELECT * FROM sqlite_sequence ORDER BY name", "'none'|7", "'p'|101");
    }

    @Test
    void stopsWhereRowsWithTimesForIdsAreStoredUnderOtherIds() {
        databases(
                "CREATE TABLE log(id INTEGER PRIMARY KEY, what, note)",
                "INSERT INTO log VALUES (1700000000123, 'own', NULL), (NULL, 'ran', NULL), (NULL, 'swam', 'cold')",
                "INSERT INTO log VALUES (1700000500777, 'ran', NULL), (1700000900555, 'read', NULL)");

        refused(2, "").warns("differ only in id", "--key log=none");
        mergeTwice("--key log=none");
        assertRows("SELECT what FROM log ORDER BY id", "'own'", "'ran'", "'swam'", "'read'");
    }

    @ParameterizedTest
    @CsvSource({"1700000000123, 1700000200456, 1700000500777, 1700000900555", "20240101, 20240102, 20240103, 20240104"})
    void addsEqualRowsOfOtherTimesInSilence(long first, long second, long third, long fourth) {
        databases(
                "CREATE TABLE mood(id INTEGER PRIMARY KEY, felt)",
                "INSERT INTO mood VALUES (" + first + ", 'good'), (" + second + ", 'good')",
                "INSERT INTO mood VALUES (" + third + ", 'good'), (" + fourth + ", 'good')");

        assertThat(mergeTwice("").hasJson("{'inserted': 2}").err()).doesNotContain("warning");
    }

    @Test
    void stopsWhereAGuidIsStoredUnderAnotherTime() {
        databases(
                "CREATE TABLE note(id INTEGER PRIMARY KEY, guid TEXT, body)",
                "INSERT INTO note VALUES (1700000000123, 'f8Kq', 'old')",
                "INSERT INTO note VALUES (1700000500777, 'f8Kq', 'new')");

        refused(2, "").warns("--key note=guid");
        mergeTwice("--key note=guid");
        assertRows("SELECT * FROM note", "1700000000123|'f8Kq'|'new'");
    }
}
