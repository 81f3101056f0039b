package dev.rowkeep.upsert;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatchingTest extends UpsertTestCase {
    private static final String ITEMS = """
            CREATE TABLE t (id INTEGER PRIMARY KEY, sku TEXT UNIQUE, ean TEXT UNIQUE, qty INT);
            INSERT INTO t VALUES (3, 'A', 'a', 1), (8, 'B', 'b', 2)""";

    @Test
    void reportsEachOutcomeWithItsRowid() {
        workspace.sql(ITEMS);
        upsert("", "{'sku':'C','qty':7}", "{'sku':'A','qty':4}", "{'id':8,'qty':2}")
                .exits(0)
                .isSilent()
                .hasJson("""
                        {'table':'t','committed':true,'inserted':1,'updated':1,'unchanged':1,'skipped':0,'deleted':0,
                         'conflicts':0,'rows':[{'line':1,'outcome':'inserted','rowid':9,'key':{'sku':'C'}},
                         {'line':2,'outcome':'updated','rowid':3,'changes':{'qty':{'from':1,'to':4}}},
                         {'line':3,'outcome':'unchanged','rowid':8,'key':{'id':8}}]}""");
        assertRows("SELECT * FROM t", "3|'A'|'a'|4", "8|'B'|'b'|2", "9|'C'|NULL|7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"b", "new"})
    void refusesUniqueKeysThatDisagree(String ean) {
        workspace.sql(ITEMS);
        untouched(() -> upsert("", "{'sku':'A','ean':'" + ean + "'}"))
                .exits(1)
                .hasJson("{'rows':[{'reason':'key-clash'}]}")
                .prints("--key sku");
    }

    @Test
    void listsEveryKeyThatFoundARowWithTheMatchKeyFirst() {
        workspace.sql(ITEMS);
        upsert("--key ean", "{'id':8,'sku':'A','ean':'b'}").exits(1).hasJson("""
                {'rows':[{'reason':'key-clash','matches':[{'columns':['ean'],'rowid':8},{'columns':['id'],'rowid':8},
                 {'columns':['sku'],'rowid':3}]}]}""");
    }

    @Test
    void neverChangesAPrimaryKeyUnlessItIsKept() {
        workspace.sql(ITEMS);
        untouched(() -> upsert("--key sku", "{'id':50,'sku':'A','qty':9}"))
                .exits(1)
                .prints("key-change", "--keep id");
        upsert("--key sku --keep id", "{'id':50,'sku':'A','qty':9}").exits(0);
        assertRows("SELECT id FROM t WHERE qty = 9", "3");
    }

    @Test
    void fallsBackToAUniqueKeyWhenThePrimaryKeyCellIsEmpty() {
        workspace.sql(ITEMS);
        importCsv("", "id,sku,qty", ",B,5", ",C,6").exits(0);
        assertRows("SELECT id, qty FROM t", "3|1", "8|5", "9|6");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'sku':null}", "{'sku':''}", "{'qty':1}"})
    void refusesARowWithoutItsKey(String row) {
        workspace.sql(ITEMS);
        untouched(() -> upsert("--key sku", row)).exits(1).hasJson("{'rows':[{'reason':'missing-key'}]}");
    }

    @Test
    void storesNoNullInAPrimaryKeyThatWouldAllowIt() {
        workspace.sql("CREATE TABLE t (id INT PRIMARY KEY, sku TEXT UNIQUE)");
        untouched(() -> upsert("", "{'sku':'A'}")).exits(1).prints("missing-key", "a value for id");
    }

    @Test
    void leavesAPrimaryKeyToItsDefault() {
        workspace.sql("CREATE TABLE t (id TEXT PRIMARY KEY DEFAULT 'x', sku TEXT UNIQUE) WITHOUT ROWID");
        importCsv("--delete-missing", "id,sku", ",A").exits(0);
        assertRows("SELECT * FROM t", "'x'|'A'");
    }

    @Test
    void stopsWhenTheInputCoversNoKey() {
        workspace.sql(ITEMS);
        untouched(() -> upsert("", "{'qty':1}", "{'qty':2}")).exits(2).warns("--key", "--append", "(sku)");
        untouched(() -> importCsv("--key sku", "qty", "1")).exits(2).warns("--key names sku");
    }

    @Test
    void appendsOnlyRowsWithoutAKey() {
        workspace.sql(ITEMS);
        upsert("--append", "{}", "{'sku':'A','qty':5}", "{'qty':6}").exits(0).hasJson("{'inserted':2,'updated':1}");
        assertRows("SELECT id, qty FROM t", "3|5", "8|2", "9|NULL", "10|6");
    }

    @Test
    void matchesByTheCollationOfTheIndex() {
        workspace.sql("""
                CREATE TABLE t (mail TEXT, n INT); CREATE UNIQUE INDEX i ON t (mail COLLATE NOCASE);
                INSERT INTO t VALUES ('ann@x', 1)""");
        upsert("--key mail", "{'mail':'Ann@x','n':2}").exits(0);
        assertRows("SELECT rowid, * FROM t", "1|'Ann@x'|2");
    }

    @Test
    void keepsTheStoredSpellingOfAPrimaryKey() {
        workspace.sql("CREATE TABLE t (code TEXT COLLATE NOCASE PRIMARY KEY, n INT); INSERT INTO t VALUES ('ab', 1)");
        upsert("", "{'code':'AB','n':2}").exits(0).warns("stored spelling");
        assertRows("SELECT * FROM t", "'ab'|2");
    }

    @Test
    void matchesDigitsAsNumberOrTextWhereAColumnHasNoAffinity() {
        workspace.sql("CREATE TABLE t (k PRIMARY KEY, v); INSERT INTO t VALUES (7, 1), ('8', '2')");
        untouched(() -> importCsv("--format json", "k,v", "7,1", "8,2"))
                .exits(0)
                .hasJson("{'unchanged':2}");
    }

    @Test
    void reportsCollisionsWithPartialExpressionAndGeneratedKeys() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, live INT DEFAULT 1, mail TEXT, n INT, twice AS (n * 2) UNIQUE);
                CREATE UNIQUE INDEX p ON t (name) WHERE live = '1'; CREATE UNIQUE INDEX e ON t (lower(mail));
                INSERT INTO t VALUES (1, 'a', 1, 'm', 4)""");
        upsert(
                        "--on-conflict skip",
                        "{'id':2,'name':'a'}",
                        "{'id':3,'mail':'M'}",
                        "{'id':4,'n':4}",
                        "{'id':5,'name':'a','live':0}")
                .exits(3)
                .hasJson("""
                        {'rows':[{'reason':'key-clash','matches':[{'columns':['name'],'rowid':1}]},
                         {'matches':[{'columns':['lower(mail)'],'rowid':1}]},
                         {'matches':[{'columns':['twice'],'rowid':1}]},{'outcome':'inserted'}]}""");
    }

    @Test
    void findsRowsByAnUnindexedKeyWhoeverWroteThem() {
        workspace.sql("""
                CREATE TABLE t (sku TEXT, qty INT); INSERT INTO t VALUES ('twin', 1), ('twin', 2), (NULL, 0);
                CREATE TRIGGER copy AFTER INSERT ON t WHEN new.sku = 'f' BEGIN INSERT INTO t VALUES ('made', 0); END""");
        importCsv(
                        "--key sku --on-conflict skip --format json",
                        "sku,qty",
                        "a,1",
                        "b,1",
                        "c,1",
                        "d,1",
                        "e,1",
                        "f,1",
                        "made,5",
                        "twin,3",
                        "a,2",
                        "f,2")
                .exits(3)
                .hasJson(
                        "{'inserted':6,'updated':3,'rows':[{'reason':'ambiguous','matches':[{'rowid':1},{'rowid':2}]}]}");
        assertRows("SELECT name FROM sqlite_master", "'t'", "'copy'");
    }
}
