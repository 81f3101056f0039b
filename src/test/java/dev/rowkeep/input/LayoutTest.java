package dev.rowkeep.input;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest extends ImportTest {
    private static final String CREATE = "--create --append";
    private static final String PARTS = "name TEXT PRIMARY KEY, qty INT, amount REAL";

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            quoteCharacter = '`',
            value = {
                "note,Note,note⏎a,b,c -> note note_2 note_3 -> note_3",
                "a,a,a_2⏎x,y,z -> a a_3 a_2 -> a_3",
                ",b,,⏎x,y,z, -> column1 b column3 -> column3",
                "id,b⏎1,x,y⏎2,x,z -> id b column3 -> the last cells",
                "\"a\",\"b\"⏎\"r1\",1,x⏎\"r2\",2,y -> column1 a b -> the first cells",
                "a,b,c⏎1,x⏎2,y⏎3,z -> a b c -> no value for c",
                "a,,b⏎1,x⏎2,y -> a b -> empty cells",
                "a,\"b,\"c\"⏎1,2,3⏎4,5,6 -> a b c -> stray quote",
                "ann,open⏎bob,open⏎cy,open -> ann open -> looks like the rows below",
                "a,ftp://x⏎b,ftp://y⏎c,ftp://z -> a ftp://x -> looks like the rows below",
                "# Stock⏎# Counted in May, by hand⏎# Do not edit⏎item,shelf⏎bolt,top⏎nut,low -> item shelf -> line 4",
                "# Stock⏎item,shelf⏎bolt,top⏎nut,low⏎pin,top⏎# old,a,b⏎# gone,c,d -> item shelf -> line 2",
                "a,b⏎,kg⏎x,1⏎y,2 -> a b -> --header-rows 2",
                "Title⏎Made today⏎1.5,2,x⏎2.5,3,y -> column1 column2 column3 -> no header"
            })
    void namesTheColumnsOfANewTable(String file, String names, String remark) {
        importCsv(unescaped(file), CREATE).exits(0).warns(remark);
        assertThat(workspace.rows("SELECT group_concat(name, ' ') FROM pragma_table_info('t') WHERE cid > 0"))
                .containsExactly("'" + names + "'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,note,note⏎1,a,b⏎2,c,d", "id,b⏎1,x,y⏎2,x,z", "id,b,c⏎1,x⏎2,y⏎3,z"})
    void readsTheSameFileAgainIntoTheTableThatItMade(String file) {
        importCsv(unescaped(file), "--create --key id").exits(0);
        List<String> first = stored();
        importCsv(unescaped(file), "--create --key id --format json").exits(0).hasJson("{'inserted':0,'updated':0}");
        assertThat(stored()).isEqualTo(first).isNotEmpty();
    }

    @Test
    void keepsLongRowsMalformedInATableThatLacksTheirColumn() {
        table(NOTES);
        importCsv("id,note\n1,a,b\n2,c,d\n3,e,f\n", "--format json").exits(1).hasJson("{'conflicts':3}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sku,qty", "\ufeffsku,qty", "\ufeff\"sku\",\"qty\"", "⏎SKU,Qty"})
    void passesOverARepeatedHeader(String header) {
        importCsv(unescaped("sku,qty⏎A,1⏎" + header + "⏎B,2⏎"), "--create --key sku")
                .exits(0)
                .warns("repeats the header");
        assertThat(stored()).containsExactly("1|'A'|1", "2|'B'|2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            value = {
                "who,qty⏎Ann,1⏎Bob,2⏎⏎city,people⏎Ely,9⏎Bath,8 -> 4 -> 3",
                "who,qty⏎Ann,1⏎Bob,2⏎⏎Towns⏎city,land,river⏎Ely,UK,Ouse⏎Bath,UK,Avon -> 5 -> 4",
                "who,qty⏎Ann,1⏎Bob,2⏎Towns⏎city,land,river⏎Ely,UK,Ouse⏎Bath,UK,Avon -> 4 -> 4",
                "who,qty⏎Ann,1⏎Bob,2⏎qty,who⏎9,Cy⏎8,Di -> 3 -> 3",
                "who,qty⏎Ann,1⏎Bob,2⏎who,qty,gift⏎Cy,9,pen⏎Di,8,ink -> 3 -> 3",
                "Visits,,,⏎who,when,,⏎Ann,May,,⏎Bob,June,,⏎,,,⏎who,when,gift,value⏎Cy,July,pen,5⏎Di,July,ink,6 -> 5 -> 3"
            })
    void refusesASecondTableAndNamesOptionsThatReadEither(String text, int skipLines, int skipLast) {
        String file = unescaped(text);
        importCsv(file, CREATE).exits(4).warns("second table", "--skip-lines " + skipLines, "--skip-last " + skipLast);
        assertThat(workspace.path("t.db")).doesNotExist();

        importCsv(file, CREATE, "--skip-last " + skipLast).exits(0);
        assertThat(workspace.rows("SELECT who FROM t")).containsExactly("'Ann'", "'Bob'");
        workspace
                .run("import-csv t.db u in.csv --create --append --format json --skip-lines " + skipLines)
                .exits(0)
                .hasJson("{'inserted':2}");
    }

    @Test
    void reportsASecondTableOfAnotherWidthAsConflictsWhenTheyAreSkipped() {
        importCsv("who,qty\nAnn,1\nBob,2\n\nwho,qty,gift\nCy,9,pen\n", CREATE, "--on-conflict skip --format json")
                .exits(3)
                .hasJson("{'inserted':2,'conflicts':2}");
    }

    @ParameterizedTest
    @CsvSource({"'', 2", "'Towns,⏎', 3", "'Towns,⏎,⏎In May,⏎', 4"})
    void reportsASecondTableOfTheSameWidthAndItsTitlesAsConflictsWhenTheyAreSkipped(String titles, int conflicts) {
        String file = unescaped("who,qty⏎Ann,1⏎Bob,2⏎,⏎" + titles + "city,people⏎Ely,9⏎");
        importCsv(file, CREATE, "--on-conflict skip --format json")
                .exits(3)
                .prints("second table")
                .hasJson("{'inserted':2,'conflicts':" + conflicts + "}");
        assertThat(stored()).containsExactly("1|'Ann'|1", "2|'Bob'|2");
    }

    @Test
    void keepsALoneCellAfterAGapWhenConflictsAreSkipped() {
        importCsv("who,qty\nAnn,1\nBob,2\n\nCy,\nDi,\nEd,3\n", CREATE, "--on-conflict skip")
                .exits(0);
        assertThat(workspace.rows("SELECT who FROM t")).containsExactly("'Ann'", "'Bob'", "'Cy'", "'Di'", "'Ed'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            value = {
                "id,Fare,,Sum⏎,Air,Rail,⏎1,,5,5⏎2,7,1,8 -> id|Fare Air|Fare Rail|Sum",
                "Trips,,,⏎⏎id,Fare,,Sum⏎,,,⏎,Air,Rail,⏎1,,5,5⏎2,7,1,8 -> id|Fare Air|Fare Rail|Sum",
                "id,In,,,Out,,⏎,a,b,c,a,b,c⏎1,2,3,4,5,6,7⏎2,2,3,4,5,6,7 -> id|In a|In b|In c|Out a|Out b|Out c",
                "id,Staff,,,,All,⏎,Old,,New,,,⏎,n,fte,n,fte,n,fte⏎1,2,3,4,5,6,7⏎2,2,3,4,5,6,7"
                        + " -> id|Staff Old n|Staff Old fte|Staff New n|Staff New fte|All n|All fte"
            })
    void joinsTheNamesOfAHeaderWithMergedCells(String file, String names) {
        importCsv(unescaped(file), "--create --key id").exits(0).warns("names are joined");
        assertThat(workspace.rows("SELECT group_concat(name, '|') FROM pragma_table_info('t')"))
                .containsExactly("'" + names + "'");
        importCsv(unescaped(file), "--format json").exits(0).hasJson("{'inserted':0,'unchanged':2}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            value = {
                "who,town,⏎,Ely,late⏎Bob,Bath,9 -> --rows none",
                "id,Fare,⏎,Air,Rail⏎1,2,3 -> --skip-lines 0",
                "id,Fare,⏎,Air,Rail⏎1,2,3 -> --skip-last 0"
            })
    void keepsWordsBelowTheHeaderAsDataAboveTextOrWhenToldTo(String file, String option) {
        importCsv(unescaped(file), CREATE, option).exits(0);
        assertThat(stored()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,1⏎b,2⏎⏎c,n/a⏎d,4", "a,x⏎b,y⏎⏎c,z⏎d,w", "⏎a,1⏎⏎b,many⏎⏎c,3⏎⏎d,4"})
    void takesAGapAloneForNoSecondTable(String rows) {
        importCsv(unescaped("name,qty⏎" + rows), CREATE, "--format json")
                .exits(0)
                .hasJson("{'inserted':4}");
    }

    @Test
    void keepsAStoredRowThatEqualsTheHeader() {
        table("name TEXT PRIMARY KEY, v TEXT");
        workspace.sql("INSERT INTO t VALUES ('a', 'b'), ('name', 'v'), ('v', 'name')");
        importCsv("name,v\na,b\nname,v\nv,name\n", "--delete-missing --format json")
                .exits(0)
                .isSilent()
                .hasJson("{'unchanged':3,'deleted':0}");
    }

    @Test
    void looksForNoRepeatedHeaderInJoinedFilesWithoutOne() {
        importCsv("a,1\n\ufeffb,2\n", CREATE, "--no-header --format json")
                .exits(0)
                .hasJson("{'inserted':2}");
    }

    @Test
    void leavesOutTheLastLinesWhateverTheyHold() {
        table(NOTES);
        workspace
                .stdin("id,note\n1,a\n2,b\n\n\"Printed on 3 May\n,\nPage 1\n\n")
                .run("import-csv t.db t - --skip-last 2")
                .exits(0);
        assertThat(stored()).containsExactly("1|'a'", "2|'b'");
        importCsv("id,note\n1,a\n", "--skip-last 2").exits(4).warns("--skip-last");
    }

    @Test
    void warnsOfAFooterThatFitsTheTable() {
        table(PARTS);
        importCsv("name,qty,amount\nbolt,1,2\n,,\nPrinted on 3 May,,\n")
                .exits(0)
                .warns("footer", "--skip-last 1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,kg⏎number,weight⏎1,2.5⏎2,3",
                "Title⏎⏎id,kg⏎,weight⏎1,2.5⏎id,kg⏎,weight⏎2,3",
                "id,kg⏎,⏎1,2.5⏎2,3"
            })
    void takesTheNamesFromTheFirstOfSeveralHeaderRows(String file) {
        importCsv(unescaped(file), "--create --key id --header-rows 2").exits(0);
        assertThat(workspace.rows("SELECT id, kg FROM t")).containsExactly("1|2.5", "2|3.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total,5,10.30", ",5,10.3", "Grand Total:,,$10.30", "Итого,5,", "⏎SUMME,5,10.30⏎⏎"})
    void leavesOutTotalsThatAddUp(String last) {
        String file = unescaped("name,qty,amount⏎bolt,2,10.10⏎nut,3,0.20⏎" + last);
        importCsv(file, "--create --key name").exits(0).warns("is the total", "--skip-last 0");
        assertThat(stored()).containsExactly("1|'bolt'|2|10.1", "2|'nut'|3|0.2");
    }

    @Test
    void keepsTheTotalOutOfANewColumnsType() {
        importCsv("id;amount\n1;1.000,50\n2;0,25\nSumme;1.000,75\n", "--create --key id")
                .exits(0);
        assertThat(stored()).containsExactly("1|1000.5", "2|0.25");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            value = {
                "Total,5,9 -> --rows none",
                "Total,5,3 -> --skip-last 0",
                "washer,5,3 -> --rows none",
                "Total,5,3⏎pin,1,1 -> --rows none"
            })
    void keepsALastRowThatIsNoTotal(String last, String option) {
        table(PARTS);
        importCsv(unescaped("name,qty,amount⏎bolt,2,1⏎nut,3,2⏎" + last), option).exits(0);
        assertThat(workspace.rows("SELECT name FROM t WHERE qty = 5")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 300})
    void updatesAFirmCalledTotal(int others) {
        table(PARTS);
        workspace.sql("INSERT INTO t VALUES ('Total', 0, NULL)");
        String rows =
                IntStream.range(0, others).mapToObj(i -> "firm " + i + ",1\n").collect(joining());
        importCsv("name,qty\n" + rows + "Total," + others + "\n").exits(0).isSilent();
        assertThat(workspace.rows("SELECT qty FROM t WHERE name = 'Total'")).containsExactly("" + others);
    }

    @Test
    void insertsRowsWithBlankIdsWhoseNumbersHappenToAddUp() {
        table("id INTEGER PRIMARY KEY, name TEXT, qty INT");
        importCsv("id,name,qty\n,a,1\n,b,2\n,c,3\n", "--append").exits(0).isSilent();
        assertThat(stored()).hasSize(3);
    }

    @Test
    void takesAShortRowThatStartsWithAHashForNoComment() {
        table("color TEXT PRIMARY KEY, name TEXT");
        importCsv("color,name\n#ff0000,red\n#abcdef\n").exits(1).prints("line 3", "malformed");
    }

    @Test
    void findsTheHeaderBelowNotesThatFillMostOfARow() {
        importCsv(
                        "Title,,,\nsome,loose,,notes\nmore,,,\nname,job,age,town\nAnn,cook,30,Ely\nBob,nurse,41,Bath\n",
                        CREATE)
                .exits(0);
        assertThat(workspace.rows("SELECT name, age FROM t")).containsExactly("'Ann'|30", "'Bob'|41");
    }

    @Test
    void findsTheHeaderBelowManyComments() {
        importCsv("## a remark\n".repeat(400) + "#pos\tref\n1\tA\n2\tC\n", CREATE)
                .exits(0);
        assertThat(workspace.rows("SELECT \"#pos\", ref FROM t")).containsExactly("1|'A'", "2|'C'");
    }

    @Test
    void namesAColumnWithACommaInColumns() {
        table("\"Name, full\" TEXT PRIMARY KEY, n INT");
        importCsv("Ann,1\n", "--columns 'Name, full,n'").exits(0);
        assertThat(stored()).containsExactly("'Ann'|1");
    }
}
