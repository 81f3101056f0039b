package dev.rowkeep.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.android.DeviceTest;
import dev.rowkeep.testing.android.SimulatedProvider.Quirk;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ContentTest extends DeviceTest {
    private static final String URI = "content://notes/note";
    private static final String QUERY = "content query " + URI + " --format json";

    @BeforeEach
    void fillProvider() {
        phone.provider().sql("""
                CREATE TABLE note(_id INTEGER PRIMARY KEY, body, score);
                INSERT INTO note VALUES (1, 'plain', 1.5), (2, '007', NULL);""");
    }

    @Test
    void readsExactValuesWhereTheProviderAllows() {
        phone.provider().sql("""
                INSERT INTO note VALUES (3, 'a, score=1' || char(10) || 'Row: 3 _id=9', 0.1 + 0.2), (4, 'NULL', x'00ff'), (5, '5', '')""");

        workspace.run(QUERY).exits(0).isSilent().hasJson("""
                [{'_id': 1, 'body': 'plain', 'score': 1.5}, {'_id': 2, 'body': '007', 'score': null},
                 {'_id': 3, 'body': 'a, score=1\\nRow: 3 _id=9', 'score': 0.30000000000000004},
                 {'_id': 4, 'body': 'NULL', 'score': {'$base64': 'AP8='}}, {'_id': 5, 'body': '5', 'score': ''}]""");
    }

    @Test
    void selectsFiltersAndSorts() {
        workspace
                .run(QUERY + " --select body --where '_id < 9' --sort '_id DESC'")
                .hasJson("[{'body': '007'}, {'body': 'plain'}]");
        workspace.run("content query " + URI + "/1").exits(0).prints("body", "plain");
        workspace.run(QUERY + " --where 0").exits(0).isSilent().hasJson("[]");
    }

    @Test
    void readsThePlainPrintOfAStrictProvider() {
        phone.provider()
                .sql("INSERT INTO note VALUES (3, 'one, two=2' || char(13, 10, 10) || 'three', '')")
                .add(Quirk.STRICT);

        workspace.run(QUERY).exits(0).isSilent().hasJson("""
                [{'_id': 1, 'score': 1.5}, {'body': '007', 'score': null}, {'body': 'one, two=2\\r\\n\\nthree', 'score': ''}]""");
        workspace.run(QUERY + " --where _id=3").isSilent().hasJson("[{'body': 'one, two=2\\r\\n\\nthree'}]");
    }

    @Test
    void saysWhatItCouldNotReadWithCertainty() {
        phone.provider()
                .sql("INSERT INTO note VALUES (3, 'a, score=1', 2), (4, x'00', 'x' || char(10) || 'Row: 0 y')")
                .add(Quirk.STRICT);
        workspace.run(QUERY).exits(0).warns("2 rows cannot be parsed with certainty", "BLOB stands in");
    }

    @Test
    void showsTheColumnsOfAProviderThatIgnoresTheSelection() {
        phone.provider().add(Quirk.IGNORES_PROJECTION);
        workspace
                .run(QUERY + " --select score")
                .exits(0)
                .hasJson("[{'_id': 1, 'score': 1.5}, {'_id': 2, 'score': null}]");
    }

    @Test
    void failsAlthoughTheContentCommandExitsWithZero() {
        assertThat(workspace
                        .run(QUERY + " --select typo")
                        .exits(7)
                        .warns("no such column: typo")
                        .out())
                .isEmpty();
        workspace.run("content query content://other/note").exits(7).warns("has no provider other");
        phone.provider().add(Quirk.NOT_EXPORTED);
        workspace.run(QUERY).exits(7).warns("denies access", "--root");
    }

    @Test
    void takesNoCutOffAnswerForAWholeOne() {
        phone.pullCableAt(1);
        assertThat(workspace
                        .run(QUERY)
                        .exits(7)
                        .warns("connection to the device was lost")
                        .out())
                .isEmpty();
    }

    @Test
    void printsTheType() {
        assertThat(workspace.run("content type " + URI + "/1").exits(0).out())
                .isEqualTo("vnd.android.cursor.item/note\n");
        phone.apiLevel(26);
        workspace.run("content type " + URI).exits(0);
        phone.apiLevel(25);
        workspace.run("content type " + URI).exits(7).warns("Unsupported operation: gettype", "Android 8");
    }

    @Test
    void deletesFromADirectoryOnlyWhatWasChosen() {
        workspace.run("content delete " + URI).exits(2).warns("is a directory", "--where", "--all");
        workspace.run("content delete " + URI + " --where ' '").exits(2).warns("--where is empty");
        workspace.run("content delete " + URI + " --all --dry-run").exits(0).prints("Would delete 2 rows");
        assertThat(ids()).containsExactly("1", "2");

        workspace
                .run("content delete " + URI + " --where score>1 --format json")
                .hasJson("{'deleted': 1, 'committed': true}");
        assertThat(ids()).containsExactly("2");
        workspace.run("content delete " + URI + "/2").exits(0).prints("Deleted 1 row");
        assertThat(ids()).isEmpty();
    }

    @Test
    void heedsEveryCondition() {
        String both = " --where _id=1 --where '_id=1 OR _id=2' --format json";
        assertThat(workspace.run("content query " + URI + both).exits(0).json()).hasSize(1);
        workspace.run("content delete " + URI + both).exits(0).hasJson("{'deleted': 1}");
        assertThat(ids()).containsExactly("2");
    }

    @Test
    void deletesNothingWhereTheConditionWouldBeIgnored() {
        phone.provider().add(Quirk.IGNORES_SELECTION);
        workspace.run("content delete " + URI + " --where _id=1").exits(7).warns("ignores conditions");
        assertThat(ids()).containsExactly("1", "2");
    }

    @Test
    void noticesADeletionThatWasIgnored() {
        phone.provider().add(Quirk.IGNORES_WRITES);
        workspace.run("content delete " + URI + " --all").exits(7).warns("kept 2 of the 2");
    }

    private List<String> ids() {
        return phone.provider().rows("SELECT _id FROM note");
    }
}
