package dev.rowkeep.merge;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which tables are merged, what triggers change, and what is committed. */
class MergeSchemaTest extends MergeTestCase {
    @Test
    void createsTheFileFromSeveralSourcesAndChangesNone() {
        music(MUSIC + "; CREATE INDEX by_title ON album(title); CREATE VIEW v AS SELECT 1; PRAGMA user_version = 3");
        List<String> source = workspace.dump("s.db");

        workspace.run("merge all.db t.db s.db").exits(5);
        workspace.run("merge all.db t.db s.db --create --dry-run").exits(0);
        assertThat(workspace.path("all.db")).doesNotExist();
        workspace
                .run("merge all.db t.db s.db --create")
                .exits(0)
                .prints("New tables: artist, album.")
                .warns("not the view v");

        assertThat(workspace.rows("all.db", "SELECT * FROM album INDEXED BY by_title"))
                .containsExactly("2|2|'Dawn'", "3|1|'Salt'", "1|1|'Tide'");
        assertThat(workspace.rows("all.db", "PRAGMA user_version")).containsExactly("3");
        assertThat(workspace.dump("s.db")).isEqualTo(source);
    }

    @Test
    void warnsOfWhatOnlyTheSourceHasAndPassesOverInternalTables() {
        databases(
                "CREATE TABLE android_metadata(locale); CREATE TABLE room_master_table(id INTEGER PRIMARY KEY, identity_hash); CREATE TABLE t(v)",
                "INSERT INTO android_metadata VALUES ('en_US')",
                "INSERT INTO android_metadata VALUES ('sv'); INSERT INTO room_master_table VALUES (42, 'x'); CREATE TABLE extra(v); PRAGMA user_version = 2; ANALYZE");

        refused(0, "")
                .warns("extra is left out", "--create", "user_version is 0 in t.db and 2 in s.db")
                .hasJson("{'tables': [{'name': 't'}]}");
        refused(2, "--table extra").warns("--create");
        refused(2, "--table android_metadata");
    }

    @Test
    void fillsAnAddedColumnWithoutDoublingRowsThatHaveNoKey() {
        workspace
                .sql("CREATE TABLE t(id INTEGER PRIMARY KEY, v); INSERT INTO t VALUES (1, 'a')")
                .sql(
                        "s.db",
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, v, more TEXT); INSERT INTO t VALUES (5, 'a', 'x')");

        refused(2, "").warns("more", "--extra-columns");
        refused(0, "--extra-columns ignore");
        mergeTwice("--extra-columns add");
        assertRows("SELECT * FROM t", "1|'a'|'x'");
    }

    @Test
    void takesTheQuotedTypeOfAnAddedColumnForATypeAlone() {
        workspace
                .sql("CREATE TABLE t(k TEXT PRIMARY KEY); INSERT INTO t VALUES ('a')")
                .sql("s.db", """
                CREATE TABLE t(k TEXT PRIMARY KEY, a "INT DEFAULT 5", b [order], c DECIMAL(5, 2) NOT NULL, d DEFAULT 1)""");

        mergeTwice("--extra-columns add");

        assertRows("SELECT * FROM t", "'a'|NULL|NULL|NULL|NULL");
        assertRows(
                "SELECT type FROM pragma_table_info('t') WHERE cid",
                "'INT DEFAULT 5'",
                "'order'",
                "'DECIMAL(5, 2)'",
                "''");
    }

    @Test
    void leavesATableThatATriggerFillsToTheTrigger() {
        databases("""
                CREATE TABLE film(id INTEGER PRIMARY KEY, title UNIQUE); CREATE TABLE log(what);
                CREATE TRIGGER logged AFTER INSERT ON film BEGIN INSERT INTO log VALUES (new.title); END""", "", "INSERT INTO film VALUES (1, 'Tide'); INSERT INTO log VALUES ('by hand')");

        json("--skip-trigger logged --dry-run").exits(0).hasJson("{'inserted': 3}");
        mergeTwice("").warns("log is left out", "--skip-trigger logged");
        assertRows("SELECT * FROM log", "'Tide'");
        mergeTwice("--table log");
        assertRows("SELECT * FROM log", "'Tide'", "'by hand'");
    }

    @Test
    void doesNotCompareAStampedColumnButStillATidiedOne() {
        databases(
                """
                CREATE TABLE t(id INTEGER PRIMARY KEY, name, stamp); CREATE TABLE k(name PRIMARY KEY, revision);
                CREATE TRIGGER a AFTER INSERT ON t BEGIN UPDATE t SET name = trim(name), stamp = random() WHERE id = new.id; END;
                CREATE TRIGGER b AFTER UPDATE ON k BEGIN UPDATE k SET revision = revision + 1 WHERE name = new.name; END""",
                "INSERT INTO t(name) VALUES ('a'); INSERT INTO k VALUES ('a', 1)",
                "INSERT INTO t(name) VALUES ('b'), ('a'); INSERT INTO k VALUES ('a', 7)");

        mergeTwice("").hasJson("{'inserted': 1, 'updated': 0, 'unchanged': 2}").warns("t.stamp is not compared");
        assertRows("SELECT name FROM t", "'a'", "'b'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "CREATE TRIGGER g AFTER INSERT ON note BEGIN INSERT INTO search(rowid, body) VALUES (new.id, new.body); END"
            })
    void keepsAFullTextIndexTrueToItsTable(String trigger) {
        String rebuild = "; INSERT INTO search(search) VALUES ('rebuild')";
        databases(
                "CREATE TABLE note(id INTEGER PRIMARY KEY, body); CREATE VIRTUAL TABLE search USING fts5(body, content = note, content_rowid = id);"
                        + trigger,
                "INSERT INTO note VALUES (1, 'tide')" + rebuild,
                "INSERT INTO note VALUES (1, 'moss')" + rebuild);

        assertThat(merge("").exits(0).out().contains("Rebuilt")).isEqualTo(trigger.isEmpty());
        assertRows("SELECT rowid FROM search('moss')", "2");
        workspace.sql("INSERT INTO search(search, rank) VALUES ('integrity-check', 1)");
        workspace.run("merge new.db t.db --create").exits(0);
        assertThat(workspace.rows("new.db", "SELECT rowid FROM search('moss')")).containsExactly("2");
    }

    @Test
    void mergesVirtualTablesThatKeepTheirOwnRows() {
        databases(
                """
                CREATE TABLE place(id INTEGER PRIMARY KEY, name UNIQUE); CREATE VIRTUAL TABLE words USING fts5(body);
                CREATE VIRTUAL TABLE box USING rtree(id, low, high); CREATE VIRTUAL TABLE terms USING fts5vocab(words, row)""",
                "INSERT INTO place VALUES (1, 'a'); INSERT INTO box VALUES (1, 0, 1); INSERT INTO words VALUES ('tide')",
                "INSERT INTO place VALUES (1, 'b'); INSERT INTO box VALUES (1, 0.1, 5); INSERT INTO words VALUES ('moss'), ('tide')");

        merge("--dry-run").exits(0).warns("--reference box.id=TABLE", "--reference words.rowid=TABLE");
        mergeTwice("--reference box.id=place");
        assertRows("SELECT name, high FROM place JOIN box USING (id)", "'a'|1.0", "'b'|5.0");
        assertRows("SELECT rowid, body FROM words", "1|'tide'", "2|'moss'");
    }

    @Test
    void commitsTheRowsBeforeTheFirstConflictOnRequest() {
        music(MUSIC);

        merge("--if-exists fail --on-conflict stop").exits(3).prints("Committed the rows before the first conflict");
        assertRows("SELECT name FROM artist ORDER BY id", "'Oru'", "'Mira'");
        assertRows("SELECT title FROM album", "'Tide'");
    }

    @Test
    void writesNothingOnceATriggerHasEndedTheTransaction() {
        music(MUSIC);
        workspace.sql(
                "CREATE TRIGGER no BEFORE INSERT ON album WHEN new.title = 'Dawn' BEGIN SELECT RAISE(ROLLBACK, 'never'); END");

        refused(1, "--on-conflict skip")
                .hasJson("{'committed': false, 'rows': [{'table': 'album', 'reason': 'trigger'}]}");
    }

    @Test
    void canBeTakenBack() {
        music(MUSIC + "; CREATE TABLE couple(id INTEGER PRIMARY KEY, name UNIQUE, other REFERENCES couple)");
        workspace.sql("s.db", "INSERT INTO couple VALUES (1, 'a', 2), (2, 'b', 1)");
        List<String> before = workspace.dump();

        merge("--undo undo.jsonl").exits(0);
        assertThat(workspace.dump()).isNotEqualTo(before);
        workspace.run("apply t.db undo.jsonl").exits(0);
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void mergesMoreRowsThanItReadsAtOnce() {
        String fill = """
                WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2500) INSERT INTO artist SELECT i, 'a' || (%d - i), 0 FROM n;
                INSERT INTO album SELECT id, id, name FROM artist""";
        databases(MUSIC, fill.formatted(3000), fill.formatted(4000));

        mergeTwice("").hasJson("{'inserted': 2000, 'unchanged': 3000}");
        assertRows("SELECT count(*) FROM album JOIN artist a ON a.id = artist_id AND name = title", "3500");
    }

    @Test
    void mergesAsManyColumnsAsSqliteAllows() {
        databases(
                IntStream.range(1, 2000)
                        .mapToObj(i -> "c" + i)
                        .collect(joining(", ", "CREATE TABLE t(id INTEGER PRIMARY KEY, ", ")")),
                "INSERT INTO t(c1999) VALUES ('a')",
                "INSERT INTO t(c1999) VALUES ('b'), ('a')");

        merge("").exits(0);
        assertRows("SELECT id, c1999 FROM t", "1|'a'", "2|'b'");
    }
}
