package dev.rowkeep.upsert;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A key in another spelling finds its row where that is certain, and otherwise gets a warning. */
class KeySpellingTest extends UpsertTestCase {
    private static final String SOFT_DELETES = """
            CREATE TABLE t (id INTEGER PRIMARY KEY, mail TEXT, plan TEXT, gone TEXT);
            CREATE UNIQUE INDEX live ON t (mail) WHERE gone IS NULL;
            INSERT INTO t VALUES (1, 'a', 'old', 'May'), (2, 'a', 'free', NULL), (3, 'b', 'x', 'May'), (4, 'b', 'y', 'June')""";

    @ParameterizedTest
    @CsvSource({
        "2025-05-06 07:30:00, 2025-05-06T07:30:00",
        "2025-05-06T07:30, 2025-05-06 07:30:00.000",
        "2025-05-06T07:30:00.250Z, 2025-05-06 07:30:00.25",
        "2025-05-06, 2025-05-06 00:00:00",
        "2025-05-06T00:00:00, 06.05.2025",
        "2025-05-06 07:30:00 UTC, 2025-05-06T07:30Z",
        "2025-05-06T09:30:00+0200, 2025-05-06T07:30:00Z",
        "2025-05-05T13:30:00-11:00, 2025-05-06T14:30+14:00",
        "9999-12-31 00:00:00, 9999-12-31",
    })
    void findsTheSameMomentAndKeepsItsSpelling(String stored, String given) {
        workspace.sql("CREATE TABLE t (at DATETIME PRIMARY KEY, v); INSERT INTO t VALUES ('" + stored + "', 'old')");
        importCsv("--delete-missing --date-order dmy", "at,v", given + ",new")
                .exits(0)
                .isSilent()
                .prints("1 updated");
        assertRows("SELECT * FROM t", "'" + stored + "'|'new'");
        importCsv("--date-order dmy", "at,v", given + ",new").exits(0).prints("1 unchanged");
    }

    @ParameterizedTest
    @CsvSource({
        "2025-05-06, 2025-05-06 00:00:01",
        "2025-05-06 07:30:00, 2025-05-06T07:30:00.001",
        "2025-05-06T07:30:00+02:00, 2025-05-06T07:30:00+01:00",
        "2025-05-06 07:30 or so, 2025-05-06 07:30",
    })
    void keepsOtherMomentsApart(String stored, String given) {
        workspace.sql("CREATE TABLE t (at DATETIME PRIMARY KEY); INSERT INTO t VALUES ('" + stored + "')");
        importCsv("", "at", given).exits(0).prints("1 inserted");
        assertRows("SELECT * FROM t ORDER BY rowid", "'" + stored + "'", "'" + given + "'");
    }

    @Test
    void warnsWhenAMatchRestsOnTakingATimeForUtc() {
        workspace.sql("CREATE TABLE t (at DATETIME UNIQUE, v); INSERT INTO t VALUES ('2025-05-06 07:30', 'old')");
        untouched(() -> importCsv("--strict", "at,v", "2025-05-06T09:30+02:00,new"))
                .exits(1)
                .warns("taken for UTC", "--allow time-zone-guessed");
    }

    @ParameterizedTest
    @ValueSource(strings = {", UNIQUE (room, start, until))", ", PRIMARY KEY (start, room, until)) WITHOUT ROWID", ")"})
    void findsDatesInAKeyOfSeveralColumns(String ending) {
        workspace.sql(
                "CREATE TABLE t (room, start DATETIME, until TIMESTAMP, v" + ending
                        + "; INSERT INTO t VALUES (1, '2025-05-06 07:30', '2025-05-07', 'old'), (2, '2025-05-06 07:30', '2025-05-07', 'old')");
        importCsv("--key room,start,until", "room,start,until,v", "1,2025-05-06T07:30:00,2025-05-07T00:00Z,new")
                .exits(0);
        assertRows(
                "SELECT * FROM t",
                "1|'2025-05-06 07:30'|'2025-05-07'|'new'",
                "2|'2025-05-06 07:30'|'2025-05-07'|'old'");
    }

    @Test
    void prefersTheGivenSpellingAndFindsTwoOthersAmbiguous() {
        workspace.sql(
                "CREATE TABLE t (at DATE PRIMARY KEY, v); INSERT INTO t VALUES ('2025-05-06', 1), ('2025-05-06 00:00', 2)");
        untouched(() -> upsert("", "{'at':'2025-05-06T00:00','v':3}"))
                .exits(1)
                .hasJson("{'rows':[{'reason':'ambiguous'}]}");
        upsert("", "{'at':'2025-05-06 00:00','v':3}").exits(0);
        assertRows("SELECT v FROM t", "1", "3");
    }

    @Test
    void takesTwoSpellingsInOneInputForOneKey() {
        workspace.sql("CREATE TABLE t (at DATE PRIMARY KEY, v INTEGER)");
        importCsv("", "at,v", "2025-05-06,1", "2025-05-06T00:00,2").exits(0).warns("line 3 repeats the key");
        assertRows("SELECT * FROM t", "'2025-05-06'|2");
    }

    @Test
    void pairsRepeatedDatesInAnotherSpelling() {
        workspace.sql("CREATE TABLE t (at DATE); INSERT INTO t VALUES ('2025-05-06'), ('2025-05-06')");
        importCsv("--key at --duplicates each", "at", "2025-05-06T00:00", "2025-05-06T00:00", "2025-05-06T00:00")
                .exits(0)
                .prints("1 inserted, 0 updated, 2 unchanged");
    }

    @Test
    void looksUpAParentByADateInAnotherSpelling() {
        workspace.sql(
                "CREATE TABLE day (id INTEGER PRIMARY KEY, at DATE UNIQUE); INSERT INTO day VALUES (7, '2025-05-06'); CREATE TABLE t (k TEXT PRIMARY KEY, day INTEGER REFERENCES day)");
        importCsv("--lookup day=day.at --create-parents", "k,day", "a,2025-05-06T00:00:00Z")
                .exits(0);
        assertRows("SELECT day, (SELECT count(*) FROM day) FROM t", "7|1");
    }

    @Test
    void onlyWarnsOfTheSameMomentInATextColumn() {
        workspace.sql("CREATE TABLE t (at TEXT PRIMARY KEY); INSERT INTO t VALUES ('2025-05-06 07:30')");
        importCsv("", "at", "2025-05-06T07:30")
                .exits(0)
                .warns("line 2", "the stored at = '2025-05-06 07:30' is the same moment");
        assertRows("SELECT count(*) FROM t", "2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "\"LAMP \"|LAMP",
                "\" LAMP\"|LAMP",
                "\"LAMP\t\"|LAMP",
                "LAMP|\"LAMP \"",
                "0731|731",
                "731|0731",
                "00731|0731",
                "0731|'0731",
                "'0731|731",
                "\" 007\"|7"
            })
    void warnsOfANewKeyThatIsLooselyAStoredOne(String stored, String given) {
        String literal = "'" + stored.replace("'", "''") + "'";
        workspace.sql("CREATE TABLE t (shop INTEGER, k TEXT, PRIMARY KEY (shop, k)); INSERT INTO t VALUES (1, "
                + literal + ")");
        importCsv("", "shop,k", "1,other", "1,\"" + given + "\"")
                .exits(0)
                .warns(
                        "line 3: shop = 1, k = ",
                        "the stored shop = 1, k = " + literal.replace("\t", "\\t") + " differs only in");
        assertRows("SELECT count(*) FROM t", "3");
        assertThat(importCsv("", "shop,k", "2,\"" + given + "\"").exits(0).err())
                .doesNotContain("is a new row");
    }

    @Test
    void takesPaddedKeysForOtherThingsWhereTheInputHasBoth() {
        workspace.sql("CREATE TABLE t (k TEXT PRIMARY KEY); INSERT INTO t VALUES ('007'), ('0A'), ('010')");
        importCsv("", "k", "007", "7", "008", "8", "A", "100", "0")
                .exits(0)
                .isSilent()
                .prints("6 inserted");
    }

    @Test
    void normalizesNoLooseKey() {
        workspace.sql("CREATE TABLE t (k TEXT PRIMARY KEY); INSERT INTO t VALUES ('007')");
        importCsv("--normalize", "k", "7").exits(0).warns("leading zeros");
        assertRows("SELECT k FROM t", "'007'", "'7'");
    }

    @Test
    void leavesAnEndlessRunOfAccentsAsItIs() {
        String key = "a" + "\u0301\u0316".repeat(16);
        workspace.sql("CREATE TABLE t (k TEXT PRIMARY KEY)");
        importCsv("--normalize", "k", key, "a\u0301").exits(0);
        assertRows("SELECT k FROM t ORDER BY rowid", "'" + key + "'", "'\u00e1'");
    }

    @Test
    void updatesAndDeletesTheRowThatAPartialIndexSinglesOut() {
        workspace.sql(SOFT_DELETES);
        importCsv("--key mail", "mail,plan", "a,paid").exits(0).isSilent();
        importCsv("--key mail", "mail,gone", "a,July").exits(0).isSilent();
        assertRows("SELECT plan, gone FROM t WHERE mail = 'a'", "'old'|'May'", "'paid'|'July'");
    }

    @Test
    void findsTheLiveRowAmongManyDeletedOnes() {
        workspace.sql(SOFT_DELETES + "; WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 150)"
                + " INSERT INTO t (mail, gone) SELECT 'c', nullif(i, 150) FROM n");
        importCsv("--key mail", "mail,plan", "c,paid").exits(0);
        assertRows("SELECT id FROM t WHERE plan = 'paid'", "154");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'mail':'b','plan':'z'}", "{'mail':'a','plan':'old','gone':'May'}"})
    void choosesNoRowIfNoneIsLiveOrTheInputHasADeletedOne(String row) {
        workspace.sql(SOFT_DELETES);
        untouched(() -> upsert("--key mail", row)).exits(1).hasJson("{'rows':[{'reason':'ambiguous'}]}");
    }

    @Test
    void warnsOfAKeyInTwoFilesButNotOfTwinsInOne() {
        workspace
                .sql("CREATE TABLE t (k TEXT)")
                .file("a.csv", "k\nx\nx\n")
                .file("b.csv", "k\ny\n")
                .file("c.csv", "k\nz\nx\n");
        workspace
                .run("import t.db t a.csv b.csv --key k --duplicates each")
                .exits(0)
                .isSilent();
        workspace
                .run("import t.db t a.csv b.csv c.csv --key k --duplicates each")
                .exits(0)
                .warns("c.csv, line 3: a.csv also has k = 'x'");
        assertRows("SELECT count(*) FROM t WHERE k = 'x'", "3");
    }
}
