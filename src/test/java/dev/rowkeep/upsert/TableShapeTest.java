package dev.rowkeep.upsert;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableShapeTest extends UpsertTestCase {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "(k INTEGER PRIMARY KEY, v TEXT)",
                "(k INTEGER PRIMARY KEY DESC, v TEXT)",
                "(k INTEGER, v TEXT, PRIMARY KEY (k DESC))",
                "(k INT PRIMARY KEY, v TEXT) STRICT",
                "(k INT PRIMARY KEY, v TEXT COLLATE NOCASE) WITHOUT ROWID",
                "(k INT UNIQUE, v TEXT, rowid TEXT, oid TEXT)",
                "(k INT UNIQUE, v TEXT, rowid, oid, _rowid_)",
                "(k INT, v TEXT, twice AS (k * 2) STORED)"
            })
    void insertsUpdatesAndDeletesInEveryShape(String shape) {
        workspace.sql("CREATE TABLE t " + shape + "; INSERT INTO t (k, v) VALUES (5, 'a'), (6, 'b'), (7, 'c')");
        upsert("--key k --delete-missing", "{'k':5,'v':'A'}", "{'k':6,'v':'b'}", "{'k':9,'v':'d'}")
                .exits(0)
                .hasJson("{'inserted':1,'updated':1,'unchanged':1,'deleted':1}");
        assertRows("SELECT k, v FROM t ORDER BY k", "5|'A'", "6|'b'", "9|'d'");
    }

    @Test
    void reportsTheTrueRowidWhereAColumnHasItsName() {
        workspace.sql(
                "CREATE TABLE t (rowid TEXT UNIQUE, \"a \"\"b\" INT); INSERT INTO t (oid, rowid) VALUES (40, 'k')");
        workspace
                .run("upsert t.db t --set rowid=k --set 'a \"b=1' --format json")
                .hasJson("{'rows':[{'rowid':40}]}");
    }

    @Test
    void identifiesRowsByKeyWithoutRowid() {
        workspace.sql("""
                CREATE TABLE t (a TEXT, b INT, u TEXT UNIQUE, PRIMARY KEY (a, b)) WITHOUT ROWID;
                INSERT INTO t VALUES ('x', 1, 'u')""");
        upsert("", "{'a':'y','b':2,'u':'u'}")
                .exits(1)
                .hasJson("{'rows':[{'matches':[{'columns':['u'],'rowid':null,'key':{'a':'x','b':1}}]}]}");
    }

    @Test
    void usesUpNoAutoincrementValue() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, k TEXT UNIQUE, n INT CHECK (n > 0))");
        upsert("--on-conflict skip", "{'k':'a','n':1}", "{'k':'a','n':2}", "{'k':'b','n':0}", "{'k':'c','n':1}")
                .exits(3);
        assertRows("SELECT id, seq FROM t, sqlite_sequence", "1|2", "2|2");
    }

    @Test
    void writesThroughTheTriggersOfAView() {
        workspace.sql("""
                CREATE TABLE base (k TEXT UNIQUE, v TEXT NOT NULL); INSERT INTO base VALUES ('a', 'old'), ('gone', 'x');
                CREATE VIEW t AS SELECT k, v FROM base;
                CREATE TRIGGER i INSTEAD OF INSERT ON t BEGIN INSERT INTO base VALUES (new.k, new.v); END;
                CREATE TRIGGER u INSTEAD OF UPDATE ON t BEGIN UPDATE base SET v = new.v WHERE k = old.k; END;
                CREATE TRIGGER d INSTEAD OF DELETE ON t BEGIN DELETE FROM base WHERE k = old.k; END""");
        untouched(() -> upsert("--key k", "{'k':'b'}")).hasJson("{'rows':[{'reason':'not-null'}]}");
        upsert("--key k --delete-missing", "{'k':'a','v':'new'}", "{'k':'b','v':'more'}")
                .exits(0)
                .hasJson("{'rows':[{'outcome':'updated','rowid':null,'key':{'k':'a'}},{},{'outcome':'deleted'}]}");
        assertRows("SELECT rowid, * FROM base", "1|'a'|'new'", "3|'b'|'more'");
    }

    @Test
    void fillsUpARowForAViewThatOnlyInserts() {
        workspace.sql("""
                CREATE TABLE base (k TEXT PRIMARY KEY, v, w); INSERT INTO base VALUES ('a', 1, 2);
                CREATE VIEW t AS SELECT * FROM base;
                CREATE TRIGGER i INSTEAD OF INSERT ON t BEGIN REPLACE INTO base VALUES (new.k, new.v, new.w); END""");
        upsert("--key k", "{'k':'a','v':5}").exits(0);
        assertRows("SELECT * FROM base", "'a'|5|2");
    }

    @ParameterizedTest
    @CsvSource({"'', several rows", "UNIQUE, ignored"})
    void refusesAChangeThatAViewDoublesOrDrops(String constraint, String message) {
        workspace.sql("CREATE TABLE base (k TEXT " + constraint + """
                , v); INSERT INTO base VALUES ('a', 1); CREATE VIEW t AS SELECT * FROM base;
                CREATE TRIGGER i INSTEAD OF INSERT ON t BEGIN INSERT OR IGNORE INTO base VALUES (new.k, new.v); END""");
        untouched(() -> upsert("--key k --on-conflict skip", "{'k':'a','v':5}"))
                .exits(1)
                .hasJson("{'rows':[{'reason':'trigger'}]}")
                .prints(message);
    }

    @Test
    void refusesAViewWithoutTriggers() {
        workspace.sql("CREATE VIEW t AS SELECT 1 AS k");
        upsert("--key k", "{'k':1}").exits(2).warns("INSTEAD OF");
    }

    @Test
    void upsertsIntoAVirtualTable() {
        workspace.sql(
                "CREATE VIRTUAL TABLE t USING fts5 (k, body); INSERT INTO t (rowid, k, body) VALUES (4, 'a', 'old')");
        importCsv("--key k --format json", "k,body", "b,x", "c,x", "d,x", "e,x", "f,x", "g,x", "g,late", "a,late")
                .exits(0)
                .hasJson("{'inserted':6,'updated':2}");
        assertRows("SELECT rowid FROM t WHERE t MATCH 'late'", "4", "10");
    }
}
