package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonInputTest extends ImportTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id':1,'note':'a'}⏎⏎{'id':2}",
                "\ufeff{'id':1,'note':'a'}␍⏎{'ID':2,'note':null}␍⏎",
                "[{'id':1,'note':'a'},{'id':2}]",
                "{⏎ 'id': 1,⏎ 'note': 'a'⏎}⏎{⏎ 'id': 2⏎}⏎",
                "{'id':1,'note':'a'} {'id':2}"
            })
    void readsEveryArrangementOfObjects(String json) {
        table(NOTES);
        upsert(unescaped(json).replace('\'', '"')).exits(0).isSilent();
        assertThat(stored()).containsExactly("1|'a'", "2|NULL");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            TEXT    | 1.50                 | '1.50'
            TEXT    | 18446744073709551614 | '18446744073709551614'
            TEXT    | ""                   | ''
            TEXT    | {"a": [1.0, "é"]}    | '{"a":[1.0,"é"]}'
            TEXT    | ["\\ud800"]          | '["\\ud800"]'
            INTEGER | true                 | 1
            INTEGER | -0                   | 0
            INTEGER | -9223372036854775808 | -9223372036854775808
            REAL    | -9e999               | -Infinity
            REAL    | "1.234,5"            | 1234.5
            DATE    | "25.03.2024"         | '2024-03-25'
            BLOB    | {"$base64": "AP8="}  | x'00ff'
            BLOB    | "5"                  | '5'
            BLOB    | 5.0                  | 5.0
            """)
    void keepsValuesExact(String type, String value, String expected) {
        table("id INTEGER PRIMARY KEY, v " + type);
        upsert("{\"id\":1,\"v\":" + value + "}").exits(0);
        assertThat(stored()).containsExactly("1|" + expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "7",
                "[1]",
                "{'id':2,",
                "{'id':2} x",
                "{'id':2}{'id':3}",
                "{'id':2,'note':'open",
                "{'id':2,'id':3}",
                "{'id':2,'ID':3}",
                "{'id':2,'note':'\\ud800'}",
                "{'id':2,'note':{'$base64':'?'}}"
            })
    void losesOnlyTheBrokenLine(String line) {
        table(NOTES);
        String broken = line.replace('\'', '"') + "\n";
        upsert(
                        "{\"id\":1}\n" + broken + "{\"id\":9}\n",
                        "--on-conflict skip --rows conflicts --format json --rejects bad.jsonl")
                .exits(3)
                .hasJson("{'rows':[{'line':2,'reason':'malformed'}]}");
        assertThat(stored()).containsExactly("1|NULL", "9|NULL");
        assertThat(workspace.read("bad.jsonl")).isEqualTo(broken);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ⏎                      | empty
            [{"id":1},             | cut off
            {"id":1}⏎{"id":2,"no   | cut off
            [{"id":1}⏎{"id":2}]    | line 2
            id,note                | no row of data
            [{"id":1},]            | no comma after
            [{"id":1,}]            | no comma after
            ```json⏎[]⏎```         | Markdown
            <html>                 | error page
            """)
    void refusesWhatCannotBeRead(String json, String message) {
        table(NOTES);
        upsert(unescaped(json), "--on-conflict skip").exits(4).warns(message);
        assertThat(stored()).isEmpty();
    }

    @Test
    void readsANumberThatNullNamesAsNull() {
        table("id INTEGER PRIMARY KEY, v REAL, note TEXT");
        upsert("[{\"id\":1,\"v\":-999,\"note\":true}]", "--null=-999 --null true")
                .exits(0);
        assertThat(stored()).containsExactly("1|NULL|'1'");
    }

    @Test
    void readsWhatPythonWritesForFloatsThatAreNoNumbers() {
        table("id INTEGER PRIMARY KEY, v REAL, note TEXT");
        String json = "[{\"id\":1,\"v\":-Infinity,\"note\":NaN}]";
        upsert(json).exits(1).prints("--null NaN");
        upsert(json, "--null NaN").exits(0);
        assertThat(stored()).containsExactly("1|-Infinity|NULL");
    }

    @Test
    void warnsOfASpreadsheetsDayNumber() {
        table("id INTEGER PRIMARY KEY, due DATE");
        upsert("{\"id\":1,\"due\":1711368000}").exits(0).isSilent();
        upsert("{\"id\":2,\"due\":45376}").exits(0).warns("spreadsheet's date");
    }

    @Test
    void refusesNestingPastTheLimit() {
        table(NOTES);
        upsert("{\"id\":1,\"note\":" + "[".repeat(5000) + "]".repeat(5000) + "}")
                .exits(4)
                .warns("limit");
        assertThat(stored()).isEmpty();
    }

    @Test
    void writesTheRejectsOfAnArrayAsAnArray() {
        table("id INTEGER PRIMARY KEY, qty INT");
        upsert("[{\"id\":1},\n{\"id\": 2,\n \"qty\": \"x\"}]", "--on-conflict skip --rejects bad.json")
                .exits(3);
        assertThat(workspace.read("bad.json")).isEqualTo("[\n{\"id\":2,\"qty\":\"x\"}\n]\n");
    }

    @Test
    void createsColumnsFromAllObjects() {
        upsert("{\"id\":1,\"n\":1,\"zip\":\"12345\"}\n{\"id\":2,\"n\":1.5,\"late\":true}\n", "--create --key id")
                .exits(0);
        assertThat(stored()).containsExactly("1|1.0|'12345'|NULL", "2|1.5|NULL|1");
    }

    @Test
    void readsSetValuesAsCells() {
        table("id INTEGER PRIMARY KEY, note TEXT, price REAL, due DATE");
        workspace
                .run("upsert t.db t --set id=1 --set note=a=é --set price=2,5 --set due=")
                .exits(0);
        workspace.run("upsert t.db t --set id=1 --set id=2").exits(2).warns("twice");
        workspace.run("upsert t.db t --set id=1 --set due=1/2/2024").exits(4).warns("--date-order");
        assertThat(stored()).containsExactly("1|'a=é'|2.5|NULL");
    }
}
