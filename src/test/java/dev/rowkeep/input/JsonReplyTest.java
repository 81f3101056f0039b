package dev.rowkeep.input;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON as APIs send it: wrappers, --path, nested --map and --flatten. Single quotes stand for double ones. */
class JsonReplyTest extends ImportTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'next':null,'data':[{'id':1},{'id':2}],'count':2}            |
            {'errors':[],'meta':{'id':7,'links':[{}]},'data':[{'id':1},{'id':2}]} |
            {'result':{'tags':['a'],'items':[{'id':1},{'id':2}]}}         |
            {'data':[{'id':1}]}⏎{'data':[]}⏎{'data':[{'id':2}]}           |
            {'id':9,'a':[{'id':8}],'b':{'c':[{'id':1},{'id':2}]}}         | --path b.c
            {'b':{'c':[{'id':1},{'id':2}]}}                               | --path $.b.c[*]
            {'b.c':[{'id':1},{'id':2}]}                                   | --path b.c
            [{'items':[{'id':1}]},{'items':null},{'items':[{'id':2}]}]    | --path items
            [{'page':1},[{'id':1},{'id':2}]]                              | --path 1
            {'edges':[{'node':{'id':1}},{'node':{'id':2}}]}               | --path edges.node
            {'edges':[]}⏎{'edges':[{'node':{'id':1}},{'node':{'id':2}}]}⏎{'edges':[]} | --path edges.node
            """)
    void findsTheRows(String json, @Nullable String options) {
        table(NOTES);
        Result result = reply(json, requireNonNullElse(options, "")).exits(0);
        assertThat(result.err().contains("--path")).isEqualTo(options == null);
        assertThat(stored()).containsExactly("1|NULL", "2|NULL");
    }

    @Test
    void takesAnEmptyListForNoRows() {
        table(NOTES);
        reply("{'data':[],'count':0}", "--append --extra-columns ignore").exits(0);
        assertThat(stored()).isEmpty();
    }

    @Test
    void findsNoItemOfAnEmptyList() {
        table(NOTES);
        reply("{'pages':[]}", "--path pages.0.items").exits(2);
        reply("{'pages':[[]]}", "--path pages.1").exits(2);
    }

    @Test
    void takesNoInnerLineOfAnObjectForARow() {
        reply("{'id': 1, 'meta': {⏎'tags': [⏎{'a': 1}⏎]}}", "--create --key id").exits(0);
        assertThat(stored()).containsExactly("1|'{\"tags\":[{\"a\":1}]}'");
    }

    @Test
    void leavesAnObjectWithAColumnAsOneRow() {
        table(NOTES);
        reply("{'lines':[{'id':5}],'id':1}").exits(2).warns("--path");
        reply("{'lines':[{'id':5}],'id':1,'note':null}", "--extra-columns ignore")
                .exits(0)
                .isSilent();
        reply("{'lines':[{'id':5}]}", "--map lines=note --append").exits(0).isSilent();
        assertThat(stored()).containsExactly("1|NULL", "2|'[{\"id\":5}]'");
    }

    @Test
    void unwrapsNothingWhereColumnsAreMade() {
        reply("{'data':[{'id':1}],'count':1}", "--create --append").exits(0).warns("--path data");
        assertThat(stored()).containsExactly("1|'[{\"id\":1}]'|1");
    }

    @Test
    void writesNothingWhereTheRowsAreUnclear() {
        table(NOTES);
        String lenient = "--append --extra-columns ignore";
        reply("{'a':[{'id':1}],'b':[{'id':2}]}", lenient).exits(4).warns("--path a", "--path b");
        reply("{'items':[{'id':1}]}", "--path itmes").exits(2).warns("Did you mean items");
        reply("{'data':[{'id':1}]}⏎{'error':'slow down'}", lenient).exits(4).warns("line 2");
        reply("{'data':[{'id':1},{'id'", lenient).exits(4).warns("cut off");
        reply("{'data':[],'errors':[{'message':'no'}]}", lenient).exits(2).warns("message");
        reply("{'data':{'id':1,'tags':[{'id':5}]}}", lenient).exits(2).warns("--path");
        assertThat(stored()).isEmpty();
    }

    @Test
    void streamsAReplyThatIsLongerThanARowMayBe() {
        table(NOTES);
        String note = "x".repeat(Limits.ROW_LENGTH / 8);
        reply(
                        IntStream.rangeClosed(1, 9)
                                .mapToObj(id -> "{'id':" + id + ",'more':'" + note + "'}")
                                .collect(joining(",", "{'data':[", "]}")),
                        "--extra-columns ignore")
                .exits(0);
        assertThat(stored()).hasSize(9);
    }

    @Test
    void rejectsRowsUnderTheirPath() {
        table("id INTEGER PRIMARY KEY, n INT");
        reply("{'a':{'b':[{'id':1,'n':'x'},{'id':2,'n':2}]}}", "--path a.b --on-conflict skip --rejects bad.json")
                .exits(3);
        upsert(workspace.read("bad.json").replace("\"x\"", "1"), "--path a.b").exits(0);
        assertThat(stored()).containsExactly("1|1", "2|2");
    }

    @Test
    void mapsNestedFields() {
        table("id INTEGER PRIMARY KEY, author TEXT, tag TEXT, tags TEXT");
        String map = "--map user.name=author --map tags.0=tag";
        reply("{'id':1,'user':{'name':'ann'},'tags':['a','b']}⏎{'id':2,'user':{'name':'bob'}}", map)
                .exits(0)
                .isSilent();
        reply("{'id':1,'user':{'name':'ann','age':3},'tags':['a']}", map)
                .exits(2)
                .warns("user.age");
        reply("{'id':1,'user':{}}⏎{'id':2,'user':null}", "--map user.name=author")
                .exits(0)
                .isSilent();
        assertThat(stored()).containsExactly("1|'ann'|'a'|'[\"a\",\"b\"]'", "2|NULL|NULL|NULL");
    }

    @Test
    void noticesAMappedFieldThatNeverAppears() {
        table("id INTEGER PRIMARY KEY, author TEXT, line1 TEXT");
        String ignore = "--extra-columns ignore --commit-every 1";
        reply("{'id':1}⏎{'id':2,'writer':'ann'}", "--map wirter=author", ignore)
                .exits(2)
                .warns("wirter", "Did you mean writer");
        reply("{'id':1,'user':{'name':'ann'}}", "--map user.nmae=author", ignore)
                .exits(2)
                .warns("Did you mean user.name");
        workspace
                .stdin("{\"id\":1,\"writer\":\"ann\"}")
                .run("upsert t.db t - --map wirter=author --extra-columns ignore")
                .exits(2);
        assertThat(stored()).isEmpty();
        reply("{'id':1,'line1':'a'}", "--map line2=author").exits(0).warns("warning", "line2");
    }

    @Test
    void flattensObjectsIntoColumns() {
        reply(
                        "{'id':1,'user':null}⏎{'id':2,'user':{'name':'ann','home':{'town':'Ely'}},'tags':[1],'b':{'$base64':'AA=='}}",
                        "--create --key id --flatten")
                .exits(0);
        assertThat(workspace.rows("SELECT name FROM pragma_table_info('t')"))
                .containsExactly("'id'", "'user_name'", "'user_home_town'", "'tags'", "'b'");
        reply("{'id':2,'user':{'home':null}}", "--flatten").exits(0);
        assertThat(stored()).containsExactly("1|NULL|NULL|NULL|NULL", "2|'ann'|NULL|'[1]'|x'00'");
    }

    @Test
    void keepsWholeAnObjectThatHasItsColumn() {
        table("id INTEGER PRIMARY KEY, meta TEXT, user_name TEXT");
        reply("{'id':1,'meta':{'a':1},'user':{'name':'ann'}}", "--flatten").exits(0);
        assertThat(stored()).containsExactly("1|'{\"a\":1}'|'ann'");
    }

    @Test
    void refusesFlattenedNamesThatCollide() {
        reply("{'id':1,'user_name':'a','user':{'name':'b'}}", "--create --key id --flatten")
                .exits(1)
                .prints("two fields", "user_name");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "TEXT"})
    void clearsTheMembersOfAnObjectWhoseNullOnceMadeAColumn(String typeOfThatColumn) {
        table("id INTEGER PRIMARY KEY, ship " + typeOfThatColumn);
        reply("{'id':2,'ship':{'city':'Ely','geo':null}}", "--flatten --extra-columns add")
                .exits(0);
        reply("{'id':2,'ship':{'geo':{'lat':1}}}", "--flatten --extra-columns add")
                .exits(0);
        reply("{'id':2,'ship':{'geo':null}}", "--flatten").exits(0);
        assertThat(stored()).containsExactly("2|NULL|'Ely'|NULL|NULL");
        reply("{'id':2,'ship':null}", "--flatten").exits(0);
        assertThat(stored()).containsExactly("2|NULL|NULL|NULL|NULL");
    }

    @Test
    void clearsNothingBesideAPlainColumnThatIsNull() {
        table("id INTEGER PRIMARY KEY, name TEXT, name_de TEXT, state TEXT, state_code INT NOT NULL DEFAULT 7");
        workspace.sql("INSERT INTO t (id, name, name_de) VALUES (1, 'Munich', 'München')");
        reply("{'id':1,'name':null,'state':null}", "--flatten").exits(0);
        assertThat(stored()).containsExactly("1|NULL|'München'|NULL|7");
    }

    @Test
    void givesNoTypeToAFieldThatIsOnlyEverNull() {
        reply("{'id':1,'refund':null}", "--create --key id").exits(0);
        reply("[{'id':2,'refund':9},{'id':3,'refund':'007'}]").exits(0);
        assertThat(stored()).containsExactly("1|NULL", "2|9", "3|'007'");

        workspace.sql("DROP TABLE t; CREATE TABLE t (id INTEGER PRIMARY KEY) STRICT");
        reply("{'id':1,'refund':null}", "--extra-columns add").exits(0);
        reply("{'id':1,'refund':9.5}").exits(0);
        assertThat(stored()).containsExactly("1|9.5");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void mapsAMemberToTheColumnOfItsObject(boolean creates) {
        if (!creates) {
            table("id INTEGER PRIMARY KEY, author TEXT");
        }
        String options = "--create --key id --map author.login=author";
        reply(
                        "[{'id':1,'author':{'id':7,'login':'ann'}},{'id':2,'author':{'login':'bo'}},{'id':3,'author':'cy'}]",
                        options)
                .exits(0);
        reply("{'id':2,'author':null}", options).exits(0);
        assertThat(stored()).containsExactly("1|'ann'", "2|NULL", "3|'cy'");
    }

    @Test
    void flattensTheOtherMembersOfSuchAnObject() {
        String options = "--create --key id --flatten --map author.login=author";
        reply("[{'id':1,'author':{'id':7,'login':'ann'}},{'id':2,'author':{'id':8,'login':'bo'}}]", options)
                .exits(0);
        reply("{'id':2,'author':null}", options).exits(0);
        assertThat(workspace.rows("SELECT author, author_id FROM t")).containsExactly("'ann'|7", "NULL|NULL");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'data':{'items':[{'id':1}]}}⏎{'data':{'items':null},'errors':[{'message':'timeout'}]}",
                "{'error':'timeout','data':{'items':null}}⏎{'data':{'items':[{'id':1}]}}",
                "{'data':{'items':[{'id':1}]}}⏎{'data':{'items':null,'Error':{'text':'timeout'}}}",
                "{'data':null,'errors':['timeout']}⏎{'data':{'items':[{'id':1}]}}",
                "[{'data':{'items':[{'id':1}]}},{'error':'timeout'}]",
                "{'data':{'items':[{'id':1}]}}⏎{'errors':['timeout'],'data':{'items':null}}"
            })
    void deletesNothingAfterAFailedPage(String pages) {
        table(NOTES);
        workspace.sql("INSERT INTO t (id) VALUES (1), (2)");
        for (String option : List.of("--delete-missing", "--mark-missing note=gone")) {
            reply(pages, "--path data.items", option).exits(4).warns("timeout", "in place of data.items");
        }
        assertThat(stored()).containsExactly("1|NULL", "2|NULL");
    }

    @Test
    void warnsOfNullInPlaceOfTheListOnlyWhereRowsGo() {
        table(NOTES);
        workspace.sql("INSERT INTO t (id) VALUES (1), (2)");
        String pages = "{'items':[{'id':1}],'error':null}⏎{'items':null,'error':'','errors':[]}";
        reply(pages, "--path items").exits(0).isSilent();
        reply(pages, "--delete-missing --strict").exits(1).warns("line 2: items is null", "reply-incomplete");
        assertThat(stored()).hasSize(2);
        reply(pages, "--delete-missing").exits(0).warns("line 2: items is null");
        assertThat(stored()).containsExactly("1|NULL");
    }

    @Test
    void warnsOfAnErrorInAReplyButNotOfOneInItsData() {
        table(NOTES);
        reply("{'items':[{'id':1}],'errors':['partial']}", "--path items")
                .exits(0)
                .warns("partial", "may lack rows");
        reply("{'items':null,'error':'timeout'}", "--path items").exits(0).warns("timeout");
        reply(
                        "{'jobs':[{'error':'failed','steps':[{'id':1}]},{'error':'failed'}]}",
                        "--path jobs.steps --delete-missing")
                .exits(0)
                .isSilent();
    }

    private Result reply(String json, String... options) {
        return upsert(unescaped(json).replace('\'', '"'), options);
    }
}
