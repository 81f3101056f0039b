package dev.rowkeep.cli.command;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApplyTest extends CommandLineTest {
    private List<String> before;

    @BeforeEach
    void createMusic() {
        schema("""
                CREATE TABLE artist(id INTEGER PRIMARY KEY, name TEXT UNIQUE); INSERT INTO artist VALUES (7, 'Oru');
                CREATE TABLE album(title TEXT PRIMARY KEY, artist_id INT REFERENCES artist, year INT CHECK (year > 0));
                INSERT INTO album VALUES ('Draft', 7, NULL), ('Moss', 7, NULL)""");
    }

    private void schema(String sql) {
        before = workspace.sql(sql).dump();
    }

    /** Single quotes stand for double ones. */
    private Result apply(String operations, String options) {
        return workspace.stdin(operations.replace('\'', '"')).run("apply t.db - " + options);
    }

    private Result apply(String operations) {
        return apply(operations, "--format json");
    }

    private Result refused(String operations, int status) {
        Result result = apply(operations).exits(status);
        assertThat(workspace.dump()).isEqualTo(before);
        return result;
    }

    @Test
    void passesRowidsOnToLaterOperations() {
        apply("""
                {'op': 'upsert', 'table': 'artist', 'values': {'name': 'Oru'}, 'as': 'oru'}
                {'op': 'insert', 'table': 'ARTIST', 'values': {'Name': 'Vale'}, 'as': 'vale'}
                {'op': 'upsert', 'table': 'album', 'key': ['title'], 'values': {'title': 'Tide'}, 'refs': {'artist_id': 'vale'}}
                {'op': 'update', 'table': 'album', 'where': {'title': 'Moss'}, 'refs': {'artist_id': 'vale'}}
                {'op': 'delete', 'table': 'album', 'refs': {'artist_id': 'oru'}, 'expect': 1}
                """).exits(0).isSilent().hasJson("""
                {'committed': true, 'inserted': 2, 'updated': 1, 'unchanged': 1, 'deleted': 1, 'rows': [
                  {'line': 1, 'table': 'artist', 'outcome': 'unchanged', 'rowid': 7}, {'rowid': 8},
                  {'table': 'album', 'key': {'title': 'Tide'}}, {'changes': {'artist_id': {'from': 7, 'to': 8}}},
                  {'outcome': 'deleted', 'rowid': 1}]}""");

        assertThat(workspace.rows("SELECT title, artist_id FROM album")).containsExactly("'Moss'|8", "'Tide'|8");
    }

    @Test
    void changesEveryRowThatMatchesAndNullMatchesNull() {
        apply("""
                {'op': 'update', 'table': 'album', 'where': {'year': null}, 'values': {'year': '2001'}, 'expect': 2}
                {'op': 'assert', 'table': 'album', 'where': {'artist_id': 7}, 'values': {'year': 2001}}
                {'op': 'assert', 'table': 'album', 'where': {'year': null}, 'expect': 0}
                {'op': 'delete', 'table': 'album', 'where': {'title': 'none'}}
                {'op': 'delete', 'table': 'album', 'where': {}}
                """, "").exits(0).prints("2 updated, 2 unchanged, 1 skipped, 2 deleted", "no row matches");

        assertThat(workspace.rows("SELECT * FROM album")).isEmpty();
    }

    @Test
    void listsEveryConflictAndWritesNothing() {
        refused("""
                {'op': 'insert', 'table': 'artist', 'values': {'name': 'Oru'}, 'as': 'twin'}
                {'op': 'insert', 'table': 'album', 'values': {'title': 'A'}, 'refs': {'artist_id': 'twin'}}
                {'op': 'insert', 'table': 'album', 'values': {'title': 'B', 'artist_id': 99}}
                {'op': 'delete', 'table': 'album', 'where': {'artist_id': 7}, 'expect': 1}
                {'op': 'assert', 'table': 'artist', 'where': {'id': 7}, 'values': {'name': 'oru'}}
                {'op': 'assert', 'table': 'artist', 'where': {'id': 8}}
                {'op': 'insert', 'table': 'artist', 'values': {'name': 'Fine'}}
                """, 1).hasJson("""
                {'committed': false, 'inserted': 1, 'skipped': 1, 'conflicts': 5, 'rows': [
                  {'line': 1, 'reason': 'key-clash'}, {'line': 3, 'reason': 'foreign-key'},
                  {'line': 4, 'reason': 'expect', 'message': 'album has 2 rows with artist_id = 7, not 1'},
                  {'line': 5, 'reason': 'expect'}, {'line': 6, 'reason': 'expect'}]}""");
    }

    @Test
    void checksForeignKeysOnlyAtTheEnd() {
        refused("{'op': 'delete', 'table': 'artist', 'where': {'rowid': 7}}", 1).prints("still refers");

        apply("""
                {'op': 'delete', 'table': 'artist', 'where': {'id': 7}}
                {'op': 'update', 'table': 'album', 'where': {}, 'values': {'artist_id': 9}}
                {'op': 'insert', 'table': 'artist', 'values': {'id': 9}}
                """).exits(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INT REFERENCES p",
                "REFERENCES p",
                "INT REFERENCES p ON DELETE CASCADE",
                "TEXT REFERENCES p ON UPDATE CASCADE"
            })
    void tracesViolationsAmongManyRowsWithoutAnIndex(String reference) {
        schema("CREATE TABLE p(id INTEGER PRIMARY KEY); CREATE TABLE c(id INTEGER PRIMARY KEY, p " + reference + ")");
        String inserts = IntStream.range(0, 100)
                .mapToObj(i -> i < 50
                        ? "{'op':'insert','table':'c','values':{'id':" + i + ",'p':'" + i + "'}}\n"
                        : "{'op':'insert','table':'p','values':{'id':" + (i - 50) + "}}\n")
                .collect(joining());
        refused(
                        inserts.replace("'p':'7'", "'p':77")
                                + "{'op':'update','table':'c','where':{'id':7},'values':{'id':700}}",
                        1)
                .prints("id = ");
        apply(inserts).exits(0).isSilent();
        assertThat(workspace.rows("SELECT name FROM sqlite_master WHERE name LIKE 'rowkeep%'"))
                .isEmpty();

        before = workspace.dump();
        Result deletion = apply("{'op':'delete','table':'c','where':{'id':0}}\n{'op':'delete','table':'p','where':{}}");
        if (reference.contains("DELETE")) {
            deletion.exits(0).warns("cascades deleted 49 rows of c");
        } else {
            deletion.exits(1).hasJson("{'rows':[{'line':2,'reason':'foreign-key'}]}");
            assertThat(workspace.dump()).isEqualTo(before);
        }
    }

    @Test
    void leavesAForeignKeyWithoutAParentKeyToSqlite() {
        schema("CREATE TABLE p(name); CREATE TABLE c(p REFERENCES p(name)); INSERT INTO p VALUES ('a')");
        refused("{'op':'insert','table':'c','values':{'p':'a'}}", 2).warns("foreign key mismatch");
    }

    @Test
    void keepsTheBytesOfTextThatIsNotValid() {
        String key = "{'title':{'$text_base64':'Y2Fm6Q=='}}";
        apply("{'op':'insert','table':'album','values':" + key + "}\n{'op':'upsert','table':'album','values':" + key
                        + "}\n" + "{'op':'update','table':'album','where':" + key + ",'values':{'year':1},'expect':1}")
                .exits(0)
                .hasJson("{'inserted':1,'unchanged':1,'rows':[{'key':" + key + "},{},{}]}");
        assertThat(workspace.rows("SELECT hex(title), typeof(title) FROM album WHERE year"))
                .containsExactly("'636166E9'|'text'");
    }

    @Test
    void bindsValuesExactlyAndTakesTheRowidAsAColumn() {
        schema("CREATE TABLE t(v, day DATE)");

        apply("""
                {'op': 'insert', 'table': 't', 'values': {'rowid': 5, 'v': '007', 'day': '1/2/2020'}}
                {'op': 'upsert', 'table': 't', 'values': {'oid': 6, 'v': 1.0, 'day': ''}}
                {'op': 'upsert', 'table': 't', 'values': {'rowid': 6, 'v': {'$base64': 'AP8='}}}
                {'op': 'update', 'table': 't', 'where': {'_rowid_': 5}, 'values': {'rowid': 9223372036854775807}}
                """).exits(0);

        assertThat(workspace.rows("SELECT rowid, * FROM t"))
                .containsExactly("6|x'00ff'|''", "9223372036854775807|'007'|'1/2/2020'");
    }

    @Test
    void writesThroughAViewAndAssertsOnOneWithoutTriggers() {
        schema("""
                CREATE VIEW names AS SELECT name FROM artist; CREATE VIEW total AS SELECT count(*) n FROM artist;
                CREATE TRIGGER i INSTEAD OF INSERT ON names BEGIN INSERT INTO artist(name) VALUES (new.name); END;
                CREATE TRIGGER d INSTEAD OF DELETE ON names BEGIN DELETE FROM artist WHERE name = old.name; END""");

        apply("""
                {'op': 'insert', 'table': 'names', 'values': {'name': 'A'}}
                {'op': 'upsert', 'table': 'names', 'key': ['name'], 'values': {'name': 'B'}}
                {'op': 'delete', 'table': 'names', 'where': {'name': 'A'}, 'expect': 1}
                {'op': 'assert', 'table': 'total', 'values': {'n': 2}}
                """).exits(0);

        assertThat(workspace.rows("SELECT name FROM artist ORDER BY id")).containsExactly("'Oru'", "'B'");
    }

    @Test
    void refusesATemporaryValueThatStays() {
        refused(
                        "{'op': 'update', 'table': 'album', 'where': {'title': 'Moss'}, 'values': {'year': -1}, 'temporary': true}",
                        1)
                .hasJson("{'rows': [{'line': 1, 'reason': 'check'}]}");
    }

    @Test
    void stopsWhenATriggerEndsTheTransaction() {
        schema("CREATE TRIGGER g BEFORE DELETE ON album BEGIN SELECT raise(ROLLBACK, 'never'); END");

        refused("""
                {'op': 'delete', 'table': 'album', 'where': {}}
                {'op': 'insert', 'table': 'artist', 'values': {'name': 'Later'}}
                """, 1).hasJson("{'rows': [{'line': 1, 'reason': 'trigger'}]}");
    }

    @Test
    void dryRunListsTheRowsAndWritesNothing() {
        apply("{'op': 'insert', 'table': 'artist', 'values': {}}", "--dry-run")
                .exits(0)
                .prints("artist", "rowid 8", "Dry run");

        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void takesAnEmptyPatch() {
        refused("", 0).warns("holds no operations");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'op': 'upsret', 'table': 'artist'}                                         | 1 | Did you mean upsert
            {'op': 'delete', 'table': 'album'}                                          | 1 | For every row
            {'op': 'delete', 'table': 'album', 'refs': {}}                              | 1 | For every row
            {'op': 'delete', 'table': 'album', 'where': null}                           | 1 | For every row
            {'op': 'delete', 'table': 'album', 'where': {}, 'expekt': 1}                | 1 | Did you mean expect
            {'op': 'delete', 'table': 'album', 'where': {}, 'expect': '2'}              | 1 | a number of rows
            {'op': 'delete', 'table': 'album', 'where': 'year > 1'}                     | 1 | must be an object
            {'op': 'assert', 'table': 'album', 'as': 'one'}                             | 1 | 2 rows, not 1
            {'op': 'insert', 'table': 'album', 'refs': {'artist_id': 'who'}}            | 1 | no earlier operation
            {'op': 'insert', 'table': 'artist', 'values': {'id': 99999999999999999999}} | 1 | cannot hold
            {'op': 'insert', 'table': 'artist', 'values': {'id': 'x'}}                  | 1 | mismatch
            [1]                                                                         | 1 | not a JSON object
            {'op': 'insert', 'table': 'artst', 'values': {}}                            | 2 | line 2: t.db has no table
            {'op': 'insert', 'table': 'artist', 'values': {'nme': 1}}                   | 2 | Did you mean name
            {'op': 'insert', 'table': 'artist', 'values': {'id': 1, 'rowid': 1}}        | 2 | given twice
            {'op': 'insert', 'table': 'artist', 'val                                    | 4 | line 2
            """)
    void explainsABadOperation(String operation, int status, String reason) {
        Result result = refused("{'op': 'insert', 'table': 'artist', 'values': {}}\n" + operation, status);
        assertThat(status == 1 ? result.out() : result.err()).contains(reason);
    }
}
