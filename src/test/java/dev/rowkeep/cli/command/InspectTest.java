package dev.rowkeep.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.testing.CommandLineTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InspectTest extends CommandLineTest {
    @BeforeEach
    void createShop() {
        workspace.sql("""
                CREATE TABLE item(id INTEGER PRIMARY KEY, sku TEXT UNIQUE, note, photo BLOB);
                CREATE TABLE sale(item REFERENCES item ON DELETE CASCADE); CREATE INDEX by_item ON sale(item);
                CREATE TRIGGER touch AFTER UPDATE ON item BEGIN SELECT 1; END;
                INSERT INTO item VALUES (1, 'a', 5, zeroblob(5000)), (2, 'b', 'five', NULL), (3, 'c', NULL, NULL), (4, 'd', 5, NULL)""");
    }

    @Test
    void summarisesTheFile() {
        workspace.sql("""
                CREATE TABLE android_metadata(locale); INSERT INTO android_metadata VALUES ('sv_SE'); CREATE TABLE dbstat(x);
                CREATE TABLE room_master_table(id INTEGER PRIMARY KEY, identity_hash); INSERT INTO room_master_table VALUES (42, 'abc');
                PRAGMA user_version = 3""");

        workspace.run("inspect t.db --format json").isSilent().hasJson("""
                {'user_version': 3, 'journal_mode': 'delete', 'android_locale': 'sv_SE', 'room_hash': 'abc',
                 'tables': [{'name': 'item', 'type': 'table', 'rows': 4, 'key': ['id'], 'size': 12288},
                            {'name': 'sale', 'rows': 0, 'key': []}, {}, {'name': 'dbstat', 'size': 4096}, {}]}""");
    }

    @Test
    void profilesEachColumn() {
        workspace.run("inspect t.db ITEM --format json").hasJson("""
                {'rows': 4, 'referenced_by': [{'table': 'sale', 'on_delete': 'cascade'}], 'triggers': [{'name': 'touch'}],
                 'columns': [{'distinct': 4, 'min': 1, 'max': 4}, {'min': 'a', 'storage_classes': {'text': 4}},
                             {'nulls': 1, 'distinct': 2, 'storage_classes': {'integer': 2, 'text': 1}}, {'max': {'bytes': 5000}}]}""");
        workspace.run("inspect t.db item").prints("25%", "2 integer, 1 text", "blob of 5.0 kB", "after update");
    }

    @Test
    void saysWhenADistinctCountIsOnlyABound() {
        workspace.sql(
                "CREATE TABLE big AS WITH n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 100001) SELECT i, i % 3 FROM n");

        workspace
                .run("inspect t.db big --format json")
                .hasJson("{'columns': [{'distinct_above': 10000}, {'distinct': 3}]}");
        workspace.run("inspect t.db big --exact --format json").hasJson("{'columns': [{'distinct': 100001}, {}]}");
    }

    @Test
    void goesOnPastWhatItCannotRead() {
        workspace.sql("""
                CREATE VIEW calls AS SELECT PHONE_NUMBERS_EQUAL(sku, sku) FROM item;
                CREATE VIEW endless AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n;
                CREATE TABLE odd(a TEXT UNIQUE COLLATE NOCASE); INSERT INTO odd VALUES ('x');
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'KLINGON');
                INSERT INTO sqlite_master VALUES ('table', 'geo', 'geo', 0, 'CREATE VIRTUAL TABLE geo USING atlas(x)')""");

        workspace
                .run("inspect t.db")
                .exits(0)
                .prints(
                        "PHONE_NUMBERS_EQUAL, which exists only on Android",
                        "too slow to count",
                        "no such module: atlas");
        workspace.run("inspect t.db calls").exits(0).prints("CREATE VIEW calls", "only on Android");
        workspace
                .run("inspect t.db odd --format json")
                .hasJson("{'rows': 1, 'columns': [{'distinct': 1}], 'first_rows': [{'a': 'x'}]}");
        workspace.run("keys-check t.db").exits(0).prints("atlas", "no-key: sale");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "item", "sale"})
    void fitsTheTerminal(String table) {
        workspace.terminal(new Terminal(false, true, true, true, 50));

        assertThat(workspace.run("inspect t.db " + table).exits(0).out().lines())
                .allMatch(line -> Display.width(line) <= 50);
    }

    @Test
    void suggestsANearTable() {
        workspace.run("inspect t.db itme").exits(2).warns("Did you mean item?");
    }

    @Test
    void showsDatesOnlyForWhatIsPlainlyATime() {
        workspace.sql("""
                CREATE TABLE t(seen INTEGER, ZDATE TIMESTAMP, visit INTEGER, file_size INTEGER, inhabitants INTEGER);
                INSERT INTO t VALUES (1711368000000, 733060800.5, 13355841600000000, 1711368000, 330000000), (0, NULL, NULL, NULL, NULL)""");

        JsonNode columns = workspace.run("inspect t.db t --format json").json().get("columns");

        assertThat(columns.valueStream().map(column -> column.at("/time/form").asText()))
                .containsExactly("unix-ms", "cocoa", "webkit", "", "");
        assertThat(columns.at("/0/time/min").asText()).isEqualTo("2024-03-25T12:00:00Z");
        assertThat(workspace.run("inspect t.db t").out()).containsPattern("unix-ms +2024-03-25 +2024-03-25");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x'89504E470D0A1A0A0000000D49484452'                 | png
            x'FFD8FFE000'                                       | jpeg
            x'1F8B0800'                                         | gzip
            CAST('bplist00xyz' AS BLOB)                         | binary-plist
            x'550E8400E29B41D4A716446655440000'                 | uuid
            CAST('sixteen letters!' AS BLOB)                    | text
            CAST(printf('a%.500c', 'é') AS BLOB)                | text
            x''                                                 | empty
            x'0001'                                             | unknown
            """)
    void saysWhatBlobsAre(String blob, String kind) {
        workspace.sql("CREATE TABLE t(b); INSERT INTO t VALUES (" + blob + ")");

        workspace.run("inspect t.db t --format json").hasJson("{'columns': [{'blob_kinds': {'" + kind + "': 1}}]}");
    }

    @Test
    void showsWhatATriggerDoes() {
        workspace.run("inspect t.db item").prints("CREATE TRIGGER touch AFTER UPDATE ON item BEGIN SELECT 1; END");
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 120})
    void foldsColumnsThatAreAllNull(int width) {
        workspace.sql("CREATE TABLE t(" + Sql.join(100, i -> "column_" + i + " TEXT", ", ")
                + "); INSERT INTO t(column_99) VALUES ('last')");
        workspace.terminal(new Terminal(false, true, true, false, width));

        String out = workspace
                .run("inspect t.db t")
                .prints("All NULL (99): column_0, column_1", "First rows (1 of 100 columns)")
                .out();

        assertThat(out.lines()).hasSizeLessThan(30).allMatch(line -> Display.width(line) <= width);
    }

    @Test
    void worksOnTwoThousandColumns() {
        workspace.sql("CREATE TABLE t(" + Sql.join(2000, i -> "c" + i, ", ")
                + "); INSERT INTO t(rowid, c0, c1999) VALUES (4, 'a', 1), (7, 'b', 1)");

        assertThat(workspace
                        .run("inspect t.db t --format json")
                        .json()
                        .at("/first_rows/1/c1999")
                        .asInt())
                .isEqualTo(1);
        workspace
                .run("keys-check t.db t --suggest --key c1999 --format json")
                .exits(1)
                .hasJson("{'tables': [{'suggestions': [['c0']]}], 'unchecked': []}");
        workspace.run("keys-add t.db t --primary c0").exits(0);
        assertThat(workspace.rows("SELECT rowid, c0 FROM t")).containsExactly("4|'a'", "7|'b'");
    }

    @Test
    void showsTheColumnsThatNeedNoUnknownFunction() {
        workspace.sql("""
                CREATE TABLE t(a, b AS (abs(a)), c); INSERT INTO t VALUES (1, 2);
                PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'abs', 'mine')""");

        workspace
                .run("inspect t.db t --format json")
                .hasJson("{'first_rows': [{'a': 1, 'c': 2}]}")
                .prints("mine");
    }

    @Test
    void drawsTablesKeysAndForeignKeys() {
        workspace.sql("""
                CREATE TABLE "a ""b"" <i>"(id INTEGER PRIMARY KEY REFERENCES ITEM, "unit price" DECIMAL(5, 2), pk);
                CREATE TABLE alone(x)""");

        assertThat(workspace
                        .run("inspect t.db item --format mermaid")
                        .isSilent()
                        .out())
                .isEqualTo("""
                erDiagram
                    "item" {
                        INTEGER id PK
                        TEXT sku UK
                        ANY note
                        BLOB photo
                    }
                    "sale" {
                        ANY item FK
                    }
                    "a#32;#34;b#34;#32;#60;i#62;" {
                        INTEGER id PK, FK
                        DECIMAL unit_price "unit price"
                        ANY _pk "pk"
                    }
                    "item" |o--o{ "sale" : "item"
                    "item" ||--o| "a#32;#34;b#34;#32;#60;i#62;" : "id"
                """);
        workspace.run("inspect t.db --format mermaid").prints("\"alone\" {");
    }
}
