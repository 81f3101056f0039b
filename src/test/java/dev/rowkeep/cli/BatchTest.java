package dev.rowkeep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatchTest extends CommandLineTest {
    private static final String MIRROR = """
            # parents first
            import land lands.csv --delete-missing
            import town towns.csv \\
                --delete-missing
            """;

    @BeforeEach
    void createFiles() {
        createTables("");
        workspace.file("lands.csv", "code\nAA\nCC\n").file("towns.csv", "name,land\nAsh,AA\nBirch,CC\n");
    }

    @Test
    void mirrorsParentsAndChildrenInOnePass() {
        workspace.sql("INSERT INTO town VALUES ('Gone', 'BB')");

        batch(MIRROR, "--format json").exits(0).isSilent().hasJson("""
                {'committed': true, 'inserted': 1, 'deleted': 2, 'steps': [
                  {'line': 2, 'table': 'land', 'committed': true, 'inserted': 1, 'unchanged': 1, 'deleted': 1, 'rows': []},
                  {'line': 3, 'table': 'town', 'updated': 1, 'unchanged': 1, 'deleted': 1}]}""");

        assertRows("SELECT rowid, code FROM land", "1|'AA'", "3|'CC'");
        assertRows("SELECT rowid, * FROM town", "1|'Ash'|'AA'", "2|'Birch'|'CC'");
    }

    @Test
    void printsARowForEachStep() {
        assertThat(batch(MIRROR, "").exits(0).out()).isEqualTo("""
                line  table  inserted  updated  unchanged  deleted
                ────  ─────  ────────  ───────  ─────────  ───────
                   2  land          1        0          1        1
                   3  town          0        1          1        0

                1 inserted, 1 updated, 2 unchanged, 1 deleted, 0 conflicts
                Committed.
                """);
        assertThat(batch(MIRROR, "--quiet").exits(0).isSilent().out()).isEmpty();
    }

    @Test
    void aConflictInTheLastStepUndoesTheFirst() {
        workspace.file("towns.csv", "name,land\nAsh,AA\nBirch,ZZ\n");

        untouched(MIRROR, "").exits(1).prints("towns.csv, line 3", "foreign-key", "Nothing was written");
        untouched(MIRROR, "--format json").exits(1).hasJson("""
                {'committed': false, 'conflicts': 1, 'steps': [
                  {'committed': false, 'deleted': 0, 'conflicts': 0}, {'rows': [{'line': 3, 'reason': 'foreign-key'}]}]}""");
    }

    @Test
    void aLineMaySkipItsConflictsAndSaveThem() {
        workspace.file("towns.csv", "name,land\nCedar,CC\nElm,ZZ\n");

        batch("import land lands.csv\nimport town towns.csv --on-conflict skip --rejects bad.csv", "--format json")
                .exits(3)
                .hasJson("{'committed': true, 'steps': [{'inserted': 1}, {'inserted': 1, 'rejects': ['bad.csv']}]}");

        assertRows("SELECT name FROM town", "'Ash'", "'Birch'", "'Cedar'");
        assertThat(workspace.read("bad.csv")).isEqualTo("name,land\nElm,ZZ\n");
    }

    @Test
    void deletesNothingFromATableThatAnyLineHadConflictsIn() {
        workspace.file("a.csv", "name,land\nAsh,AA\n").file("b.csv", "name,land\nBirch,ZZ\n");

        batch("import town a.csv --delete-missing\nimport town b.csv --on-conflict skip", "")
                .exits(3)
                .prints("deleted nothing");

        assertRows("SELECT name FROM town", "'Ash'", "'Birch'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import town a.csv --delete-missing\nimport town b.csv",
                "import TOWN b.csv\nimport town a.csv --delete-missing",
                "import town a.csv --delete-missing\nimport town b.csv --delete-missing"
            })
    void aRowThatAnyLineNamesOrInsertsIsNotMissing(String lines) {
        workspace.sql("INSERT INTO town VALUES ('Gone', 'AA')");
        workspace.file("a.csv", "name,land\nAsh,AA\n").file("b.csv", "name,land\nBirch,BB\nNew,BB\n");

        batch(lines, "--format json").exits(0).hasJson("{'deleted': 1}");

        assertRows("SELECT name FROM town ORDER BY 1", "'Ash'", "'Birch'", "'New'");
    }

    @Test
    void aParentThatALaterLineCreatesOrLooksUpIsNotMissing() {
        workspace.sql("""
                CREATE TABLE maker(id INTEGER PRIMARY KEY, name TEXT UNIQUE);
                CREATE TABLE part(sku TEXT PRIMARY KEY, maker_id INT REFERENCES maker);
                INSERT INTO maker VALUES (1, 'Listed'), (2, 'Gone')""");
        workspace.file("makers.csv", "name\nListed\n").file("parts.csv", "sku,maker_id\nA,Unlisted\n");
        String lines = "import maker makers.csv --delete-missing\n"
                + "import part parts.csv --lookup maker_id=maker.name --create-parents";

        batch(lines, "--format json").exits(0).hasJson("{'deleted': 1}");
        batch(lines, "--format json").exits(0).hasJson("{'deleted': 0, 'unchanged': 2}");

        assertRows("SELECT name FROM maker ORDER BY 1", "'Listed'", "'Unlisted'");
    }

    @Test
    void aRowThatAnEarlierLinesTriggerInsertsIsNotMissing() {
        workspace.sql("""
                CREATE TABLE tag(name TEXT PRIMARY KEY) WITHOUT ROWID; INSERT INTO tag VALUES ('gone'), ('kept');
                CREATE TRIGGER tagged AFTER INSERT ON land BEGIN INSERT INTO tag VALUES (new.code); END""");
        workspace.file("tags.csv", "name\nkept\n");

        batch("import land lands.csv\nimport tag tags.csv --delete-missing", "").exits(0);

        assertRows("SELECT name FROM tag", "'CC'", "'kept'");
    }

    @Test
    void refusesACascadeIntoRowsThatAnotherLineNames() {
        createTables("ON DELETE CASCADE");
        workspace.file("towns.csv", "name,land\nAsh,AA\nBirch,BB\n");

        untouched("import land lands.csv --delete-missing --cascade\nimport town towns.csv", "")
                .exits(1)
                .warns("night.txt, line 1", "1 row of town that another line names");
    }

    @Test
    void warnsOfAnActionThatChangesRowsThatAnotherLineNames() {
        createTables("ON DELETE SET NULL");
        workspace.file("towns.csv", "name,land\nAsh,AA\nBirch,BB\n");

        batch("import land lands.csv --delete-missing --cascade\nimport town towns.csv", "--format json")
                .exits(0)
                .hasJson("{'warnings': [{'code': 'reference-changed'}]}");
    }

    @Test
    void aParentThatAChildStillNeedsIsAConflict() {
        workspace.file("towns.csv", "name,land\nAsh,AA\nBirch,BB\n");

        untouched(MIRROR, "").exits(1).prints("--delete-missing cannot delete a stored row");
    }

    @Test
    void oneUndoFileTakesTheBatchBack() {
        List<String> before = workspace.dump();
        workspace.file("towns.csv", "name,land\nAsh,CC\nCedar,CC\n");

        batch(MIRROR, "--undo undo.jsonl").exits(0);
        workspace.run("apply t.db undo.jsonl").exits(0);

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void undoesRowsOfATableThatGetsAColumnOnALaterLine() {
        createTables("ON DELETE CASCADE");
        workspace.file("a.csv", "name,land\nAsh,CC\n").file("b.csv", "name,land,size\nAsh,CC,3\nNew,AA,4\n");

        batch("""
                import land lands.csv --delete-missing
                import town a.csv
                import town b.csv --extra-columns add --delete-missing""", "--undo undo.jsonl").exits(0);
        workspace.run("apply t.db undo.jsonl").exits(0);

        assertRows("SELECT rowid, * FROM town", "1|'Ash'|'AA'|NULL", "2|'Birch'|'BB'|NULL");
        assertRows("SELECT code FROM land ORDER BY 1", "'AA'", "'BB'");
    }

    @Test
    void undoesACascadeFromATableThatAnEarlierLineOnlyUpserted() {
        createTables("ON DELETE CASCADE");
        List<String> before = workspace.dump();

        batch("upsert land --set code=DD\nimport land lands.csv --delete-missing --cascade", "--undo undo.jsonl")
                .exits(0);
        assertRows("SELECT name FROM town", "'Ash'");
        workspace.run("apply t.db undo.jsonl").exits(0);

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void aDryRunReportsWhatTheRealRunDoes() {
        String dry =
                untouched(MIRROR, "--dry-run --rows all --format json").exits(0).out();

        assertThat(batch(MIRROR, "--rows all --format json").out())
                .isEqualTo(dry.replace("\"committed\":false", "\"committed\":true"));
    }

    @Test
    void givesEachWarningItsLineAndRefusesItUnderStrict() {
        workspace.file("towns.csv", "name,land\nAsh,BB\nAsh,AA\n");

        Result result = untouched("import land lands.csv\nimport town towns.csv", "--strict --format json")
                .exits(1)
                .warns("warning: night.txt, line 2: ", "--allow duplicate-key")
                .hasJson("{'committed': false, 'steps': [{}, {'warnings': [{'code': 'duplicate-key'}]}]}");

        assertThat(result.json().at("/steps/0").has("warnings")).isFalse();
    }

    @Test
    void listsRowsWithTheirStepInJsonLines() {
        Result result = batch(MIRROR, "--rows changed --format jsonl").exits(0);

        assertThat(result.jsonLines().stream().limit(3))
                .map(row -> row.get("step") + " " + row.get("table").asText() + " "
                        + row.get("outcome").asText())
                .containsExactly("2 land inserted", "2 land deleted", "3 town updated");
        assertThat(result.jsonLines().get(3).at("/summary/steps/1/updated").asInt())
                .isEqualTo(1);
    }

    @Test
    void createsTheDatabaseButNoTableForAHeaderAlone() {
        workspace.file("empty.csv", "id,name\n").file("night.txt", """
                import land lands.csv --create --key code --delete-missing
                import spare empty.csv --create --key id
                upsert land --set code=DD
                """);

        workspace.run("batch new.db night.txt --undo undo.jsonl").exits(0).prints("spare: No row was inserted");

        assertThat(workspace.rows("new.db", "SELECT name FROM sqlite_master WHERE type = 'table'"))
                .containsExactly("'land'");
        assertThat(workspace.rows("new.db", "SELECT code FROM land ORDER BY 1"))
                .containsExactly("'AA'", "'CC'", "'DD'");
        workspace.run("apply new.db undo.jsonl").exits(0);
        assertThat(workspace.rows("new.db", "SELECT code FROM land")).isEmpty();
    }

    @Test
    void longInputsIntoOneTableSeeEachOthersRows() {
        workspace.sql("CREATE TABLE t(k TEXT PRIMARY KEY, n INT); INSERT INTO t VALUES ('gone', 0)");
        workspace.file("a.csv", numbered(0, 3000, 1)).file("b.csv", numbered(2000, 5000, 2));

        batch("import t a.csv --delete-missing\nimport t b.csv", "--format json")
                .exits(0)
                .hasJson("{'steps': [{'inserted': 3000, 'deleted': 1}, {'inserted': 2000, 'updated': 1000}]}");

        assertRows("SELECT n, count(*) FROM t GROUP BY n", "1|2000", "2|3000");
    }

    @Test
    void aTriggerThatRollsBackEndsTheBatch() {
        workspace.sql("CREATE TRIGGER no BEFORE INSERT ON land BEGIN SELECT RAISE(ROLLBACK, 'closed'); END");

        untouched("import land lands.csv --on-conflict skip\nupsert town --set name=New --set land=AA", "--format json")
                .exits(1)
                .hasJson("{'committed': false, 'steps': [{'line': 1, 'conflicts': 1}]}");
    }

    /** The first line's input is broken, and is never reached. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            import town towns.csv --dry-run            | 2 | --dry-run holds for the whole batch
            import town towns.csv --strict             | 2 | --strict holds for the whole batch
            import town towns.csv --undo u.jsonl       | 2 | --undo holds for the whole batch
            import town towns.csv --pragma a=b         | 2 | --pragma holds for the whole batch
            import town towns.csv --timeout 3          | 2 | --timeout holds for the whole batch
            import town towns.csv --lock exclusive     | 2 | --lock holds for the whole batch
            import town towns.csv --skip-trigger x     | 2 | --skip-trigger holds for the whole batch
            import town towns.csv --format json        | 2 | --format holds for the whole batch
            import town towns.csv --commit-every 5     | 2 | one transaction
            import town towns.csv --on-conflict stop   | 2 | one transaction
            import town towns.csv --delete-mising      | 2 | --delete-missing
            import town towns.csv --cascade            | 2 | --cascade
            import town towns.csv --rejects bad.csv    | 2 | an earlier line also saves
            import town towns.csv --rejects lands.csv  | 2 | would overwrite the input
            import town towns.csv --rejects night.txt  | 2 | would overwrite the input
            import town towns.csv --key nmae           | 2 | Did you mean name?
            import twon towns.csv                      | 2 | Did you mean town?
            import t.db town towns.csv                 | 2 | names the database
            import town                                | 2 | FILE
            imprt town towns.csv                       | 2 | Did you mean import?
            merge other.db                             | 2 | cannot be a line
            import town absent.csv                     | 4 | absent.csv
            """)
    void checksEveryLineBeforeReadingRows(String line, int status, String message) {
        workspace.file("lands.csv", "code\nAA\n\"never closed\n");

        untouched("import land lands.csv --rejects bad.csv\n" + line, "")
                .exits(status)
                .warns("night.txt, line 2: ", message);
    }

    @Test
    void readsStandardInputOnlyOnce() {
        workspace.stdin("import land -\n").run("batch t.db -").exits(2).warns("line 1", "only once");
    }

    @Test
    void refusesAFileWithoutCommands() {
        batch("# nothing\n", "").exits(4).warns("night.txt has no commands");
    }

    @Test
    void aGuardOfALateStepUndoesAll() {
        untouched(MIRROR.replace("lands.csv", "lands.csv --max-delete 0"), "")
                .exits(4)
                .warns("night.txt, line 2", "--max-delete");
    }

    private void createTables(String action) {
        workspace.sql("""
                DROP TABLE IF EXISTS town; DROP TABLE IF EXISTS land;
                CREATE TABLE land(code TEXT PRIMARY KEY);
                CREATE TABLE town(name TEXT PRIMARY KEY, land TEXT REFERENCES land %s);
                INSERT INTO land VALUES ('AA'), ('BB');
                INSERT INTO town VALUES ('Ash', 'AA'), ('Birch', 'BB')""".formatted(action));
    }

    private Result batch(String lines, String options) {
        return workspace.file("night.txt", lines).run("batch t.db night.txt " + options);
    }

    private Result untouched(String lines, String options) {
        List<String> before = workspace.dump();
        Result result = batch(lines, options);
        assertThat(workspace.dump()).isEqualTo(before);
        return result;
    }

    private void assertRows(String query, String... rows) {
        assertThat(workspace.rows(query)).containsExactly(rows);
    }

    private static String numbered(int from, int to, int value) {
        return IntStream.range(from, to)
                .mapToObj(i -> "k" + i + "," + value + "\n")
                .collect(Collectors.joining("", "k,n\n", ""));
    }
}
