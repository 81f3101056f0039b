package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which stored row a source row means, and which id a new one gets. */
class MergeMatchingTest extends MergeTestCase {
    @Test
    void leadsTheReportWithALineForEachTable() {
        music(MUSIC);

        assertThat(merge("").exits(0).isSilent().out()).isEqualTo("""
                table   matched by        inserted  updated  unchanged
                ──────  ────────────────  ────────  ───────  ─────────
                artist  name                     1        1          0
                album   artist_id, title         2        0          1
                The source's ids changed in artist (2 rows), album (3 rows).

                3 inserted, 1 updated, 1 unchanged, 0 conflicts
                Committed.
                """);
        assertRows("SELECT * FROM artist", "1|'Oru'|1971", "2|'Mira'|1980");
        assertRows("SELECT * FROM album", "1|1|'Tide'", "2|2|'Dawn'", "3|1|'Salt'");
    }

    @Test
    void listsTheMapOfIds() {
        music(MUSIC);

        json("--rows all --table artist").exits(0).hasJson("""
                {'inserted': 1, 'updated': 1,
                 'tables': [{'name': 'artist', 'key': ['name'], 'inserted': 1, 'updated': 1, 'conflicts': 0, 'changed_ids': 2}],
                 'rows': [{'table': 'artist', 'file': 's.db', 'source_rowid': 1, 'rowid': 2, 'outcome': 'inserted'},
                          {'source_rowid': 2, 'rowid': 1, 'changes': {'born': {'from': 1970, 'to': 1971}}}]}""");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(id INT PRIMARY KEY, name TEXT UNIQUE)",
                "(id BIGINT NOT NULL PRIMARY KEY, name TEXT)",
                "(id NUMERIC PRIMARY KEY, name TEXT UNIQUE, UNIQUE (id, name))",
                "(id INTEGER PRIMARY KEY, name TEXT UNIQUE) WITHOUT ROWID",
                "(id INTEGER PRIMARY KEY, name TEXT) WITHOUT ROWID"
            })
    void renumbersAnIdThatIsNotTheRowid(String definition) {
        databases(
                "CREATE TABLE p" + definition + "; CREATE TABLE c(p REFERENCES p, v)",
                "INSERT INTO p VALUES (10, 'a')",
                "INSERT INTO p VALUES (10, 'b'), (20, 'a'); INSERT INTO c VALUES (10, 'of b'), (20, 'of a')");

        mergeTwice("--rows all")
                .hasJson("{'rows': [{'source_id': 10, 'id': 11}, {'source_id': 20, 'id': 10}, {}, {}]}");
        assertRows("SELECT * FROM c", "11|'of b'", "10|'of a'");
    }

    @Test
    void keepsOwnIdsOnlyInATableThatNeverHadRows() {
        databases(
                "CREATE TABLE fresh(id INTEGER PRIMARY KEY AUTOINCREMENT, v); CREATE TABLE used(id INTEGER PRIMARY KEY AUTOINCREMENT, v)",
                "INSERT INTO used VALUES (7, 'gone'); DELETE FROM used",
                "INSERT INTO fresh VALUES (3, 'a'), (9, 'a'); INSERT INTO used VALUES (3, 'a')");

        mergeTwice("");
        assertRows("SELECT id FROM fresh", "3", "9");
        assertRows("SELECT id FROM used", "8");
    }

    @Test
    void pairsTwinsInOrderAndTellsValuesApartExactly() {
        databases(
                "CREATE TABLE pay(id INTEGER PRIMARY KEY, day TEXT COLLATE NOCASE, sum)",
                "INSERT INTO pay VALUES (1, 'mon', NULL), (2, 'tue', 1), (3, 'mon', NULL)",
                "INSERT INTO pay(day, sum) VALUES ('mon', NULL), ('tue', 1.0), ('mon', NULL), ('TUE', 1), ('mon', NULL)");

        mergeTwice("--rows all")
                .warns("pay", "--key pay=COLUMNS")
                .hasJson("{'rows': [{'rowid': 1}, {'rowid': 4}, {'rowid': 3}, {'rowid': 5}, {'rowid': 6}]}");
    }

    @Test
    void matchesByAllColumnsWhereAKeyHoldsNullButNotWhereItIsEmpty() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, code TEXT UNIQUE, v)",
                "INSERT INTO t VALUES (1, NULL, 'a'), (2, '', 'old')",
                "INSERT INTO t VALUES (1, '', 'new'), (2, NULL, 'b'), (3, NULL, 'a')");

        mergeTwice("");
        assertRows("SELECT * FROM t", "1|NULL|'a'", "2|''|'new'", "3|NULL|'b'");
    }

    @Test
    void mergesRowsWhosePrimaryKeyIsNull() {
        databases(
                "CREATE TABLE t(k TEXT PRIMARY KEY, v)",
                "INSERT INTO t VALUES (NULL, 1)",
                "INSERT INTO t VALUES (NULL, 2), (NULL, 1), ('', 3)");

        mergeTwice("");
        assertRows("SELECT * FROM t", "NULL|1", "NULL|2", "''|3");
    }

    @Test
    void neverOverwritesTheChildOfARowThatWasMatchedWithoutAKey() {
        databases(
                """
                CREATE TABLE bill(id INTEGER PRIMARY KEY, day);
                CREATE TABLE line(id INTEGER PRIMARY KEY, bill REFERENCES bill, n, UNIQUE (bill, n));
                CREATE TABLE note(line PRIMARY KEY REFERENCES line, body)""",
                "INSERT INTO bill VALUES (1, 'mon'); INSERT INTO line VALUES (1, 1, 1); INSERT INTO note VALUES (1, 'ours')",
                "INSERT INTO bill VALUES (5, 'mon'); INSERT INTO line VALUES (6, 5, 1); INSERT INTO note VALUES (6, 'theirs')");

        refused(1, "")
                .hasJson("{'rows': [{'table': 'note', 'reason': 'exists'}]}")
                .warns("--key bill=COLUMNS");
        refused(0, "--if-exists skip");
        merge("--key bill=day").exits(0);
        assertRows("SELECT * FROM note", "1|'theirs'");
    }

    @Test
    void letsTheNewerRowWinWhereIdsMeanTheSame() {
        databases(
                "CREATE TABLE note(id INTEGER PRIMARY KEY, body, edited INT); CREATE TABLE tag(name TEXT PRIMARY KEY, colour)",
                "INSERT INTO note VALUES (1, 'ours', 9), (2, 'ours', 1); INSERT INTO tag VALUES ('a', 'red')",
                "INSERT INTO note VALUES (1, 'theirs', 5), (2, 'theirs', 5), (7, 'new', 5); INSERT INTO tag VALUES ('a', 'blue')");

        refused(2, "--if-newer edit").warns("no merged table");
        mergeTwice("--key note=id --if-newer edited");
        assertRows("SELECT id, body FROM note", "1|'ours'", "2|'theirs'", "7|'new'");
        assertRows("SELECT colour FROM tag", "'blue'");
    }

    @Test
    void keepsAStoredUuidThatAnotherKeyFound() {
        databases(
                "CREATE TABLE tag(uuid TEXT PRIMARY KEY, name); CREATE TABLE use(tag REFERENCES tag, v)",
                "INSERT INTO tag VALUES ('ours', 'home')",
                "INSERT INTO tag VALUES ('theirs', 'home'), ('other', 'work'); INSERT INTO use VALUES ('theirs', 1), ('other', 2)");

        mergeTwice("--key tag=name");
        assertRows("SELECT * FROM use", "'ours'|1", "'other'|2");
    }

    @Test
    void refusesAKeyThatRepeatsInTheSource() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, name, v)", "", "INSERT INTO t VALUES (1, 'a', 1), (2, 'a', 2)");

        refused(1, "--key t=name").hasJson("{'rows': [{'source_rowid': 2, 'reason': 'duplicate'}]}");
    }

    @Test
    void warnsWhenItRenumbersAKeyThatIsNotNamedLikeAnId() {
        databases(
                "CREATE TABLE event(millis INTEGER PRIMARY KEY, v)",
                "INSERT INTO event VALUES (1000, 'a')",
                "INSERT INTO event VALUES (5000, 'b')");

        merge("--dry-run").exits(0).warns("--key event=millis");
        merge("--key event=millis").exits(0).isSilent();
        assertRows("SELECT millis FROM event", "1000", "5000");
    }

    @Test
    void copiesValuesExactlyFromAnotherEncoding() {
        String schema = "CREATE TABLE t(id INTEGER PRIMARY KEY, v, n INT, d DATE)";
        workspace.sql(schema).sql("s.db", "PRAGMA encoding = 'UTF-16';" + schema + """
                ; INSERT INTO t VALUES (1, '007', 'n/a', '1/2/2020'), (2, x'00ff', 9223372036854775807, ''), (3, 1.0, 0.1, 'é')""");

        mergeTwice("");
        assertThat(workspace.dump()).isEqualTo(workspace.dump("s.db"));
    }
}
