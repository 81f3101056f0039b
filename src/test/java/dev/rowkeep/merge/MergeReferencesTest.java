package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** References follow their parents, and never land on another row. */
class MergeReferencesTest extends MergeTestCase {
    private static final String UNDECLARED = MUSIC.replace(" REFERENCES artist", "");
    private static final String COUPLES =
            "CREATE TABLE person(id INTEGER PRIMARY KEY, name TEXT, age CHECK (age >= 0), spouse INT NOT NULL REFERENCES person)";

    @Test
    void refusesAnOrphanThoughItsIdIsStored() {
        databases(MUSIC, "INSERT INTO artist VALUES (1, 'Oru', 0)", "INSERT INTO album VALUES (4, 1, 'Lost')");

        refused(1, "--pragma foreign_keys=off")
                .hasJson("{'rows': [{'table': 'album', 'source_rowid': 4, 'reason': 'foreign-key'}]}");
    }

    @Test
    void leavesOutTheChildrenOfAConflict() {
        music(MUSIC);

        json("--if-exists fail --on-conflict skip").exits(3).hasJson("""
                {'conflicts': 1, 'skipped': 2, 'rows': [{'reason': 'exists'}]}""");
        assertRows("SELECT * FROM album", "1|1|'Tide'", "2|2|'Dawn'");
    }

    @Test
    void matchesAParentThatIsNotMergedWithoutWritingIt() {
        music(MUSIC);

        json("--table album --on-conflict skip")
                .exits(3)
                .hasJson("{'rows': [{'source_rowid': 1, 'reason': 'foreign-key'}]}");
        assertRows("SELECT * FROM artist", "1|'Oru'|1970");
        assertRows("SELECT * FROM album", "1|1|'Tide'", "2|1|'Salt'");
    }

    @Test
    void translatesCompoundKeysEvenWhereHalfIsNull() {
        databases(
                """
                CREATE TABLE shop(id INTEGER PRIMARY KEY, name UNIQUE);
                CREATE TABLE till(shop REFERENCES shop, n, PRIMARY KEY (shop, n)) WITHOUT ROWID;
                CREATE TABLE sale(s, n, v, FOREIGN KEY (s, n) REFERENCES till)""",
                "INSERT INTO shop VALUES (1, 'a'); INSERT INTO till VALUES (1, 1)",
                "INSERT INTO shop VALUES (1, 'b'); INSERT INTO till VALUES (1, 1); INSERT INTO sale VALUES (1, 1, 'x'), (1, NULL, 'y')");

        mergeTwice("");
        assertRows("SELECT * FROM sale", "2|1|'x'", "2|NULL|'y'");
    }

    @Test
    void followsAParentWhoseCodeWasNotUpdatedAndKeepsItsOwnSpelling() {
        databases(
                "CREATE TABLE p(k TEXT PRIMARY KEY, code TEXT COLLATE NOCASE UNIQUE); CREATE TABLE c(code REFERENCES p(code))",
                "INSERT INTO p VALUES ('a', 'old'), ('z', 'new')",
                "INSERT INTO p VALUES ('a', 'new'), ('b', 'bee'); INSERT INTO c VALUES ('new'), ('BEE')");

        mergeTwice("--if-exists skip");
        assertRows("SELECT * FROM c", "'old'", "'BEE'");
    }

    @Test
    void numbersATreeInTheSourcesOrderThoughParentsComeLater() {
        databases(
                "CREATE TABLE folder(id INTEGER PRIMARY KEY, parent INT REFERENCES folder, name TEXT, UNIQUE (parent, name))",
                "INSERT INTO folder VALUES (1, 1, 'root')",
                "INSERT INTO folder VALUES (1, 2, 'tax'), (2, 3, 'docs'), (3, 3, 'root'), (4, 4, 'trash')");

        mergeTwice("");
        assertRows("SELECT * FROM folder", "1|1|'root'", "2|3|'tax'", "3|1|'docs'", "4|4|'trash'");
    }

    @Test
    void keepsTwinsInOrderThoughTheSecondHasTheEarlierChild() {
        databases(
                "CREATE TABLE node(id INTEGER PRIMARY KEY, parent REFERENCES node, v)",
                "INSERT INTO node VALUES (1, NULL, 'other')",
                "INSERT INTO node VALUES (1, 3, 'leaf'), (2, 4, 'twin'), (3, 4, 'twin'), (4, NULL, 'root')");

        assertThat(mergeTwice("").err()).doesNotContain("twin");
        merge("").warns("node has rows that differ only in their id");
        assertRows("SELECT id, parent FROM node", "1|NULL", "2|4", "3|5", "4|5", "5|NULL");
    }

    @Test
    void asksForAKeyForARing() {
        databases(
                COUPLES,
                "INSERT INTO person VALUES (1, 'Solo', 1, 1)",
                "INSERT INTO person VALUES (1, 'Ada', 1, 2), (2, 'Bo', 1, 1)");

        refused(2, "").warns("ring", "--key person=COLUMNS");
        mergeTwice("--key person=name");
        assertRows("SELECT id, spouse FROM person", "1|1", "2|3", "3|2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " DEFERRABLE INITIALLY DEFERRED"})
    void leavesOutTheWholeRingOfAConflict(String deferral) {
        String schema = COUPLES.replace("REFERENCES person", "REFERENCES person" + deferral);
        workspace
                .sql(schema + "; INSERT INTO person VALUES (1, 'Solo', 1, 1)")
                .sql("s.db", schema.replace(">= 0", "< 9") + """
                ; INSERT INTO person VALUES (1, 'Ada', 1, 2), (2, 'Bo', -1, 1), (3, 'Cy', 1, 4), (4, 'Di', 1, 3), (5, 'Ed', 1, 1)""");

        refused(1, "--key person=name --on-conflict stop");
        json("--key person=name --on-conflict skip").exits(3).hasJson("{'inserted': 2, 'conflicts': 3}");
        assertRows(
                "SELECT p.name, s.name FROM person p JOIN person s ON s.id = p.spouse ORDER BY 1",
                "'Cy'|'Di'",
                "'Di'|'Cy'",
                "'Solo'|'Solo'");
    }

    @Test
    void mergesTablesThatReferToEachOther() {
        databases(
                """
                CREATE TABLE store(id INTEGER PRIMARY KEY, manager NOT NULL REFERENCES staff, town);
                CREATE TABLE staff(id INTEGER PRIMARY KEY, store NOT NULL REFERENCES store, name UNIQUE)""",
                "INSERT INTO store VALUES (1, 1, 'Leeds'); INSERT INTO staff VALUES (1, 1, 'Ada')",
                "INSERT INTO store VALUES (1, 1, 'York'), (2, 2, 'Leeds'); INSERT INTO staff VALUES (1, 1, 'Bo'), (2, 2, 'Ada'), (3, 2, 'Cy')");

        mergeTwice("");
        assertRows("SELECT * FROM store", "1|1|'Leeds'", "2|2|'York'");
        assertRows("SELECT * FROM staff", "1|1|'Ada'", "2|2|'Bo'", "3|1|'Cy'");
    }

    @ParameterizedTest
    @CsvSource({
        "artist, artist_id",
        "artist, artistId",
        "Artists, ARTISTID",
        "categories, category_id",
        "artist, id_artist",
        "artist, guest_artist_id",
        "app_artist, artist_id",
        "ZARTIST, ZARTIST",
        "record_label, recordLabelId"
    })
    void stopsAtAColumnThatIsNamedAfterATableWhoseIdsChange(String table, String column) {
        music(UNDECLARED);
        String rename =
                "ALTER TABLE artist RENAME TO x; ALTER TABLE x RENAME TO %s; ALTER TABLE album RENAME artist_id TO %s"
                        .formatted(table, column);
        databases(rename, "", "");

        refused(2, "").warns("--reference album." + column + "=" + table);
        refused(2, "--table album");
    }

    @Test
    void stopsAtAPrimaryKeyThatIsNamedAfterAnotherTable() {
        databases(
                "CREATE TABLE film(film_id INTEGER PRIMARY KEY, title); CREATE TABLE film_text(film_id INTEGER PRIMARY KEY, body)",
                "INSERT INTO film VALUES (1, 'Tide')",
                "INSERT INTO film VALUES (1, 'Moss'); INSERT INTO film_text VALUES (1, 'of moss')");

        refused(2, "").warns("--reference film_text.film_id=film");
        mergeTwice("--reference film_text.film_id=film");
        assertRows("SELECT * FROM film_text", "2|'of moss'");
    }

    @Test
    void findsAForeignKeyThatARingBreaksThoughItIsNotTranslated() {
        databases(
                "CREATE TABLE town(id INTEGER PRIMARY KEY); CREATE TABLE p(id INTEGER PRIMARY KEY, name UNIQUE, other REFERENCES p, home REFERENCES town)",
                "",
                "INSERT INTO p VALUES (1, 'a', 2, NULL), (2, 'b', 1, 9), (3, 'c', 4, NULL), (4, 'd', 3, NULL)");

        json("--reference p.home=none --on-conflict skip").exits(3).hasJson("{'inserted': 2, 'conflicts': 2}");
        assertRows("SELECT name FROM p ORDER BY id", "'c'", "'d'");
    }

    @Test
    void leavesNoIndexBehindAfterManyRings() {
        databases(COUPLES, "INSERT INTO person VALUES (1, 'Solo', 1, 1)", """
                WITH n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 99)
                INSERT INTO person SELECT i, i, i, 99 - i FROM n""");

        mergeTwice("--key person=name");
        assertRows("SELECT count(*) FROM person p JOIN person s ON s.id = p.spouse AND s.age + p.age = 99", "100");
        assertRows("SELECT name FROM sqlite_master", "'person'");
    }

    @ParameterizedTest
    @CsvSource({"TEXT, text", "REAL, real"})
    void noticesAndTranslatesIdsThatAreNotStoredAsIntegers(String type, String storageClass) {
        music(UNDECLARED.replace("artist_id INT", "artist_id " + type));

        refused(2, "").warns("--reference album.artist_id=artist");
        mergeTwice("--reference album.artist_id=artist");
        assertRows(
                "SELECT artist_id = 2, typeof(artist_id) FROM album WHERE title = 'Dawn'", "1|'" + storageClass + "'");
    }

    @Test
    void takesAnyNameAsText() {
        databases(
                """
                CREATE TABLE "a.b c"(id INTEGER PRIMARY KEY, "n,1", position); CREATE TABLE "x""y"(state, "a.b" INT, hash)""",
                "INSERT INTO [a.b c] VALUES (1, 'ours', 0)",
                "INSERT INTO [a.b c] VALUES (1, 'theirs', 0); INSERT INTO [x\"y] VALUES (0, 1, 0)");

        mergeTwice("--reference 'x\"y.a.b=a.b c' --key 'a.b c=n,1'");
        assertRows("SELECT * FROM [x\"y]", "0|2|0");
    }

    @Test
    void takesTheUsersWordForAReference() {
        music(UNDECLARED);

        json("--reference album.artist_id=none --dry-run").exits(0).hasJson("{'inserted': 4}");
        mergeTwice("--reference album.artist_id=artist");
        assertRows("SELECT * FROM album", "1|1|'Tide'", "2|2|'Dawn'", "3|1|'Salt'");
    }

    @Test
    void onlyWarnsOfOtherColumnsNamedLikeIds() {
        databases(
                "CREATE TABLE tag(id INTEGER PRIMARY KEY, name UNIQUE); CREATE TABLE t(k TEXT PRIMARY KEY, tag_id INT, parent_id INT, paid INT)",
                "INSERT INTO tag VALUES (1, 'a')",
                "INSERT INTO tag VALUES (1, 'a'), (2, 'b'); INSERT INTO t VALUES ('x', 2, 1, 1)");

        assertThat(merge("").exits(0).err()).contains("t.parent_id").doesNotContain("paid", "tag_id");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --key name                                | --key album=artist_id,title
            --key artst=name                          | Did you mean artist
            --key artist=nam                          | Did you mean name
            --table albm                              | Did you mean album
            --reference artist_id=artist              | names no column
            --reference album.artist=artist           | has no column artist
            --reference album.artist_id=artst         | Did you mean artist
            --reference album.artist_id=artist.nam    | Did you mean name
            t.db                                      | the database itself
            """)
    void refusesANameThatItDoesNotKnow(String options, String message) {
        music(MUSIC);

        refused(2, options).warns(message);
    }

    @Test
    void leavesNoIndexBehindAfterChangingManyReferencedKeys() {
        String numbers =
                "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100) INSERT INTO item SELECT 'u' || i, ";
        databases(
                "CREATE TABLE item(uuid TEXT PRIMARY KEY, code TEXT UNIQUE); CREATE TABLE line(code TEXT REFERENCES item(code) ON UPDATE CASCADE)",
                numbers + "'old' || i FROM n; INSERT INTO line SELECT code FROM item",
                numbers + "'new' || i FROM n");

        json("").exits(0).hasJson("{'updated': 100}");

        assertRows("SELECT count(*) FROM line WHERE code LIKE 'new%'", "100");
        assertRows("SELECT name FROM sqlite_master WHERE tbl_name = 'line'", "'line'");
    }
}
