package dev.rowkeep.merge;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens to a stored row, table by table, and to the entries of ordered lists. */
class MergePolicyTest extends MergeTestCase {
    private static final String MENUS = """
            CREATE TABLE dish(id INTEGER PRIMARY KEY, name UNIQUE); CREATE TABLE menu(id INTEGER PRIMARY KEY, name UNIQUE);
            CREATE TABLE course(menu_id REFERENCES menu, dish_id REFERENCES dish, position INT, note, %s""";
    private static final String COURSES = """
            SELECT m.name || ' ' || position || ' ' || d.name FROM course
            JOIN menu m ON m.id = menu_id JOIN dish d ON d.id = dish_id ORDER BY m.name, position""";

    private void twoTables() {
        databases(
                "CREATE TABLE a(k PRIMARY KEY, v, w, n); CREATE TABLE b(k PRIMARY KEY, v, w, n)",
                "INSERT INTO a VALUES ('k', 1, 1, 5); INSERT INTO b SELECT * FROM a",
                "INSERT INTO a VALUES ('k', 2, NULL, 4); INSERT INTO b SELECT * FROM a");
    }

    private void menus(String end) {
        databases(MENUS.formatted(end), """
                INSERT INTO dish VALUES (1, 'soup'), (2, 'fish'); INSERT INTO menu VALUES (1, 'sunday');
                INSERT INTO course(menu_id, dish_id, position) VALUES (1, 1, 0), (1, 2, 1)""", """
                INSERT INTO dish VALUES (1, 'pie'), (2, 'soup'), (3, 'tea'); INSERT INTO menu VALUES (1, 'monday'), (2, 'sunday');
                INSERT INTO course(menu_id, dish_id, position) VALUES (2, 2, 3), (2, 1, 2), (2, 3, 0), (2, 2, 1), (1, 1, 20), (1, 3, 10)""");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            --if-exists a=skip                        ; 1|1|5    ; 2|NULL|4
            --if-exists A=update --if-exists skip     ; 2|NULL|4 ; 1|1|5
            --if-exists fail --if-exists skip         ; 1|1|5    ; 1|1|5
            --if-newer a.n                            ; 1|1|5    ; 2|NULL|4
            --if-newer n --if-newer b.v               ; 1|1|5    ; 2|NULL|4
            --keep v --keep b.n                       ; 1|NULL|4 ; 1|NULL|5
            --keep a.v,a.w                            ; 1|1|4    ; 2|NULL|4
            --empty keep                              ; 2|1|4    ; 2|1|4
            --empty keep --if-exists replace          ; 2|1|4    ; 2|1|4
            """)
    void appliesAPolicyToTheTablesThatItNames(String options, String first, String second) {
        twoTables();

        mergeTwice(options);
        assertRows("SELECT v, w, n FROM a UNION ALL SELECT v, w, n FROM b", first, second);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            --if-exists c=skip                    ; names the table c
            --if-exists a=skp                     ; Did you mean skip
            --if-exists a=skip --if-exists a=fail ; two actions for a
            --if-newer v --if-newer n             ; more than one column of a
            --if-newer a.x                        ; no merged table
            --if-newer b.n --table a              ; no merged table
            --keep x                              ; no merged table
            --list n                              ; names no column
            --list a.x                            ; has no column x
            --orphans a.v=never                   ; Give null
            """)
    void refusesAPolicyThatItCannotApply(String options, String message) {
        twoTables();

        refused(2, options + " --on-conflict stop").warns(message);
    }

    @Test
    void storesTheNullOfANewRowUnderEmptyKeep() {
        databases("CREATE TABLE t(k PRIMARY KEY, v DEFAULT 'default')", "", "INSERT INTO t VALUES ('a', NULL)");

        mergeTwice("--empty keep");
        assertRows("SELECT v FROM t", "NULL");
    }

    @Test
    void warnsWhereTheStoredValueWasTheBetter() {
        databases(
                "CREATE TABLE meta(key TEXT PRIMARY KEY, value); CREATE TABLE contact(id INTEGER PRIMARY KEY, uuid UNIQUE, phone UNIQUE, updated_at)",
                "INSERT INTO meta VALUES ('version', '8'); INSERT INTO contact VALUES (1, 'u', '555', '2024-05-01')",
                "INSERT INTO meta VALUES ('version', '5'); INSERT INTO contact VALUES (1, NULL, '555', '2023-01-01')");

        json("--dry-run")
                .exits(0)
                .hasJson(
                        "{'warnings': [{'code': 'version-overwritten'}, {'code': 'value-erased'}, {'code': 'newer-overwritten'}]}")
                .warns("--if-exists meta=skip", "--empty keep", "--if-newer contact.updated_at");
        merge("--plan").prints("\n--if-exists meta=skip");
        refused(0, "--if-exists meta=skip --if-newer updated_at").isSilent();
    }

    @Test
    void keepsOneRowInATableThatHoldsTheSchemasVersion() {
        databases(
                "CREATE TABLE schema_version(version INT)",
                "INSERT INTO schema_version VALUES (8)",
                "INSERT INTO schema_version VALUES (5)");

        refused(2, "").warns("--key schema_version=rowid");
        merge("--key schema_version=rowid --dry-run").exits(0).warns("version = 8 becomes 5");
        workspace.file("plan", merge("--plan").out());
        refused(0, "--options plan").isSilent();
    }

    @Test
    void doesNotMentionCountersWhenItWritesAnUndoFile() {
        databases(
                "CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT, k UNIQUE)", "", "INSERT INTO t VALUES (1, 'a')");

        merge("--undo undo.jsonl").exits(0).isSilent();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PRIMARY KEY (menu_id, position))",
                "PRIMARY KEY (menu_id, position)) WITHOUT ROWID",
                "id INTEGER PRIMARY KEY, UNIQUE (position, menu_id))"
            })
    void appendsWhatAListLacksInItsOrder(String end) {
        menus(end);

        refused(1, "").hasJson("{'conflicts': 2}").prints("--list course.position");
        mergeTwice("--list course.position")
                .isSilent()
                .hasJson("{'tables': [{}, {}, {'key': ['menu_id', 'dish_id'], 'inserted': 5, 'unchanged': 1}]}");
        assertRows(
                COURSES,
                "'monday 10 tea'",
                "'monday 20 pie'",
                "'sunday 0 soup'",
                "'sunday 1 fish'",
                "'sunday 2 tea'",
                "'sunday 3 pie'",
                "'sunday 4 soup'");
    }

    @Test
    void guardsAListWhoseReferencesAreNeitherDeclaredNorRenumbered() {
        databases(
                "CREATE TABLE entry(playlist TEXT, song INT, position INT, PRIMARY KEY (playlist, position))",
                "INSERT INTO entry VALUES ('mix', 7, 0)",
                "INSERT INTO entry VALUES ('mix', 8, 0), ('mix', 7, 1)");

        refused(1, "").prints("--list entry.position");
        mergeTwice("--list entry.position");
        assertRows("SELECT song, position FROM entry ORDER BY position", "7|0", "8|1");
    }

    @Test
    void appendsToAListThatNoKeyGuards() {
        menus("id INTEGER PRIMARY KEY)");

        merge("--dry-run").exits(0).warns("--list course.position");
        mergeTwice("--list course.position");
        assertRows(
                "SELECT group_concat(position) FROM (SELECT position FROM course WHERE menu_id = 1 ORDER BY 1)",
                "'0,1,2,3,4'");
    }

    @Test
    void overwritesByPositionOnlyWhenToldForThatTable() {
        menus("PRIMARY KEY (menu_id, position))");

        refused(1, "--if-exists update --key course=menu_id,position");
        mergeTwice("--if-exists course=update");
        assertRows(COURSES + " LIMIT 2 OFFSET 2", "'sunday 0 tea'", "'sunday 1 soup'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--list course.position"})
    void updatesTheSameEntryAtItsPosition(String options) {
        databases(MENUS.formatted("PRIMARY KEY (menu_id, position));") + """
                INSERT INTO dish VALUES (1, 'soup'); INSERT INTO menu VALUES (1, 'sunday'); INSERT INTO course VALUES (1, 1, 0, 'hot')""", "", "UPDATE course SET note = 'cold'");

        mergeTwice(options);
        assertRows("SELECT * FROM course", "1|1|0|'cold'");
    }

    @Test
    void movesAnEntryToTheEndOfItsNewFolder() {
        databases(
                """
                CREATE TABLE mark(id INTEGER PRIMARY KEY, guid UNIQUE, parent REFERENCES mark, position INT);
                INSERT INTO mark VALUES (1, 'one', NULL, 0), (2, 'two', NULL, 1), (3, 'moved', 1, 0)""",
                "INSERT INTO mark VALUES (4, 'ours', 2, 0)",
                "UPDATE mark SET parent = 2 WHERE id = 3; INSERT INTO mark VALUES (4, 'three', NULL, 2)");

        mergeTwice("--list mark.position");
        assertRows(
                "SELECT guid, parent, position FROM mark WHERE id > 2", "'moved'|2|1", "'ours'|2|0", "'three'|NULL|2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"rep_id REFERENCES rep, town; exists", "rep_id, town CHECK (town <> 'Bad'); check"})
    void listsAStoredParentThatDiffersOnceAndKeepsItsChildren(String columns, String reason) {
        String schema = """
                CREATE TABLE rep(id INTEGER PRIMARY KEY, name); INSERT INTO rep VALUES (1, 'r');
                CREATE TABLE cust(id INTEGER PRIMARY KEY, code, %s); CREATE TABLE bill(cust_id REFERENCES cust, total);""";
        workspace
                .sql(schema.formatted(columns) + "INSERT INTO cust VALUES (1, 'c', 1, 'Good')")
                .sql(
                        "s.db",
                        schema.formatted("rep_id, town")
                                + "INSERT INTO cust VALUES (7, 'c', 1, 'Bad'); INSERT INTO bill VALUES (7, 5)");

        json("--key cust=code --on-conflict skip")
                .exits(3)
                .hasJson("{'rows': [{'table': 'cust', 'reason': '" + reason + "'}]}");
        assertRows("SELECT town, total FROM bill JOIN cust ON cust.id = cust_id", "'Good'|5");
    }

    @ParameterizedTest
    @CsvSource({"add, added_columns", "ignore, ignored_columns"})
    void reportsTheColumnsThatOnlyTheSourceHas(String choice, String field) {
        databases("CREATE TABLE t(k PRIMARY KEY)", "", "ALTER TABLE t ADD v; INSERT INTO t VALUES ('a', 1)");

        json("--extra-columns " + choice).exits(0).hasJson("{'" + field + "': ['t.v']}");
    }
}
