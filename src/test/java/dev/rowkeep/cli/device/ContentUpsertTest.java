package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.android.DeviceTest;
import dev.rowkeep.testing.android.SimulatedProvider.Quirk;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContentUpsertTest extends DeviceTest {
    private static final String URI = "content://notes/note";
    private static final String UPSERT = "content upsert " + URI + " --key slug --format json";

    @BeforeEach
    void fillProvider() {
        phone.provider().sql("""
                CREATE TABLE note(_id INTEGER PRIMARY KEY, slug TEXT, body TEXT UNIQUE, score REAL CHECK (score >= 0));
                INSERT INTO note VALUES (4, 'a', 'old', NULL), (7, 'b', NULL, 0.123456789012);""");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void reportsEachOutcomeWithItsIdAndUri(boolean strict) {
        if (strict) {
            phone.provider().add(Quirk.STRICT);
        }
        workspace.stdin("""
                {"slug": "a", "body": "new"}
                {"slug": "b", "body": null, "score": 0.123456789012}
                {"slug": "c", "score": 2}
                {"slug": "b", "body": "NULL", "score": 0.123456789013}
                """).run(UPSERT + " -").exits(0).isSilent().hasJson("""
                {'committed': true, 'inserted': 1, 'updated': 2, 'unchanged': 1, 'rows': [
                  {'outcome': 'updated', '_id': 4, 'uri': 'content://notes/note/4', 'changes': {'body': {'from': 'old', 'to': 'new'}}},
                  {'outcome': 'unchanged', '_id': 7},
                  {'outcome': 'inserted', 'rowid': 8, 'key': {'slug': 'c'}, 'uri': 'content://notes/note/8'},
                  {'outcome': 'updated', '_id': 7}]}""");

        assertThat(notes()).containsExactly("4|'a'|'new'|NULL", "7|'b'|'NULL'|0.123456789013", "8|'c'|NULL|2.0");
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 29, 30})
    void storesAwkwardTextAsItIs(int apiLevel) {
        phone.apiLevel(apiLevel);
        phone.provider().add(Quirk.STRICT);
        String text = "--a:b\\c 'd' \"e\" $(mkdir f), body=g\né😀";
        List<String> command =
                List.of("content", "upsert", URI, "--key", "slug", "--set", "slug=" + text, "--set", "body=" + text);

        workspace.run(command).exits(0).isSilent().prints("1 inserted", URI + "/8");
        workspace.run(command).exits(0).prints("1 unchanged");

        assertThat(notes()).last().isEqualTo("8|'" + text + "'|'" + text + "'|NULL");
    }

    @Test
    void filtersAndComputesBeforeItAsksTheProvider() {
        workspace
                .stdin("{\"slug\": \"A\", \"n\": 2}\n{\"slug\": \"Z\", \"n\": 0}\n")
                .run("content upsert " + URI
                        + " --key slug --compute slug=lower(slug) --compute score=n*2 --filter n>0 --drop n")
                .exits(0)
                .prints("0 inserted", "1 updated", "1 skipped");

        assertThat(notes()).hasSize(2).first().asString().startsWith("4|'a'|").endsWith("|4.0");
    }

    @Test
    void updatesOneItemButNeverInsertsIt() {
        workspace.run("content upsert " + URI + "/4 --set score=3").exits(0).prints("updated", URI + "/4");
        workspace.run("content upsert " + URI + "/5 --set score=3").exits(1).prints("absent");
        assertThat(notes()).containsExactly("4|'a'|'old'|3.0", "7|'b'|NULL|0.123456789012");
    }

    @Test
    void keepsTheRowsBesideAConflict() {
        phone.apiLevel(28);
        phone.provider().sql("INSERT INTO note(slug) VALUES ('twice'), ('twice')");
        workspace.stdin("""
                {"slug": "twice", "body": "x"}
                {"body": "no key"}
                {"slug": "b", "body": "old"}
                {"slug": "b", "score": -1}
                {"slug": "a", "body": null}
                {"slug": "a", "body": {"$base64": "AA=="}}
                {"slug": "a", "_id": 5}
                7
                {"slug": "a", "body": "new"}
                """).run(UPSERT + " -").exits(3).hasJson("""
                {'committed': true, 'conflicts': 8, 'rows': [
                  {'reason': 'ambiguous', 'matches': [{'_id': 8}, {'_id': 9}]}, {'reason': 'missing-key'}, {'reason': 'key-clash'},
                  {'reason': 'check'}, {'reason': 'type'}, {'reason': 'type'}, {'reason': 'key-change'}, {'reason': 'malformed'},
                  {'outcome': 'updated'}]}""");

        assertThat(notes())
                .startsWith("4|'a'|'new'|NULL", "7|'b'|NULL|0.123456789012")
                .hasSize(4);
    }

    @Test
    void takesAValueThatIsTooLongForThatRowsConflict() {
        String rows = "{'slug': 'c', 'body': '%s'}\n{'slug': '%s'}\n{'slug': 'd', 'body': '%s'}\n"
                .replace('\'', '"')
                .formatted(":".repeat(70_000), "'".repeat(70_000), "x".repeat(131_000));
        workspace
                .stdin(rows)
                .run(UPSERT + " - --rows conflicts")
                .exits(3)
                .prints("too long")
                .hasJson("{'inserted': 1, 'rows': [{'line': 1, 'reason': 'type'}, {'line': 2, 'reason': 'type'}]}");
        assertThat(phone.provider().rows("SELECT slug, length(body) FROM note WHERE _id > 7"))
                .containsExactly("'d'|131000");
    }

    @Test
    void knowsADatatypeMismatchByItsMessage() {
        workspace
                .stdin("{\"slug\": \"c\", \"_id\": \"x\"}\n{\"slug\": \"d\"}\n")
                .run(UPSERT + " -")
                .exits(3)
                .hasJson("{'rows': [{'reason': 'type'}, {'outcome': 'inserted'}]}");
    }

    @Test
    void stopsAtTheFirstConflictWhenAsked() {
        workspace
                .stdin("{\"slug\": \"c\"}\n{\"slug\": null}\n{\"slug\": \"d\"}\n")
                .run(UPSERT + " - --on-conflict stop")
                .exits(3)
                .hasJson("{'inserted': 1, 'conflicts': 1, 'skipped': 1}");
        assertThat(notes()).hasSize(3);
    }

    @Test
    void noticesWritesThatWereIgnoredOrAltered() {
        phone.provider()
                .sql(
                        "CREATE TRIGGER loud AFTER INSERT ON note BEGIN UPDATE note SET body = upper(body) WHERE _id = new._id; END");
        workspace.run(UPSERT + " --set slug=c --set body=hi").exits(0).warns("stored another body");

        phone.provider().add(Quirk.IGNORES_WRITES);
        workspace.run(UPSERT + " --set slug=a --set body=new").exits(1).prints("the provider ignored it");
        workspace.run(UPSERT + " --set slug=d").exits(1).prints("the provider ignored it");
    }

    @Test
    void writesNothingWhereTheKeyWouldBeIgnored() {
        phone.provider().sql("DELETE FROM note WHERE slug = 'b'").add(Quirk.IGNORES_SELECTION);
        workspace.run(UPSERT + " --set slug=z --set body=new").exits(7).warns("ignores conditions");
        assertThat(notes()).containsExactly("4|'a'|'old'|NULL");
    }

    @Test
    void worksWithoutAnId() {
        phone.provider().sql("CREATE TABLE setting(name PRIMARY KEY, value); INSERT INTO setting VALUES (5, 'x')");
        workspace
                .run("content upsert content://notes/setting --key name --set name=5 --set value=y")
                .exits(0)
                .prints("1 updated");
        assertThat(phone.provider().rows("SELECT * FROM setting")).containsExactly("5|'y'");
    }

    @Test
    void writesNothingInADryRunOrFromBadInput() {
        workspace.run(UPSERT + " --set slug=c --dry-run").exits(0).hasJson("{'committed': false, 'inserted': 1}");
        workspace.run("content upsert " + URI + " --set slug=c").exits(2).warns("--key");
        workspace.run(UPSERT + " --set slug=c --extra-columns add").exits(2).warns("unknown option");
        workspace.run(UPSERT + " --set slug=c --on-conflict rollback").exits(2).warns("cannot roll back");
        workspace.run(UPSERT + " --set body=c").exits(2).warns("slug");
        workspace.run(UPSERT + " --set slug=c --set typo=1").exits(7).warns("no such column: typo");
        workspace.stdin("[{\"slug\": \"c\"}, {\"slug\": ").run(UPSERT + " -").exits(4);
        assertThat(notes()).hasSize(2);
    }

    @Test
    void reportsHowFarItGotWhenTheConnectionDrops() {
        phone.beforeEachCall(() -> {
            if (notes().size() == 4) {
                phone.pullCableAt(-1);
            }
        });
        workspace
                .stdin("{\"slug\": \"c\"}\n{\"slug\": \"d\"}\n")
                .run(UPSERT + " -")
                .exits(3)
                .warns("connection to the device was lost", "may have been written too")
                .hasJson("{'rows': [{'outcome': 'inserted', '_id': 8}]}");
    }

    private List<String> notes() {
        return phone.provider().rows("SELECT * FROM note");
    }
}
