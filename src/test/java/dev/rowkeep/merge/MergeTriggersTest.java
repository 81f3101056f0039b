package dev.rowkeep.merge;

import org.junit.jupiter.api.Test;

/** Which triggers keep a table or a column out of a merge, and which columns hold data. */
class MergeTriggersTest extends MergeTestCase {
    private static final String NOTES = """
            CREATE TABLE note(k TEXT PRIMARY KEY, seen);
            CREATE TABLE trash(k TEXT PRIMARY KEY);
            CREATE TABLE folder(k TEXT PRIMARY KEY, label)""";
    private static final String SOURCE =
            "INSERT INTO note VALUES ('a', 0); INSERT INTO trash VALUES ('b'); INSERT INTO folder VALUES ('f', 'new')";

    @Test
    void mergesTableThatOnlyDeleteTriggerFills() {
        databases(NOTES, """
                CREATE TRIGGER kept AFTER DELETE ON note BEGIN INSERT INTO trash VALUES (old.k); END;
                CREATE TRIGGER mark AFTER INSERT ON note BEGIN UPDATE note SET seen = 1 WHERE k = new.k; END""", SOURCE);
        mergeTwice("");
        assertRows("SELECT k FROM trash", "'b'");
    }

    @Test
    void mergesColumnThatOnlyDeleteTriggerSets() {
        databases(NOTES, """
                INSERT INTO folder VALUES ('f', 'old');
                CREATE TRIGGER gone AFTER DELETE ON note BEGIN UPDATE folder SET label = 'at ' || unixepoch(); END""", SOURCE);
        mergeTwice("").isSilent();
        assertRows("SELECT label FROM folder", "'new'");
    }

    @Test
    void leavesOutTableThatDeleteTriggerFillsOnceAnInsertReachesIt() {
        databases(NOTES, """
                CREATE TABLE draft(k); INSERT INTO draft VALUES ('a');
                CREATE TRIGGER done AFTER INSERT ON note BEGIN DELETE FROM draft WHERE k = new.k; END;
                CREATE TRIGGER kept AFTER DELETE ON draft BEGIN REPLACE INTO trash VALUES (old.k); END""", SOURCE);
        merge("").exits(0).warns("trash is left out: the trigger kept fills it");
        assertRows("SELECT k FROM trash", "'a'");
    }

    @Test
    void givesKeyToTheNamedTableAlone() {
        databases(
                "CREATE TABLE ä(k TEXT PRIMARY KEY, v); CREATE TABLE Ä(k TEXT PRIMARY KEY, v)",
                "INSERT INTO ä VALUES ('x', 1); INSERT INTO Ä VALUES ('x', 1)",
                "INSERT INTO ä VALUES ('y', 1); INSERT INTO Ä VALUES ('y', 1)");
        mergeTwice("--key ä=v");
        assertRows("SELECT k FROM ä", "'x'");
        assertRows("SELECT k FROM Ä", "'x'", "'y'");
    }

    @Test
    void mergesTheNamedTableAlone() {
        databases("CREATE TABLE ä(k); CREATE TABLE Ä(k); CREATE TABLE ö(k)", "", """
                INSERT INTO ä VALUES (1); INSERT INTO Ä VALUES (2); INSERT INTO ö VALUES (3)""");
        mergeTwice("--table ä --table Ö");
        assertRows("SELECT * FROM ä UNION ALL SELECT * FROM Ä UNION ALL SELECT * FROM ö", "1", "3");
    }

    @Test
    void warnsOfSourceColumnThatIsGeneratedInTheDatabase() {
        workspace
                .sql("CREATE TABLE t(k UNIQUE, net, gross AS (net + 1))")
                .sql("s.db", "CREATE TABLE t(k UNIQUE, net, gross); INSERT INTO t VALUES ('a', 1, 99)");
        merge("").exits(0).warns("t.gross is generated in t.db");
        assertRows("SELECT * FROM t", "'a'|1|2");
    }

    @Test
    void keepsLanguageOfFullTextRows() {
        databases(
                "CREATE VIRTUAL TABLE f USING fts4(body, languageid=\"lid\")",
                "INSERT INTO f (body, lid) VALUES ('gift', 1)",
                "INSERT INTO f (body, lid) VALUES ('gift', 3), ('gift', 1)");
        mergeTwice("");
        assertRows("SELECT body, lid FROM f", "'gift'|1", "'gift'|3");
    }

    @Test
    void fileWithoutHeaderNeedsNoCellForTheLanguage() {
        workspace.sql("CREATE VIRTUAL TABLE f USING fts4(a, b, languageid=lid)").stdin("x,y\n");
        workspace.run("import-csv t.db f - --no-header --append").exits(0);
        assertRows("SELECT a, b, lid FROM f", "'x'|'y'|0");
    }

    @Test
    void comparesAndRestoresLanguageOfFullTextRows() {
        databases(
                "CREATE VIRTUAL TABLE f USING fts4(body, languageid=lid)",
                "INSERT INTO f (body, lid) VALUES ('gift', 1)",
                "INSERT INTO f (body, lid) VALUES ('gift', 3)");
        workspace.run("diff t.db s.db").prints("lid");
        merge("--key f=rowid --undo u.jsonl").exits(0);
        assertRows("SELECT body, lid FROM f", "'gift'|3");
        workspace.run("apply t.db u.jsonl").exits(0);
        assertRows("SELECT body, lid FROM f", "'gift'|1");
    }
}
