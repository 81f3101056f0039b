package dev.rowkeep.cli.command;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoomTest extends CommandLineTest {
    private static final String NO_HASH = "DROP TABLE room_master_table;";

    private String schema;

    @BeforeEach
    void copySchema() throws IOException {
        schema = Files.readString(Path.of("examples/room/2.json"));
        workspace.file("s.json", schema);
    }

    @Test
    void createsADatabaseThatPassesTheCheck() {
        create().exits(0).isSilent().prints("at version 2, with 3 tables and 1 view");
        workspace.sql("INSERT INTO family VALUES ('a', NULL); INSERT INTO bird(name, family) VALUES ('blue tit', 'a')");

        check().exits(0).isSilent().hasJson("{'opens': true, 'differences': []}");
        assertThat(workspace.rows("SELECT docid FROM search WHERE search MATCH 'tit'"))
                .containsExactly("1");
        assertThat(workspace.rows("SELECT id FROM room_master_table")).containsExactly("42");
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("s.json", "t.db");
    }

    @Test
    void readsTheDoubleQuotedHashOfOlderRoom() {
        workspace.file("s.json", schema.replaceAll("42, '(\\w+)'", "42, \\\\\"$1\\\\\""));

        create().exits(0).isSilent();
    }

    @Test
    void leavesNoFileAfterADryRunAndNeverTouchesAnExistingOne() {
        workspace
                .run("room create t.db s.json --dry-run --format json")
                .exits(0)
                .hasJson("{'committed': false, 'version': 2}");
        assertThat(workspace.path("t.db")).doesNotExist();

        workspace.file("t.db", "mine");
        create().exits(2).warns("t.db already exists");
        assertThat(workspace.read("t.db")).isEqualTo("mine");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            "formatVersion": 1 | "formatVersion": 2                | formatVersion 2
            "database"         | "other"                           | database is missing
            "version": 2       | "version": "2"                    | database.version should be a number
            "columnName": "id" | "columnName": 7                   | database.entities[2].fields[0].columnName
            "views": [         | "views": [,                       | not valid JSON
            AUTOINCREMENT      | NONSENSE                          | the entity bird
            WHERE NOT seen     | WHERE NOT seen; COMMIT            | the view unseen
            CREATE VIEW        | ATTACH 'other.db' AS other --     | not one CREATE or INSERT
            """)
    void refusesABadSchemaAndLeavesNoFile(String text, String replacement, String message) {
        workspace.file("s.json", schema.replace(text, replacement));

        create().exits(4).warns("s.json", message);

        assertThat(workspace.path("").toFile().list()).containsExactly("s.json");
    }

    /** Each file is built from changed SQL, and has no hash, so that Room would validate it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            `name` TEXT,          | `name` VARCHAR(9) COLLATE NOCASE UNIQUE DEFAULT 'x', | true |
            `name` TEXT,          | `name` TEXT, shout AS (name), | true  |
            `index_bird_name`     | index_other             | true  |
            DEFAULT (0)           | DEFAULT 0               | true  |
            `name` TEXT,          | `Name` TEXT,            | false | column Name null TEXT; column name TEXT null
            `name` TEXT,          | `name` STRING,          | false | affinity name TEXT STRING
            `name` TEXT,          | `name` TEXT NOT NULL,   | false | not-null name false true
            KEY(`code`)           | KEY(name, code)         | false | primary-key code 1 2; primary-key name 0 1
            DEFAULT (0)           | DEFAULT '0'             | false | default seen (0) '0'
            `index_bird_name`     | by_name                 | false | index by_name null UNIQUE (name); index index_bird_name UNIQUE (name) null
            (`name`)              | (name DESC)             | false | index index_bird_name UNIQUE (name) UNIQUE (name DESC)
            content=`bird`        | content=bird, prefix=2  | false | fts-option content content=`bird` content=bird; fts-option prefix null prefix=2
            `family`(`code`)      | family                  | false | foreign-key family REFERENCES family (code) ON UPDATE NO ACTION ON DELETE CASCADE REFERENCES family ON UPDATE NO ACTION ON DELETE CASCADE
            NOT seen              | not seen                | false | view null CREATE VIEW `unseen` AS SELECT name FROM bird WHERE NOT seen CREATE VIEW `unseen` AS SELECT name FROM bird WHERE not seen
            """)
    void validatesAsRoomDoes(String text, String replacement, boolean opens, @Nullable String differences) {
        assertThat(schema).contains(text);
        workspace
                .file("other.json", schema.replace(text, replacement))
                .run("room create t.db other.json")
                .exits(0);
        workspace.sql(NO_HASH);

        JsonNode result = check().exits(differences == null ? 0 : 1).json();

        assertThat(result.get("opens").asBoolean()).isEqualTo(opens);
        assertThat(result.get("differences")
                        .valueStream()
                        .map(difference -> Stream.of("kind", "name", "expected", "found")
                                .map(field -> difference.get(field).asText())
                                .collect(joining(" ")))
                        .collect(joining("; ")))
                .isEqualTo(Objects.toString(differences, ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            2 | DROP TABLE family                                                       | true  | table
            2 | DELETE FROM room_master_table                                           | false | identity-hash
            2 | DROP TABLE room_master_table; DROP TRIGGER room_fts_content_sync_search_AFTER_INSERT | true | trigger
            1 | UPDATE room_master_table SET identity_hash = 'old'                      | false | version identity-hash
            0 | DELETE FROM room_master_table                                           | false | version
            0 | DROP VIEW unseen; DROP TABLE family; DROP INDEX index_bird_name         | true  | table index view
            0 | DROP VIEW unseen; ALTER TABLE family ADD extra                          | false | column view
            0 | DROP VIEW unseen; CREATE INDEX extra ON bird(seen)                      | false | index view
            0 | DROP VIEW unseen; DROP INDEX index_bird_name; CREATE INDEX index_bird_name ON bird(name) | false | index view
            0 | DROP VIEW unseen; DROP INDEX index_bird_name; INSERT INTO bird(name, family) VALUES (1, 1), (1, 1) | false | index view
            """)
    void followsRoomsWaysOfOpening(int version, String change, boolean opens, String kinds) {
        create();
        List<String> before =
                workspace.sql(change + "; PRAGMA user_version = " + version).dump();

        JsonNode result = check().exits(1).json();

        assertThat(result.get("opens").asBoolean()).isEqualTo(opens);
        assertThat(result.findValuesAsText("kind")).containsExactly(kinds.split(" "));
        workspace.run("room check t.db s.json").prints(opens ? "Room would open" : "Room would not open");
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void checksAFullTextTableWhoseTokenizerOnlyAndroidHas() {
        create();
        workspace.sql(
                "PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'content=', 'tokenize=icu, content=')");
        workspace.file("s.json", schema.replace("content=", "tokenize=icu, content="));

        check().exits(0);
    }

    @Test
    void warnsOfEveryChangeOfTheSchemaAndOfNoOther() {
        create();
        workspace.file("m/3.up.sql", "CREATE TABLE b(x)");

        workspace.run("query t.db 'DELETE FROM bird' --write").exits(0).isSilent();
        workspace.run("query t.db ANALYZE --write").exits(0).isSilent();
        workspace.run("query t.db 'CREATE TABLE a(x)' --write").exits(0).warns("schema of a Room database");
        workspace.run("migrate t.db m").exits(0).warns("schema of a Room database");
        workspace.run("keys-check t.db bird").prints("make this change in the app");
    }

    @ParameterizedTest
    @CsvSource({"detail=none, detail", "columnsize=0, columnsize", "content_rowid=id, content_rowid"})
    void comparesTheOptionsOfFts5(String option, String name) {
        workspace
                .sql("CREATE VIRTUAL TABLE mail USING FTS5(body, content='', " + option + "); PRAGMA user_version = 1")
                .file("s.json", """
                {"formatVersion": 1, "database": {"version": 1, "identityHash": "h", "entities": [{"tableName": "mail",
                "createSql": "CREATE VIRTUAL TABLE mail USING FTS5(body, content='')", "ftsVersion": "FTS5",
                "fields": [{"columnName": "body", "affinity": "TEXT"}], "primaryKey": {"columnNames": []}}]}}""");

        check().exits(1)
                .hasJson("{'opens': false, 'differences': [{'name': '" + name + "', 'found': '" + option + "'}]}");
    }

    @Test
    void judgesAMigratedFileByItsTablesAlone() {
        createForMigration();
        String check = "room check t.db 3.json --after-migration";
        workspace
                .run(check + " --format json")
                .exits(1)
                .hasJson("{'opens': false, 'differences': [{'kind': 'column', 'name': 'colour'}]}");

        workspace.sql("ALTER TABLE bird ADD colour TEXT; DROP TRIGGER room_fts_content_sync_search_AFTER_INSERT");

        workspace.run(check).exits(0).prints("Room would open t.db after a migration");
        workspace.run("room check t.db 3.json").exits(1);
    }

    @Test
    void validatesAfterAMigrationEvenUnderAMatchingHash() {
        create();
        workspace
                .sql("ALTER TABLE bird ADD extra")
                .run("room check t.db s.json --after-migration")
                .exits(1)
                .prints("would not open");
    }

    @Test
    void stampsOnlyAFileThatMatches() {
        createForMigration();
        List<String> before =
                workspace.sql("ALTER TABLE bird ADD colour INTEGER").dump();

        workspace.run("room stamp t.db 3.json").exits(1).prints("Did not stamp t.db as version 3", "affinity colour");
        workspace
                .run("room stamp t.db 3.json --format json")
                .exits(1)
                .hasJson("{'committed': false, 'differences': [{'kind': 'affinity'}]}");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", NO_HASH, "PRAGMA user_version = 0;"})
    void stampsTheVersionAndTheHash(String change) {
        createForMigration();
        List<String> before =
                workspace.sql(change + "ALTER TABLE bird ADD colour TEXT").dump();
        workspace.run("room stamp t.db 3.json --dry-run").exits(0).prints("would stamp");
        assertThat(workspace.dump()).isEqualTo(before);

        workspace
                .run("room stamp t.db 3.json --format json")
                .exits(0)
                .isSilent()
                .hasJson("{'committed': true, 'version': 3, 'differences': []}");

        workspace.run("room check t.db 3.json").exits(0);
        assertThat(workspace.rows("SELECT * FROM room_master_table, pragma_user_version"))
                .containsExactly("42|'c2b7e41f06a94d35b8e0f7a1d9c3654e'|3");
        assertThat(workspace.rows("SELECT name FROM bird")).containsExactly("'blue tit'");
    }

    @Test
    void stampsWithTheSchemasSyncTriggersAndIndexesWhatTheyMissed() {
        createForMigration();
        workspace.sql("""
                ALTER TABLE bird ADD colour TEXT;
                DROP TRIGGER room_fts_content_sync_search_AFTER_INSERT;
                INSERT INTO bird(name, family) VALUES ('great tit', 'a');
                CREATE TRIGGER room_fts_content_sync_gone_AFTER_INSERT AFTER INSERT ON bird BEGIN DELETE FROM gone; END""");

        workspace.run("room stamp t.db 3.json").exits(0).warns("search lacked sync triggers");

        workspace.sql("INSERT INTO bird(name, family) VALUES ('coal tit', 'a')");
        assertThat(workspace.rows("SELECT docid FROM search WHERE search MATCH 'tit'"))
                .containsExactly("1", "2", "3");
    }

    private void createForMigration() {
        create();
        workspace
                .copy(Path.of("examples/room/3.json"), "3.json")
                .sql("INSERT INTO family VALUES ('a', NULL); INSERT INTO bird(name, family) VALUES ('blue tit', 'a')");
    }

    private Result create() {
        return workspace.run("room create t.db s.json");
    }

    private Result check() {
        return workspace.run("room check t.db s.json --format json");
    }
}
