package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that need a field from around them: {@code ../id} and {@code $key}. Single quotes stand for double ones. */
class NestedJsonTest extends ImportTest {
    private static final String ITEMS = "parent INTEGER, sku TEXT, qty INTEGER, PRIMARY KEY (parent, sku)";
    private static final String CASES = """
            {'orders':[{'id':1,'lines':[{'sku':'a'}]},{'lines':[{'sku':'b'}],'id':2}]} | --path orders.lines --map ../id=parent
            [{'lines':[{'sku':'a'}],'ID':1},{'id':3,'lines':[]},{'id':2,'lines':{'sku':'b'}}] | --path lines --map ../id=parent
            {'lines':[{'sku':'a'}],'qty':1}⏎{'qty':2,'lines':[{'sku':'b'}]} | --map ../qty=parent
            [{'l':[{'sku':'a'}],'by':{'x':0,'ids':[1]}},{'by':{'ids':[2]},'l':[{'sku':'b'}]}] | --path l --map ../by.ids.0=parent
            [{'edges':[{'node':{'sku':'a'},'id':8}],'id':1},{'id':2,'edges':[{'node':{'sku':'b'}}]}] | --path edges.node --map ../../id=parent
            [{},[{'l':[{'sku':'a'}],'id':1},{'l':[{'sku':'b'}],'id':2}]] | --path 1.l --map ../id=parent
            {'m':{'1':{'sku':'a'},'3':null,'2':{'sku':'b'}},'n':2} | --path m.* --map $key=parent
            {'1':{'sku':'a'},'2':{'sku':'b'}} | --path $.* --map $key=parent
            {'m':{'1':[{'sku':'a'}],'2':[{'sku':'b'}]}} | --path m.* --map $key=parent
            {'m':{'1':{'l':[{'sku':'a'}]},'2':{'l':[{'sku':'b'}]}}} | --path m.*.l --map $key=parent
            {'m':{'1':{'l':{'a':{}}},'2':{'l':{'b':{}}}}} | --path m.*.l.* --map ../$key=parent --map $key=sku
            {'m':{'a':{}},'id':1}⏎{'m':{}}⏎{'m':[]}⏎{'m':null}⏎{'id':2,'m':{'b':{}}} | --path m.* --map ../id=parent --map $key=sku
            {'m':[{'parent':1,'sku':'a'},{'parent':2,'sku':'b'}]} | --path m.*
            {'m':{'x':{'$key':'a','parent':1},'b':{'parent':2}}} | --path m.* --map $key=sku
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = CASES)
    void givesEachRowItsParent(String json, String options) {
        table(ITEMS);
        reply(json, options).exits(0);
        assertThat(stored()).containsExactly("1|'a'|NULL", "2|'b'|NULL");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = CASES)
    void savesRejectsThatTheSameOptionsReadAgain(String json, String options) {
        table(ITEMS);
        reply(json, options, "--if-missing fail --rejects bad.json").exits(1);
        workspace.run("upsert t.db t bad.json " + options).exits(0);
        assertThat(stored()).containsExactly("1|'a'|NULL", "2|'b'|NULL");
    }

    @Test
    void neverGivesARowTheFieldOfAnotherParent() {
        Random random = new Random(1);
        StringJoiner shops = new StringJoiner("\n");
        List<String> expected = new ArrayList<>();
        for (int shop = 0; shop < 20; shop++) {
            StringJoiner orders = new StringJoiner(",", "'orders':[", "]");
            for (int order = random.nextInt(30); order > 0; order--) {
                boolean hasId = random.nextInt(5) > 0;
                StringJoiner lines = new StringJoiner(",", "'lines':[", "]");
                for (int line = random.nextInt(6); line > 0; line--) {
                    lines.add("{'n':" + expected.size() + "}");
                    expected.add(expected.size() + "|" + (hasId ? order : "NULL") + "|" + shop);
                }
                orders.add(shuffled(random, lines.toString(), hasId ? "'id':" + order : "'x':1", "'y':[{'id':-1}]"));
            }
            shops.add(shuffled(random, orders.toString(), "'id':" + shop, "'meta':{'orders':[{'id':-2}]}"));
        }
        workspace.stdin(shops.toString().replace('\'', '"'));
        table("n INTEGER PRIMARY KEY, o, s");
        workspace
                .run("upsert t.db t --path orders.lines --map ../id=o --map ../../id=s --rows none")
                .exits(0);
        assertThat(stored()).hasSizeGreaterThan(300).isEqualTo(expected);
    }

    private static String shuffled(Random random, String... members) {
        List<String> list = new ArrayList<>(List.of(members));
        Collections.shuffle(list, random);
        return "{" + String.join(",", list) + "}";
    }

    @Test
    void makesColumnsOfOuterFields() {
        reply(
                        "{'m':{'007':{'at':{'x':1}}},'day':'2025-01-02','by':null}",
                        "--create --key id --flatten --path m.* --map $key=id --map ../day=day --map ../by.name=who")
                .exits(0);
        assertThat(workspace.rows("SELECT id, day, who, at_x FROM t")).containsExactly("'007'|'2025-01-02'|NULL|1");
    }

    @Test
    void writesNothingIfTheParentIsCutOffAfterItsList() {
        table(ITEMS);
        reply("{'lines':[{'sku':'a'}],'i", "--path lines --map ../id=parent")
                .exits(4)
                .warns("cut off");
        assertThat(stored()).isEmpty();
    }

    @Test
    void saysWhatIsWrongWithAPathUpwards() {
        table(ITEMS);
        reply("[{'sku':'a'}]", "--map ../id=parent").exits(2).warns("at the top level", "--path");
        reply("{'l':[{'sku':'a'}]}", "--path l --map ../id=parent").exits(2).warns("../id", "no row");
    }

    @Test
    void namesThePathOfAnObjectKeyedById() {
        String members = "{'count':2,'members':{'-N1':{'sku':'a','tags':[]},'-N2':{'sku':'b'}}}";
        reply(members, "--create --append --dry-run").exits(0).warns("--path 'members.*'");
        table(ITEMS);
        reply(members).exits(2).warns("--path 'members.*'", "--map '$key=COLUMN'");
        reply(members, "--path member.*").exits(2).warns("Did you mean members.*?");
    }

    private Result reply(String json, String... options) {
        return upsert(unescaped(json).replace('\'', '"'), options);
    }
}
