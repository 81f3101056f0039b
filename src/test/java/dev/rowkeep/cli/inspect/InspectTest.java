package dev.rowkeep.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.output.Display;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.testing.CommandLineTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
        workspace.run("inspect t.db item").says("25%", "2 integer, 1 text", "blob of 5.0 kB", "after update");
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
                .says(
                        "PHONE_NUMBERS_EQUAL, which exists only on Android",
                        "too slow to count",
                        "no such module: atlas");
        workspace.run("inspect t.db calls").exits(0).says("CREATE VIEW calls", "only on Android");
        workspace
                .run("inspect t.db odd --format json")
                .hasJson("{'rows': 1, 'columns': [{'distinct': 1}], 'first_rows': [{'a': 'x'}]}");
        workspace.run("keys-check t.db").exits(0).says("atlas", "no-key: sale");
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
        workspace.run("inspect t.db itme").exits(2).says("Did you mean item?");
    }
}
