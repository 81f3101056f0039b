package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a merge notices in a schema that declares neither references nor keys, and what {@code --plan} makes of it. */
class MergeQuestionsTest extends MergeTestCase {
    /** Gives the source 200 pages, all of whose ids change, and 60 rows in which a column has the expression of i. */
    private void pagesAnd(String table, String column, String expression) {
        databases(
                "CREATE TABLE %s(id INTEGER PRIMARY KEY, k UNIQUE); CREATE TABLE mark(k TEXT PRIMARY KEY, %s INT)"
                        .formatted(table, column),
                "INSERT INTO " + table + " VALUES (1, 'ours')",
                """
                WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 200) INSERT INTO %1$s SELECT i, i FROM n;
                INSERT INTO mark SELECT i, %2$s FROM (SELECT id AS i FROM %1$s LIMIT 60)""".formatted(table, expression));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            urls              | url        | 3
            moz_historyvisits | from_visit | i % 2
            TripPhoto         | photo      | 1
            notes             | nid        | 7
            pages             | fk         | i
            pages             | owner_id   | 5
            pages             | created_by | 5
            pages             | target     | 1 + i * 37 % 200
            """)
    void stopsAtAReferenceThatItsNameOrItsValuesGiveAway(String table, String column, String expression) {
        pagesAnd(table, column, expression);

        refused(2, "").warns("mark." + column, table, "--plan");
        merge("--plan").exits(0).prints("--reference mark." + column + "=" + table);
        mergeTwice("--reference mark." + column + "=" + table);
        assertThat(workspace.rows(
                        "SELECT p.k FROM mark m LEFT JOIN %s p ON p.id = m.%s ORDER BY m.k".formatted(table, column)))
                .isEqualTo(workspace.rows("s.db", "SELECT nullif(" + column + ", 0) FROM mark ORDER BY k"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pages     | stars        | 1 + i % 5
            pages     | seen         | i % 2
            pages     | tries        | i % 17
            pages     | length       | 1 + i * 37 % 200
            pages     | position     | 1 + i * 37 % 200
            pages     | unread_pages | 1 + i % 4
            pages     | has_page     | i % 2
            favorites | favorite     | i % 2
            pages     | service_id   | i % 3
            pages     | page_id      | -(i % 2)
            pages     | fk           | 5000 + i
            """)
    void goesOnAtACountAFlagOrACode(String table, String column, String expression) {
        pagesAnd(table, column, expression);

        mergeTwice("");
        assertThat(workspace.rows("SELECT * FROM mark")).isEqualTo(workspace.rows("s.db", "SELECT * FROM mark"));
    }

    @ParameterizedTest
    @CsvSource({"folders, folder, 2", "movie_ratings, rating, 0"})
    void asksAboutAColumnThatIsNamedAfterItsOwnTableOnlyByItsWholeName(String table, String column, int status) {
        databases(
                "CREATE TABLE %s(id INTEGER PRIMARY KEY, k UNIQUE, %s INT)".formatted(table, column),
                "INSERT INTO " + table + " VALUES (1, 'a', NULL)",
                "INSERT INTO " + table + " VALUES (1, 'b', 2), (2, 'c', 2)");

        assertThat(merge("--plan").exits(0).out()).doesNotContain("\n--reference");
        merge("").exits(status);
    }

    @Test
    void noticesValuesThatAvoidTheGapsAmongTheIds() {
        pagesAnd("pages", "target", "10 * (1 + i % 5)");
        workspace.sql("s.db", "DELETE FROM pages WHERE id % 10");

        refused(2, "").warns("--reference mark.target=pages");
    }

    @ParameterizedTest
    @ValueSource(strings = {"(id INTEGER PRIMARY KEY, v)", "(id INT, v, step DEFAULT 0, PRIMARY KEY (id, step))"})
    void stopsAtTheIdOfASideTable(String definition) {
        databases(
                "CREATE TABLE visits(id INTEGER PRIMARY KEY, k UNIQUE); CREATE TABLE visit_source" + definition,
                "INSERT INTO visits VALUES (1, 'a'); INSERT INTO visit_source(id, v) VALUES (1, 'of a')",
                "INSERT INTO visits VALUES (1, 'b'), (2, 'c'); INSERT INTO visit_source(id, v) VALUES (2, 'of c')");

        refused(2, "--on-conflict skip").warns("--reference visit_source.id=visits");
        mergeTwice("--reference visit_source.id=visits");
        assertRows("SELECT k, v FROM visit_source JOIN visits USING (id)", "'a'|'of a'", "'c'|'of c'");
    }

    @Test
    void takesTheIdOfATableWithItsOwnReferenceForACounter() {
        databases(
                "CREATE TABLE orders(id INTEGER PRIMARY KEY, k UNIQUE); CREATE TABLE order_item(id INTEGER PRIMARY KEY, order_id REFERENCES orders, rating INT)",
                "INSERT INTO orders VALUES (1, 'a')",
                "INSERT INTO orders VALUES (1, 'b'); INSERT INTO order_item VALUES (1, 1, 1)");

        mergeTwice("");
        assertRows("SELECT * FROM order_item", "1|2|1");
    }

    @Test
    void stopsAtAColumnOfUuidsThatAKeyReplaces() {
        databases(
                "CREATE TABLE tag(uuid TEXT PRIMARY KEY, name); CREATE TABLE note(k PRIMARY KEY, label TEXT)",
                "INSERT INTO tag VALUES ('ours', 'home')",
                "INSERT INTO tag VALUES ('5f1c9a7e-02', 'home'); INSERT INTO note VALUES ('a', '5f1c9a7e-02')");

        refused(2, "--key tag=name").warns("--reference note.label=tag");
        mergeTwice("--key tag=name --reference note.label=tag");
        assertRows("SELECT label FROM note", "'ours'");
    }

    @Test
    void asksForEachKindOfAReferenceWhoseTableVaries() {
        databases(
                """
                CREATE TABLE posts(id INTEGER PRIMARY KEY, k UNIQUE); CREATE TABLE photos(id INTEGER PRIMARY KEY, k UNIQUE);
                CREATE TABLE likes(who, target_id INT, target_type TEXT)""",
                "INSERT INTO posts VALUES (1, 'a'); INSERT INTO photos VALUES (5, 'a')",
                "INSERT INTO posts VALUES (1, 'b'); INSERT INTO photos VALUES (1, 'b'); INSERT INTO likes VALUES ('x', 1, 'Post'), ('x', 1, 'Photo')");

        refused(2, "--reference likes.target_id=posts:target_type=Post")
                .warns("--reference likes.target_id=photos:target_type=Photo");
        workspace.file("plan", merge("--plan").exits(0).out());
        mergeTwice("--options plan");
        assertRows("SELECT target_id, target_type FROM likes", "2|'Post'", "6|'Photo'");
    }

    @Test
    void takesNoColumnOfASideTableForAReferenceToThatTable() {
        databases(
                "CREATE TABLE file(id INTEGER PRIMARY KEY, k UNIQUE); CREATE TABLE file_class(id INTEGER PRIMARY KEY REFERENCES file, class INT)",
                "INSERT INTO file VALUES (1, 'a')",
                "INSERT INTO file VALUES (1, 'b'); INSERT INTO file_class VALUES (1, 1)");

        mergeTwice("");
        assertRows("SELECT * FROM file_class", "2|1");
    }

    @Test
    void refusesTwoParentsForOneColumn() {
        music(MUSIC);

        refused(2, "--reference album.artist_id=artist --reference album.artist_id=none")
                .warns("two parents");
    }

    @Test
    void takesZeroForNoneOnlyWhereNothingSaysOtherwise() {
        String schema =
                "CREATE TABLE pic(id INTEGER PRIMARY KEY, k UNIQUE); CREATE TABLE box(k PRIMARY KEY, cover INT, lid INT REFERENCES pic)";
        databases(
                schema,
                "INSERT INTO pic VALUES (1, 'a')",
                "INSERT INTO pic VALUES (0, 'b'); INSERT INTO box VALUES ('x', 0, NULL), ('y', -1, NULL), ('z', NULL, -1)");

        json("--reference box.cover=pic --reference box.lid=pic --on-conflict skip")
                .exits(3)
                .hasJson("{'rows': [{'source_rowid': 3, 'reason': 'foreign-key'}]}");
        assertRows("SELECT k, cover FROM box", "'x'|2", "'y'|-1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {"0; 'linked'|1,'lost'|0", "null; 'linked'|1,'lost'|NULL", "skip; 'linked'|1"})
    void storesOrSkipsRowsWhoseParentIsGoneAndErasesNoLink(String choice, String rows) {
        databases(
                "CREATE TABLE pic(id INTEGER PRIMARY KEY, k UNIQUE); CREATE TABLE box(k PRIMARY KEY, pic_id INT)",
                "INSERT INTO pic VALUES (1, 'a'); INSERT INTO box VALUES ('linked', 1)",
                "INSERT INTO box VALUES ('linked', 1), ('lost', 1)");

        refused(1, "--reference box.pic_id=pic").prints("--orphans box.pic_id=null");
        merge("--plan --reference box.pic_id=pic")
                .prints("# --orphans box.pic_id=skip  # the source lacks the parent of 2 rows");
        mergeTwice("--reference box.pic_id=pic --orphans box.pic_id=" + choice);
        assertRows("SELECT * FROM box", rows.split(","));
    }

    @Test
    void stopsBeforeItDoublesARowWithAGuid() {
        databases(
                "CREATE TABLE note(id INTEGER PRIMARY KEY, guid TEXT, body)",
                "INSERT INTO note VALUES (1, 'g', 'old')",
                "INSERT INTO note VALUES (4, 'g', 'new')");

        refused(2, "").warns("--key note=guid");
        json("--key note=none --dry-run").exits(0).hasJson("{'inserted': 1}");
        mergeTwice("--key note=guid");
        assertRows("SELECT * FROM note", "1|'g'|'new'");
    }

    @Test
    void onlyWarnsWhereItDoublesAName() {
        databases(
                "CREATE TABLE site(id INTEGER PRIMARY KEY, name, habitat)",
                "INSERT INTO site VALUES (1, 'Pond', NULL)",
                "INSERT INTO site VALUES (2, 'Pond', 'lake')");

        merge("--plan").prints("# --key site=name");
        mergeTwice("").warns("--key site=name");
        assertRows("SELECT count(*) FROM site", "2");
    }

    @Test
    void printsAPlanWithTheGivenOptionsAndLeavesTheFileAlone() throws IOException {
        databases(
                MUSIC
                        + "; CREATE TABLE \"my marks\"(id INTEGER PRIMARY KEY, guid TEXT UNIQUE, fk INT, parent INT, edited INT)",
                "",
                """
                INSERT INTO artist VALUES (1, 'Oru', 0); INSERT INTO album VALUES (1, 1, 'Tide'), (3, 1, 'Salt');
                INSERT INTO "my marks" VALUES (1, 'a', NULL, 0, 0), (2, 'b', 3, 1, 0); ALTER TABLE artist ADD town""");
        byte[] before = Files.readAllBytes(workspace.path("t.db"));

        assertThat(merge("--plan --keep born --empty keep").exits(0).isSilent().out())
                .isEqualTo("""
                # Options for rowkeep merge. Check them, and pass this file with --options.
                # Where options are commented out, remove the # from the one that holds.
                --keep born
                --empty keep
                # --extra-columns add  # the source has more columns
                # --extra-columns ignore

                # artist: matched by name. New rows get the next ids.

                # album: matched by artist_id, title. New rows get the next ids.
                --reference album.artist_id=artist  # a foreign key

                # my marks: matched by guid. New rows get the next ids.
                # --reference 'my marks.fk=album'  # 1 of 1 value found
                # --reference 'my marks.fk=none'  # if it is no id of this file
                --reference 'my marks.parent=my marks'  # by name; 1 of 1 value found
                # --if-newer 'my marks.edited'  # the later edit wins, not the source's
                """);
        assertThat(workspace.path("t.db")).hasBinaryContent(before);
    }

    @Test
    void plansForANewFileWithoutMakingIt() {
        music(MUSIC.replace(" REFERENCES artist", ""));

        workspace.file(
                "plan",
                workspace.run("merge all.db t.db s.db --create --plan").exits(0).out());
        assertThat(workspace.path("all.db")).doesNotExist();
        workspace.run("merge all.db t.db s.db --options plan").exits(0);
        assertThat(workspace.rows("all.db", "SELECT name, title FROM album JOIN artist a ON a.id = artist_id"))
                .containsExactlyInAnyOrder("'Oru'|'Tide'", "'Mira'|'Dawn'", "'Oru'|'Salt'");
    }

    @Test
    void keepsACompoundForeignKeyThatNoOptionCouldName() {
        databases(
                """
                CREATE TABLE shop(id INTEGER PRIMARY KEY, name UNIQUE); CREATE TABLE till(shop REFERENCES shop, n, PRIMARY KEY (shop, n));
                CREATE TABLE sale(s, n, FOREIGN KEY (s, n) REFERENCES till)""",
                "INSERT INTO shop VALUES (1, 'a')",
                "INSERT INTO shop VALUES (1, 'b'); INSERT INTO till VALUES (1, 1); INSERT INTO sale VALUES (1, 1)");

        workspace.file("plan", json("--plan").exits(0).json().get("plan").asText());
        assertThat(workspace.read("plan"))
                .contains("follows its foreign key to till")
                .doesNotContain("--reference sale");
        mergeTwice("--options plan");
        assertRows("SELECT * FROM sale", "2|1");
    }

    @Test
    void takesUuidsWithoutDashesForKeys() {
        String rows = """
                CREATE TABLE search_text(id TEXT, body);
                CREATE TABLE sync_state(id INTEGER PRIMARY KEY, item_id TEXT, sent);
                INSERT INTO search_text SELECT printf('f%031x', value), 'old' FROM json_each('[1, 2, 3, 4, 5]');
                INSERT INTO sync_state SELECT NULL, id, 'no' FROM search_text""";
        databases(rows, "", "UPDATE search_text SET body = 'new' WHERE rowid = 2; UPDATE sync_state SET sent = 'yes'");

        refused(2, "").warns("--key search_text=id", "--key sync_state=item_id");
        mergeTwice("--key search_text=id --key sync_state=item_id").hasJson("{'inserted': 0, 'updated': 6}");
    }

    @Test
    void blamesNoLineOfAnOptionsFileForAnOpenQuestion() {
        music("""
                CREATE TABLE artist(id INTEGER PRIMARY KEY, name TEXT UNIQUE, born INT);
                CREATE TABLE album(id INTEGER PRIMARY KEY, artist_id INT, title TEXT)""");
        workspace.file("merge.options", "--key artist=name\n");

        assertThat(refused(2, "--options merge.options")
                        .warns("album.artist_id")
                        .err())
                .doesNotContain("line 1");
    }
}
