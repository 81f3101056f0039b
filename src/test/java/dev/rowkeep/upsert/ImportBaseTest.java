package dev.rowkeep.upsert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A table is sent out, edited there and here, and imported again with what was sent as the base. */
class ImportBaseTest extends CommandLineTest {
    private static final String SENT = "id,zip,town\n1,00420,Ash\n2,55100,Birch\n3,70000,Cedar\n";

    @BeforeEach
    void sendTable() {
        workspace.sql("""
                        CREATE TABLE t(id INTEGER PRIMARY KEY, zip TEXT, town TEXT);
                        INSERT INTO t VALUES (1, '00420', 'Ash'), (2, '55100', 'Birch'), (3, '70000', 'Cedar')""").file("sent.csv", SENT);
    }

    @Test
    void writesOnlyTheCellsThatDifferFromTheBase() {
        workspace
                .sql("UPDATE t SET town = 'Elm' WHERE id < 3")
                .file("back.csv", SENT.replace("00420", "00421") + "4,1,Fir\n");
        importTwice("").hasJson("{'inserted': 1, 'updated': 1, 'unchanged': 2}");
        assertRows("1|'00421'|'Elm'", "2|'55100'|'Elm'", "3|'70000'|'Cedar'", "4|'1'|'Fir'");
    }

    @Test
    void showsAllThreeValuesOfACellThatBothChanged() {
        workspace.sql("UPDATE t SET town = 'Elm' WHERE id = 2").file("back.csv", SENT.replace("Birch", "Fir"));
        refused(1, "--format json").hasJson("""
                {'rows': [{'line': 3, 'reason': 'both-changed',
                  'cells': [{'column': 'town', 'base': 'Birch', 'stored': 'Elm', 'source': 'Fir'}]}]}""");
        refused(1, "").prints("line 3: both-changed", "'Birch' in the base", "'Elm' in", "'Fir' in", "--prefer");
    }

    @Test
    void sameEditOnBothSidesIsNoConflict() {
        workspace.sql("UPDATE t SET town = 'Elm' WHERE id = 2").file("back.csv", SENT.replace("Birch", "Elm"));
        importTwice("").hasJson("{'unchanged': 3}");
    }

    @ParameterizedTest
    @CsvSource({"stored, Elm", "source, Fir"})
    void preferSettlesTheContestedCellAlone(String side, String town) {
        workspace.sql("UPDATE t SET town = 'Elm' WHERE id = 2").file("back.csv", SENT.replace("55100,Birch", "9,Fir"));
        run("--prefer " + side).exits(0).prints("--prefer " + side + " settled 1 row");
        assertRows("1|'00420'|'Ash'", "2|'9'|'" + town + "'", "3|'70000'|'Cedar'");
    }

    @Test
    void rowDeletedHereDoesNotComeBack() {
        workspace.sql("DELETE FROM t WHERE id = 2").file("back.csv", SENT);
        importTwice("--prefer source").hasJson("{'inserted': 0, 'skipped': 1}");
        assertRows("1|'00420'|'Ash'", "3|'70000'|'Cedar'");
    }

    @Test
    void editOfRowDeletedHereIsAConflict() {
        workspace.sql("DELETE FROM t WHERE id = 2").file("back.csv", SENT.replace("Birch", "Fir"));
        refused(1, "").prints("both-changed", "the database has deleted the row");
        importTwice("--prefer stored").hasJson("{'inserted': 0, 'skipped': 1}");
        importTwice("--prefer source").hasJson("{'inserted': 1}");
        assertRows("1|'00420'|'Ash'", "2|'55100'|'Fir'", "3|'70000'|'Cedar'");
    }

    @Test
    void twoNewRowsWithOneKeyAreNeverMixed() {
        workspace.sql("INSERT INTO t VALUES (4, NULL, 'Elm')").file("back.csv", SENT + "4,1,\n");
        refused(1, "").prints("both sides have added a row with this key");
        importTwice("--prefer stored").hasJson("{'updated': 0}");
        importTwice("--prefer source");
        assertThat(workspace.rows("SELECT * FROM t WHERE id = 4")).containsExactly("4|'1'|NULL");
    }

    @Test
    void deletesOnlyRowsThatTheBaseHas() {
        workspace.sql("INSERT INTO t VALUES (4, '1', 'Elm')").file("back.csv", SENT.replace("2,55100,Birch\n", ""));
        importTwice("--delete-missing").hasJson("{'deleted': 1}");
        assertRows("1|'00420'|'Ash'", "3|'70000'|'Cedar'", "4|'1'|'Elm'");
    }

    @Test
    void deletionOfRowEditedHereIsAConflict() {
        workspace.sql("UPDATE t SET town = 'Elm' WHERE id = 2").file("back.csv", "id,zip,town\n1,00420,Ash\n");
        refused(1, "--delete-missing").prints("the source has deleted the row", "'Elm' in the database");
        refused(3, "--delete-missing --on-conflict skip").prints("deleted nothing");
        importTwice("--delete-missing --prefer stored").hasJson("{'deleted': 1, 'skipped': 1}");
        assertRows("1|'00420'|'Ash'", "2|'55100'|'Elm'");
        importTwice("--delete-missing --prefer source").hasJson("{'deleted': 1}");
        assertRows("1|'00420'|'Ash'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"xlsx", "csv", "json", "jsonl"})
    void takesAnExportInAnyFormatAsTheBase(String format) {
        workspace.run("export t.db out." + format + " t").exits(0);
        workspace.sql("UPDATE t SET town = NULL WHERE id = 1").file("back.csv", SENT.replace("00420", "00421"));
        workspace.run("import t.db t back.csv --base out." + format).exits(0);
        assertRows("1|'00421'|NULL", "2|'55100'|'Birch'", "3|'70000'|'Cedar'");
    }

    @Test
    void columnThatWasNotSentOverwritesNoValue() {
        workspace
                .sql("UPDATE t SET town = NULL WHERE id = 1")
                .file("sent.csv", "id\n1\n2\n")
                .file("back.csv", "id,town\n1,Elm\n2,Fir\n");
        run("--on-conflict skip").exits(3).prints("line 3: both-changed");
        assertRows("1|'00420'|'Elm'", "2|'55100'|'Birch'", "3|'70000'|'Cedar'");
    }

    @Test
    void staysRightPastTheRowsAfterWhichTheTableIsCached() {
        workspace.sql("""
                WITH RECURSIVE n(i) AS (SELECT 4 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
                INSERT INTO t SELECT i, 'z' || i, 'old' FROM n""");
        workspace.run("export t.db sent.csv t --overwrite").exits(0);
        workspace
                .sql("UPDATE t SET town = 'here' WHERE id % 2 = 0")
                .file("back.csv", workspace.read("sent.csv").replaceAll(",z(?!ip)", ",y"));
        importTwice("").hasJson("{'updated': 2997}");
        assertThat(workspace.rows("SELECT count(*) FROM t WHERE town = 'here' AND zip GLOB 'y*'"))
                .containsExactly("1499");
    }

    @Test
    void doesNotRevertWhatATriggerChangesDuringTheRun() {
        workspace
                .sql(
                        "CREATE TRIGGER spread AFTER UPDATE OF zip ON t BEGIN UPDATE t SET town = 'Moved' WHERE id = 3; END")
                .file("back.csv", SENT.replace("00420", "00421"));
        importTwice("");
        assertRows("1|'00421'|'Ash'", "2|'55100'|'Birch'", "3|'70000'|'Moved'");
    }

    @Test
    void comparesLookedUpParents() {
        workspace.sql("""
                        CREATE TABLE p(id INTEGER PRIMARY KEY, name TEXT UNIQUE); INSERT INTO p VALUES (1, 'a'), (2, 'b');
                        CREATE TABLE c(k TEXT PRIMARY KEY, p_id REFERENCES p) WITHOUT ROWID; INSERT INTO c VALUES ('x', 2), ('y', 1)""").file("sent.csv", "k,p_id\nx,a\ny,a\n").file("back.csv", "k,p_id\nx,a\ny,b\n");
        workspace
                .run("import t.db c back.csv --base sent.csv --lookup p_id=p.name")
                .exits(0);
        assertThat(workspace.rows("SELECT * FROM c")).containsExactly("'x'|2", "'y'|2");
    }

    @Test
    void touchedColumnGoesAlongWithAnEdit() {
        workspace.sql("ALTER TABLE t ADD editor DEFAULT 'me'").file("back.csv", SENT.replace("Birch", "Fir"));
        importTwice("--set editor=ann --touch editor");
        assertThat(workspace.rows("SELECT editor FROM t")).containsExactly("'me'", "'ann'", "'me'");
    }

    @Test
    void pairsTheRowsOfATableWithoutAKeyByRowid() {
        workspace
                .sql("CREATE TABLE k(a, b INT); INSERT INTO k VALUES ('x', 1), ('y', 2)")
                .run("export t.db k.csv k")
                .exits(0);
        workspace
                .sql("UPDATE k SET a = 'Y' WHERE b = 2")
                .file("back.csv", workspace.read("k.csv").replace("y,2", "y,9"));
        workspace.run("import t.db k back.csv --base k.csv").exits(0);
        assertThat(workspace.rows("SELECT * FROM k")).containsExactly("'x'|1", "'Y'|9");
    }

    @Test
    void worksAsALineOfABatch() {
        workspace
                .sql("UPDATE t SET town = 'Elm' WHERE id = 1; INSERT INTO t VALUES (4, '1', 'Fir')")
                .file("back.csv", "id,zip,town\n1,7,Ash\n2,55100,Birch\n")
                .file("job.txt", "import t back.csv --base sent.csv --delete-missing\n");
        workspace.run("batch t.db job.txt").exits(0);
        assertRows("1|'7'|'Elm'", "2|'55100'|'Birch'", "4|'1'|'Fir'");
    }

    @Test
    void rejectsNeverOverwriteTheBase() {
        workspace.file("back.csv", SENT);
        refused(2, "--rejects sent.csv").warns("sent.csv");
        assertThat(workspace.read("sent.csv")).isEqualTo(SENT);
    }

    @Test
    void undoTakesTheImportBack() {
        workspace.file("back.csv", "id,zip,town\n1,7,Ash\n3,70000,Cedar\n5,5,Elm\n");
        List<String> before = workspace.dump();
        refused(0, "--delete-missing --dry-run");
        run("--delete-missing --undo u.jsonl").exits(0);
        workspace.run("apply t.db u.jsonl").exits(0);
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void refusesABaseThatCannotServe() {
        workspace.file("back.csv", SENT.replace("Ash", "Elm"));
        refused(2, "--if-exists replace").warns("--base cannot go with --if-exists replace");
        refused(2, "--duplicates each").warns("--base cannot go with --duplicates each");
        workspace.run("import t.db t back.csv --prefer source").exits(2).warns("--prefer needs --base");
        workspace.run("import t.db t back.csv --base gone.csv").exits(4).warns("gone.csv");
        workspace.file("sent.csv", SENT + ",1,Elm\n");
        refused(4, "--append").warns("the base sent.csv, line 5");
        workspace.file("sent.csv", SENT + "4,1,Elm,x\n5,1,Fir\n");
        refused(4, "").warns("the base sent.csv, line 5");
    }

    private Result run(String options) {
        return workspace.run("import t.db t back.csv --base sent.csv " + options);
    }

    private Result importTwice(String options) {
        Result first = run("--format json " + options).exits(0);
        List<String> after = workspace.dump();
        run("--format json " + options).exits(0).hasJson("{'inserted': 0, 'updated': 0, 'deleted': 0}");
        assertThat(workspace.dump()).isEqualTo(after);
        return first;
    }

    private Result refused(int status, String options) {
        List<String> before = workspace.dump();
        Result result = run(options).exits(status);
        assertThat(workspace.dump()).isEqualTo(before);
        return result;
    }

    private void assertRows(String... rows) {
        assertThat(workspace.rows("SELECT * FROM t")).containsExactly(rows);
    }
}
