package dev.rowkeep.upsert;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookupTest extends UpsertTestCase {
    private static final String TOWNS = """
            CREATE TABLE town (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE);
            INSERT INTO town VALUES (1, 'Ely'), (2, 'Newport'), (3, 'Newport'), (4, '7');
            CREATE TABLE t (id INTEGER PRIMARY KEY, town INT REFERENCES town, born INT REFERENCES town, n INT CHECK (n > 0))""";
    private static final String BY_NAME = "--lookup town=town.name --format json ";

    @Test
    void storesTheKeyOfTheNamedParent() {
        workspace.sql(TOWNS);
        importCsv(
                        BY_NAME + "--on-conflict skip",
                        "id,town",
                        "1,ELY",
                        "2,Newport",
                        "3,Atlantis",
                        "4,",
                        "5,7",
                        "6,ely",
                        "7,Ely")
                .exits(3)
                .hasJson("{'rows':[{'line':3,'reason':'ambiguous'},{'line':4,'reason':'foreign-key'}]}");
        assertRows("SELECT id, town FROM t", "1|1", "4|NULL", "5|4", "6|1", "7|1");
    }

    @Test
    void createsAParentOnceAndOnlyForARowThatIsWritten() {
        workspace.sql(TOWNS + "; INSERT INTO t (id) VALUES (9)");
        importCsv(
                        BY_NAME + "--lookup born=town.name --create-parents --on-conflict skip --if-exists skip",
                        "id,town,born,n",
                        "1,Bath,Bath,1",
                        "2,York,Ely,0",
                        "3,bath,Hull,1",
                        "9,Leeds,,1")
                .exits(3)
                .hasJson("{'inserted':2,'skipped':1,'conflicts':1}");
        assertRows("SELECT * FROM town WHERE id > 4", "5|'Bath'", "6|'Hull'");
        assertRows("SELECT id, town, born FROM t", "1|5|5", "3|5|6", "9|NULL|NULL");
    }

    @Test
    void matchesByAColumnThatIsLookedUp() {
        workspace.sql(TOWNS + "; INSERT INTO t VALUES (5, 1, NULL, 1)");
        importCsv(BY_NAME + "--key town --if-missing skip --create-parents", "town,n", "Ely,2", "Bath,3")
                .exits(0)
                .hasJson("{'updated':1,'skipped':1}");
        assertRows("SELECT id, n, (SELECT count(*) FROM town) FROM t", "5|2|4");
    }

    @Test
    void reportsABlankKeyAlsoWhereTheParentIsMissing() {
        workspace.sql(TOWNS + "; INSERT INTO t VALUES (5, 1, NULL, 1)");
        untouched(() -> importCsv(BY_NAME + "--if-missing skip --delete-missing", "id,town", ",Bath"))
                .hasJson("{'rows':[{'reason':'missing-key'}]}");
    }

    @Test
    void followsAForeignKeyToAnotherKeyThanThePrimaryOne() {
        workspace.sql(
                "CREATE TABLE land (id INTEGER PRIMARY KEY, code TEXT UNIQUE, name TEXT); INSERT INTO land VALUES (1, 'SE', 'Sweden'); CREATE TABLE t (id INTEGER PRIMARY KEY, land TEXT REFERENCES land (code))");
        importCsv("--lookup land=land.name", "id,land", "1,Sweden").exits(0);
        assertRows("SELECT land FROM t", "'SE'");
        untouched(() -> importCsv("--lookup land=land.name --create-parents", "id,land", "2,Norway"))
                .exits(1)
                .prints("has no code to refer to");
    }

    @Test
    void waitsForAParentThatTheInputBringsLater() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, boss INT REFERENCES t)");
        importCsv("--lookup boss=t.name --create-parents", "id,name,boss", "10,ann,bob", "11,bob,cy", "12,cy,dee")
                .exits(0);
        assertRows(
                "SELECT t.name, b.name FROM t LEFT JOIN t b ON b.id = t.boss ORDER BY 1",
                "'ann'|'bob'",
                "'bob'|'cy'",
                "'cy'|'dee'",
                "'dee'|NULL");
    }

    @Test
    void neitherOverwritesNorDeletesAParentInItsOwnTable() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE, boss INT)");
        for (int run = 0; run < 2; run++) {
            importCsv(
                            "--lookup boss=t.name --create-parents --delete-missing",
                            "id,name,boss",
                            "1,ann,zoe",
                            "2,bob,zoe")
                    .exits(0);
            assertRows("SELECT * FROM t", "1|'ann'|3", "2|'bob'|3", "3|'zoe'|NULL");
        }
    }

    @Test
    void findsAParentByItsNormalForm() {
        workspace.sql(TOWNS + "; INSERT INTO town VALUES (5, 'Lule\u00e5')");
        importCsv(BY_NAME + "--normalize --create-parents", "id,town", "1,Lulea\u030a", "2,Umea\u030a", "3,Ume\u00e5")
                .exits(0);
        assertRows("SELECT town FROM t", "5", "6", "6");
    }

    @Test
    void createsNoParentForAColumnThatIsOnlyTouched() {
        workspace.sql(TOWNS + "; INSERT INTO t VALUES (5, 1, NULL, 1)");
        untouched(() -> importCsv(BY_NAME + "--create-parents --touch town", "id,town", "5,Bath"))
                .hasJson("{'unchanged':1}");
    }

    @Test
    void createsTheColumnWithItsForeignKey() {
        workspace.sql("CREATE TABLE town (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO town VALUES (3, 'Ely')");
        importCsv("--create --key name --lookup town=town.name", "name,town", "ann,Ely")
                .exits(0);
        assertRows("SELECT town, (SELECT \"table\" FROM pragma_foreign_key_list('t')) FROM t", "3|'town'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --lookup town           | COLUMN=TABLE.KEY
            --lookup town=tovn.name | town
            --lookup town=town.nam  | name
            --lookup tovn=town.name | no column tovn
            --create-parents        | without --lookup
            """)
    void refusesALookupThatNamesNothing(String options, String message) {
        workspace.sql(TOWNS);
        untouched(() -> importCsv(options, "id,town", "1,Ely")).exits(2).warns(message);
    }
}
