package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** t.db and s.db are edited copies of base.db. */
class ThreeWayMergeTest extends MergeTestCase {
    private static final String BASE = "--base base.db ";
    private static final String NOTES = """
            CREATE TABLE folder(id INTEGER PRIMARY KEY, name TEXT);
            CREATE TABLE note(id INTEGER PRIMARY KEY, folder_id INTEGER REFERENCES folder ON DELETE CASCADE, title, body);
            INSERT INTO folder VALUES (1, 'home'), (2, 'work');
            INSERT INTO note VALUES (1, 1, 'milk', 'buy'), (2, 1, 'bike', 'oil'), (3, 2, 'tax', 'file')""";
    private static final String ALL_NOTES =
            "SELECT n.id, name, title, body FROM note n JOIN folder f ON f.id = folder_id ORDER BY 1";
    private static final String CARDS = """
            CREATE TABLE card(id INTEGER PRIMARY KEY, uuid TEXT UNIQUE, front, back);
            INSERT INTO card VALUES (1, 'u1', 'one', 'eins'), (2, 'u2', 'two', 'zwei')""";
    private static final String QUEUE = """
            CREATE TABLE song(id INTEGER PRIMARY KEY AUTOINCREMENT, place INT NOT NULL UNIQUE, title);
            INSERT INTO song VALUES (1, 1, 'a'), (2, 2, 'b'), (3, 3, 'c')""";

    private void copies(String base, String here, String there) {
        String start = "PRAGMA foreign_keys = ON;" + base;
        workspace.sql("base.db", start);
        databases(start, here, there);
    }

    @Test
    void keepsEditsToDifferentCellsOfOneRow() {
        copies(
                NOTES,
                "UPDATE note SET title = 'oat milk' WHERE id = 1",
                "UPDATE note SET body = 'buy two' WHERE id = 1");
        mergeTwice(BASE)
                .hasJson("{'inserted': 0, 'updated': 1, 'unchanged': 4}")
                .isSilent();
        assertRows("SELECT title, body FROM note WHERE id = 1", "'oat milk'|'buy two'");
    }

    @Test
    void keepsTheDeletionsOfBothSides() {
        copies(NOTES, "DELETE FROM note WHERE id = 1", "DELETE FROM folder WHERE id = 2");
        mergeTwice(BASE)
                .hasJson("{'deleted': 2, 'tables': [{'name': 'folder', 'key': ['id'], 'deleted': 1}, {'deleted': 1}]}");
        assertRows(ALL_NOTES, "2|'home'|'bike'|'oil'");
    }

    @Test
    void renumbersOnlyTheNewRowsThatCollide() {
        copies(NOTES, "INSERT INTO folder VALUES (3, 'art')", """
                INSERT INTO folder VALUES (3, 'trips'), (4, 'cars');
                UPDATE note SET folder_id = 3 WHERE id = 2; INSERT INTO note VALUES (4, 3, 'Rome', '')""");
        mergeTwice(BASE).hasJson("{'inserted': 3, 'updated': 1, 'tables': [{'changed_ids': 1}, {'changed_ids': 0}]}");
        assertRows("SELECT * FROM folder WHERE id > 2", "3|'art'", "4|'cars'", "5|'trips'");
        assertRows("SELECT id FROM note WHERE folder_id = 5", "2", "4");
    }

    @Test
    void newRowIsMatchedAmongNewRowsAlone() {
        copies(NOTES, "INSERT INTO folder VALUES (3, 'art')", "INSERT INTO folder VALUES (3, 'home'), (4, 'art')");
        mergeTwice(BASE).hasJson("{'inserted': 1}");
        assertRows("SELECT name FROM folder ORDER BY id", "'home'", "'work'", "'art'", "'home'");
    }

    @Test
    void newRowNeverGetsAnIdOfTheBase() {
        copies(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, v); INSERT INTO t VALUES (1, 'a'), (4, 'b')",
                "DELETE FROM t WHERE id = 4; INSERT INTO t VALUES (3, 'here')",
                "DELETE FROM t WHERE id = 4; INSERT INTO t VALUES (3, 'there')");
        mergeTwice(BASE);
        assertRows("SELECT * FROM t", "1|'a'", "3|'here'", "5|'there'");
    }

    @Test
    void showsAllThreeValuesOfACellThatBothChanged() {
        copies(NOTES, "UPDATE note SET body = 'sell' WHERE id = 2", "UPDATE note SET body = 'paint' WHERE id = 2");
        refused(1, BASE).hasJson("""
                {'conflicts': 1, 'rows': [{'table': 'note', 'reason': 'both-changed',
                  'cells': [{'column': 'body', 'base': 'oil', 'stored': 'sell', 'source': 'paint'}]}]}""");
        merge(BASE).exits(1).prints("both-changed", "'oil' in the base", "'sell' in", "'paint' in", "--prefer");
    }

    @ParameterizedTest
    @CsvSource({"stored, sell", "source, paint"})
    void preferSettlesTheContestedCellAlone(String side, String body) {
        copies(
                NOTES,
                "UPDATE note SET body = 'sell', folder_id = 2 WHERE id = 2",
                "UPDATE note SET body = 'paint', title = 'cycle' WHERE id = 2");
        merge(BASE + "--dry-run --prefer " + side).exits(0).prints("settled 1 row");
        mergeTwice(BASE + "--prefer " + side);
        assertRows("SELECT * FROM note WHERE id = 2", "2|2|'cycle'|'" + body + "'");
    }

    @Test
    void conflictInAParentIsNoConflictOfItsNewChild() {
        copies(
                NOTES,
                "UPDATE folder SET name = 'a' WHERE id = 1",
                "UPDATE folder SET name = 'b' WHERE id = 1; INSERT INTO note VALUES (4, 1, 'x', 'y')");
        json(BASE + "--on-conflict skip").exits(3).hasJson("{'conflicts': 1, 'inserted': 1}");
        assertRows("SELECT name FROM folder WHERE id = (SELECT folder_id FROM note WHERE id = 4)", "'a'");
    }

    @Test
    void editOfARowDeletedHereBringsItsParentBackOnlyIfPreferred() {
        copies(NOTES, "DELETE FROM folder WHERE id = 1", "UPDATE note SET body = 'paint' WHERE id = 2");
        refused(1, BASE).hasJson("{'conflicts': 1, 'rows': [{'reason': 'both-changed', 'table': 'note'}]}");
        refused(0, BASE + "--prefer stored").hasJson("{'skipped': 1}");
        mergeTwice(BASE + "--prefer source").hasJson("{'inserted': 2}");
        assertRows(ALL_NOTES, "2|'home'|'bike'|'paint'", "3|'work'|'tax'|'file'");
    }

    @Test
    void newChildOfARowDeletedHereIsAConflict() {
        copies(
                NOTES,
                "DELETE FROM folder WHERE id = 2",
                "INSERT INTO note VALUES (4, 2, 'x', 'y'); UPDATE note SET folder_id = 2, body = 'z' WHERE id = 1");
        refused(1, BASE).hasJson("{'rows': [{'reason': 'both-changed'}, {'reason': 'both-changed'}]}");
        mergeTwice(BASE + "--prefer stored");
        assertRows(ALL_NOTES, "1|'home'|'milk'|'z'", "2|'home'|'bike'|'oil'");
        mergeTwice(BASE + "--prefer source");
        assertRows(ALL_NOTES, "1|'work'|'milk'|'z'", "2|'home'|'bike'|'oil'", "4|'work'|'x'|'y'");
    }

    @Test
    void deletionOfARowEditedHereIsOneConflict() {
        copies(NOTES, "UPDATE note SET body = 'paint' WHERE id = 2", "DELETE FROM folder WHERE id = 1");
        refused(1, BASE).hasJson("{'conflicts': 1, 'rows': [{'table': 'note', 'reason': 'both-changed', 'id': 2}]}");
        mergeTwice(BASE + "--prefer stored").hasJson("{'deleted': 1}");
        assertRows(ALL_NOTES, "2|'home'|'bike'|'paint'", "3|'work'|'tax'|'file'");
        mergeTwice(BASE + "--prefer source").hasJson("{'deleted': 2}");
        assertRows("SELECT name FROM folder", "'work'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REFERENCES folder ON DELETE CASCADE",
                "REFERENCES folder ON DELETE SET NULL",
                "REFERENCES folder",
                ""
            })
    void deletionNeverTakesAlongAChildAddedHere(String reference) {
        copies(
                NOTES.replace("REFERENCES folder ON DELETE CASCADE", reference),
                "INSERT INTO note VALUES (4, 2, 'x', 'y')",
                "DELETE FROM note WHERE id = 3; DELETE FROM folder WHERE id = 2");
        String options = BASE + "--reference note.folder_id=folder ";
        refused(1, options).hasJson("{'rows': [{'table': 'folder', 'reason': 'both-changed'}]}");
        refused(1, options + "--prefer source");
        mergeTwice(options + "--prefer stored").hasJson("{'deleted': 1, 'skipped': 1}");
        assertRows(ALL_NOTES, "1|'home'|'milk'|'buy'", "2|'home'|'bike'|'oil'", "4|'work'|'x'|'y'");
    }

    @Test
    void deletionHeedsAnEvidentReferenceThatNothingDeclares() {
        copies(
                NOTES.replace("REFERENCES folder ON DELETE CASCADE", ""),
                "INSERT INTO note VALUES (4, 2, 'x', 'y')",
                "DELETE FROM note WHERE id = 3; DELETE FROM folder WHERE id = 2");
        refused(1, BASE).hasJson("{'rows': [{'table': 'folder', 'reason': 'both-changed'}]}");
        mergeTwice(BASE + "--reference note.folder_id=none").hasJson("{'deleted': 2}");
    }

    @Test
    void newRowHeedsAnEvidentReferenceToARowDeletedHere() {
        copies(
                NOTES.replace("REFERENCES folder ON DELETE CASCADE", ""),
                "DELETE FROM note WHERE id = 3; DELETE FROM folder WHERE id = 2",
                "INSERT INTO note VALUES (4, 2, 'x', 'y')");
        refused(1, BASE).hasJson("{'rows': [{'table': 'note', 'reason': 'both-changed'}]}");
        refused(0, BASE + "--prefer stored").hasJson("{'skipped': 1}");
        refused(1, BASE + "--prefer source").prints("--reference");
        mergeTwice(BASE + "--prefer source --reference note.folder_id=folder");
        assertRows(ALL_NOTES + " DESC LIMIT 1", "4|'work'|'x'|'y'");
    }

    @Test
    void childThatTheSourceLeftWithoutItsParentKeepsNoRow() {
        copies(NOTES.replace("REFERENCES folder ON DELETE CASCADE", ""), "", "DELETE FROM folder WHERE id = 2");
        mergeTwice(BASE + "--reference note.folder_id=folder").hasJson("{'deleted': 1}");
        assertRows("SELECT folder_id FROM note WHERE id = 3", "2");
    }

    @Test
    void triggerThatCascadesTakesNoChildAddedHere() {
        copies("""
                CREATE TABLE a(k TEXT PRIMARY KEY); CREATE TABLE b(k TEXT PRIMARY KEY, up);
                CREATE TRIGGER tidy AFTER DELETE ON a BEGIN DELETE FROM b WHERE up = old.k; END;
                INSERT INTO a VALUES ('x'), ('y'); INSERT INTO b VALUES ('x1', 'x'), ('y1', 'y')""", "INSERT INTO b VALUES ('x2', 'x')", "DELETE FROM a");
        merge(BASE + "--on-conflict skip").exits(3).prints("would take along a row of b");
        assertRows("SELECT k FROM a UNION ALL SELECT k FROM b", "'x'", "'x2'");
    }

    @Test
    void movesChildrenAwayBeforeTheirParentGoes() {
        copies(
                NOTES,
                "UPDATE note SET body = 'sent' WHERE id = 3",
                "INSERT INTO folder VALUES (3, 'job'); UPDATE note SET folder_id = 3 WHERE id = 3; DELETE FROM folder WHERE id = 2");
        mergeTwice(BASE).hasJson("{'deleted': 1}");
        assertRows(ALL_NOTES, "1|'home'|'milk'|'buy'", "2|'home'|'bike'|'oil'", "3|'job'|'tax'|'sent'");
    }

    @Test
    void deletesRowsThatReferToEachOther() {
        copies("""
                CREATE TABLE e(id INTEGER PRIMARY KEY, mate REFERENCES e ON DELETE RESTRICT);
                INSERT INTO e VALUES (1, 2), (2, 1), (3, 4), (4, 3), (5, 5), (9, NULL)""", "INSERT INTO e VALUES (10, 3)", "PRAGMA foreign_keys = OFF; DELETE FROM e WHERE id < 9");
        mergeTwice(BASE + "--prefer stored").hasJson("{'deleted': 3}");
        assertRows("SELECT id FROM e", "3", "4", "9", "10");
    }

    @Test
    void letsUniqueValuesMoveBetweenRows() {
        copies(QUEUE, "UPDATE song SET title = 'B' WHERE id = 2", """
                UPDATE song SET place = -place; UPDATE song SET place = id % 3 + 2; INSERT INTO song VALUES (4, 1, 'd')""");
        mergeTwice(BASE + "--rows changed").hasJson("""
                {'updated': 3, 'rows': [{'changes': {'place': {'from': 1, 'to': 3}}}, {'changes': {'place': {'from': 2, 'to': 4}}},
                  {'changes': {'place': {'from': 3, 'to': 2}}}, {'outcome': 'inserted'}]}""");
        assertRows("SELECT title FROM song ORDER BY place", "'d'", "'c'", "'a'", "'B'");
    }

    @Test
    void commitsNoMadeUpValue() {
        copies(QUEUE, "UPDATE song SET title = 'B' WHERE id = 2", """
                UPDATE song SET place = 0 WHERE id = 1; UPDATE song SET place = 1, title = 'x' WHERE id = 2;
                UPDATE song SET place = 2 WHERE id = 1""");
        refused(1, BASE).hasJson("{'conflicts': 1}");
        List<String> before = workspace.dump();
        merge(BASE + "--on-conflict skip").exits(1).warns("moves unique values between rows of song");
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void rowThatTheSourceReplacedKeepsTheEditsMadeHere() {
        copies(
                CARDS,
                "UPDATE card SET back = 'ein' WHERE id = 1",
                "REPLACE INTO card (uuid, front, back) VALUES ('u1', 'One', 'eins')");
        mergeTwice(BASE);
        assertRows("SELECT * FROM card", "1|'u1'|'One'|'ein'", "2|'u2'|'two'|'zwei'");
    }

    @Test
    void twoNewRowsWithOneKeyMustAgree() {
        copies(
                CARDS,
                "INSERT INTO card VALUES (3, 'u3', 'three', NULL), (4, 'u4', 'four', 'vier')",
                "INSERT INTO card VALUES (3, 'u4', 'four', 'vier'), (4, 'u3', NULL, 'drei')");
        refused(1, BASE).hasJson("{'conflicts': 1, 'rows': [{'reason': 'both-changed'}]}");
        mergeTwice(BASE + "--prefer source").hasJson("{'inserted': 0, 'updated': 1}");
        assertRows("SELECT * FROM card WHERE id > 2", "3|'u3'|NULL|'drei'", "4|'u4'|'four'|'vier'");
    }

    @Test
    void neverMixesARowWithTheOneThatGotItsId() {
        copies(
                CARDS,
                "UPDATE card SET back = 'zwo' WHERE id = 2",
                "DELETE FROM card WHERE id = 2; INSERT INTO card (uuid, front, back) VALUES ('u9', 'nine', 'zwei')");
        merge(BASE).exits(1).prints("both-changed", "given its id to a new row");
        refused(0, BASE + "--prefer stored");
        mergeTwice(BASE + "--prefer source");
        assertRows("SELECT * FROM card WHERE id = 2", "2|'u9'|'nine'|'zwei'");
    }

    @Test
    void warnsWhereANewNameMayBeANewRow() {
        copies(CARDS, "UPDATE card SET back = 'x'", "UPDATE card SET uuid = 'u9' WHERE id = 2");
        merge(BASE).exits(0).warns("the row of card with id = 2 has another uuid in the source");
        assertRows("SELECT * FROM card WHERE id = 2", "2|'u9'|'two'|'x'");
    }

    @Test
    void rowBelowOneThatStaysCannotHaveLostItsId() {
        copies(CARDS, "UPDATE card SET back = 'x'", "UPDATE card SET uuid = 'u9', front = 'y' WHERE id = 1");
        mergeTwice(BASE).isSilent();
        assertRows("SELECT * FROM card WHERE id = 1", "1|'u9'|'y'|'x'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "TABLE t(k, a, b)",
                "TABLE t(k TEXT PRIMARY KEY, a, b)",
                "TABLE t(k TEXT COLLATE NOCASE PRIMARY KEY, a, b) WITHOUT ROWID",
                "TABLE t(k INT PRIMARY KEY, a, b)",
                "TABLE t(k ANY, a INT, b INT, c INT AS (a + b), PRIMARY KEY (k)) STRICT",
                "VIRTUAL TABLE t USING fts5(k, a, b)",
                "VIRTUAL TABLE t USING fts4(k, a, b)",
                "VIRTUAL TABLE t USING rtree_i32(k, a, b)"
            })
    void mergesEveryShapeOfTable(String definition) {
        copies(
                "CREATE " + definition + "; INSERT INTO t VALUES (1, 1, 5), (2, 2, 5), (3, 3, 5), (4, 4, 5)",
                "UPDATE t SET a = 0 WHERE a = 1; DELETE FROM t WHERE a = 2; INSERT INTO t VALUES (5, 5, 6)",
                "UPDATE t SET b = 9 WHERE a = 1; DELETE FROM t WHERE a = 3; INSERT INTO t VALUES (6, 6, 7)");
        mergeTwice(BASE).hasJson("{'inserted': 1, 'updated': 1, 'deleted': 1}");
        assertRows("SELECT a, b FROM t ORDER BY a", "0|9", "4|5", "5|6", "6|7");
    }

    @Test
    void columnsThatTriggersStampOrThatAreKeptDoNotConflict() {
        copies("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, a, b, seen, stamp); INSERT INTO t VALUES (1, 0, 0, 0, 0);
                CREATE TRIGGER mark AFTER UPDATE OF a, b ON t BEGIN UPDATE t SET stamp = random() WHERE id = new.id; END""", "UPDATE t SET a = 1, seen = 1", "UPDATE t SET b = 2, seen = 2");
        mergeTwice(BASE + "--keep seen");
        assertRows("SELECT a, b, seen FROM t", "1|2|1");
    }

    @Test
    void takesTablesAndColumnsThatAreNewSinceTheBase() {
        String migration = "ALTER TABLE note ADD done DEFAULT 0; CREATE TABLE tag(name TEXT PRIMARY KEY);";
        copies(
                NOTES,
                migration + "UPDATE note SET done = 1 WHERE id = 1; DELETE FROM note WHERE id = 3",
                migration
                        + "UPDATE note SET done = 2 WHERE id = 2; INSERT INTO tag VALUES ('a'); CREATE INDEX i ON note(title)");
        merge(BASE).exits(0).warns("not these changes to the schema of s.db: index i was added");
        assertRows("SELECT done FROM note UNION ALL SELECT name FROM tag", "1", "2", "'a'");
    }

    @Test
    void rebuildsAFullTextIndexAfterADeletion() {
        copies(
                NOTES
                        + "; CREATE VIRTUAL TABLE f USING fts5(title, content=note); INSERT INTO f (f) VALUES ('rebuild')",
                "",
                "DELETE FROM note WHERE id = 1");
        merge(BASE).exits(0).prints("Rebuilt the full-text index f");
        assertRows("SELECT rowid FROM f('milk OR bike')", "2");
    }

    @Test
    void mergesSeveralCopiesOfOneBase() {
        copies(NOTES, "", "UPDATE note SET title = 'x' WHERE id = 1; INSERT INTO folder VALUES (3, 'a')");
        workspace.sql("s2.db", NOTES + "; UPDATE note SET body = 'y' WHERE id = 1; INSERT INTO folder VALUES (3, 'b')");
        mergeTwice("s2.db " + BASE);
        assertRows(
                "SELECT title || body FROM note WHERE id = 1 UNION ALL SELECT name FROM folder WHERE id > 2",
                "'xy'",
                "'a'",
                "'b'");
    }

    @Test
    void undoTakesTheMergeBackAndADryRunWritesNothing() {
        copies(
                NOTES,
                "INSERT INTO note VALUES (4, 1, 'a', 'b')",
                "DELETE FROM folder WHERE id = 2; UPDATE note SET body = 'c'; INSERT INTO note VALUES (4, 1, 'd', 'e')");
        List<String> before = workspace.dump();
        refused(0, BASE + "--dry-run").hasJson("{'inserted': 1, 'updated': 2, 'deleted': 2}");
        merge(BASE + "--undo u.jsonl").exits(0).prints("deleted");
        workspace.run("apply t.db u.jsonl").exits(0);
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void refusesWhatCannotGoWithABase() {
        copies("CREATE TABLE t(k TEXT PRIMARY KEY, v); INSERT INTO t VALUES (NULL, 1)", "", "UPDATE t SET v = 2");
        List<String> before = workspace.dump();
        merge(BASE).exits(2).warns("primary key holds NULL");
        merge("--prefer source").exits(2).warns("--prefer needs --base");
        merge(BASE + "--if-newer v").exits(2).warns("--base cannot go with --if-newer");
        merge(BASE + "--if-exists skip").exits(2).warns("--base cannot go with --if-exists");
        merge("--base t.db").exits(2).warns("is the database itself");
        merge("--base gone.db").warns("gone.db");
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void stopsWhereBothSidesHaveAddedOnePageWithoutAUniqueKey() {
        copies(
                """
                CREATE TABLE page(id INTEGER PRIMARY KEY, url TEXT, seen); CREATE INDEX page_url ON page(url);
                INSERT INTO page VALUES (1, 'https://a.example', 'May')""",
                "INSERT INTO page VALUES (2, 'https://b.example', 'June'), (9, 'https://d.example', 'June')",
                "INSERT INTO page VALUES (2, 'https://c.example', 'July'), (3, 'https://b.example', 'July')");

        refused(2, BASE).warns("--key page=url");
        mergeTwice(BASE + "--key page=url --prefer source");
        assertRows("SELECT seen FROM page ORDER BY url", "'May'", "'July'", "'July'", "'June'");
    }

    @Test
    void namesTheListToWhichBothSidesHaveAppended() {
        copies("""
                CREATE TABLE list(id INTEGER PRIMARY KEY); INSERT INTO list VALUES (1);
                CREATE TABLE entry(list_id INT REFERENCES list, position INT, song, PRIMARY KEY (list_id, position));
                INSERT INTO entry VALUES (1, 0, 'a')""", "INSERT INTO entry VALUES (1, 1, 'b')", "INSERT INTO entry VALUES (1, 1, 'c')");

        refused(1, BASE).prints("both-changed").prints("--list entry.position");
        merge(BASE + "--prefer source --dry-run").exits(0).warns("--list entry.position");
        mergeTwice(BASE + "--list entry.position");
        assertRows("SELECT position, song FROM entry ORDER BY 1", "0|'a'", "1|'b'", "2|'c'");
    }

    @Test
    void advisesNoOptionThatCannotGoWithABase() {
        copies(
                "CREATE TABLE doc(id INTEGER PRIMARY KEY, modified INT); INSERT INTO doc VALUES (1, 100)",
                "UPDATE doc SET modified = 300",
                "UPDATE doc SET modified = 200");

        mergeTwice(BASE + "--prefer source").isSilent();
        assertRows("SELECT modified FROM doc", "200");
    }
}
