package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DialectTest extends ImportTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,note⏎1,\"a, b\"⏎2,it's",
                "id,note␍1,\"a, b\"␍⏎2,it's⏎",
                "id;note⏎1;a, b⏎2;it's⏎",
                "id⇥note⏎1⇥a, b⏎2⇥it's⏎",
                "id|note⏎1|a, b⏎2|it's⏎",
                "id | note⏎1 | a, b⏎2 | it's⏎",
                "id note⏎1 \"a, b\"⏎2 it's⏎",
                "id, note⏎1, \"a, b\"⏎2, it's⏎",
                "sep=~⏎id~note⏎1~a, b⏎2~it's⏎",
                "id,note⏎1,'a, b'⏎2,'it''s'⏎",
                "'id','note'⏎1,'a, b'⏎2,'it\\'s'⏎",
                "id,note⏎1,a\\, b⏎2,it's⏎",
                "Notes, second quarter⏎⏎id;note⏎1;a, b⏎2;it's⏎",
                "Notes,⏎Exported:,2024-03-25⏎,⏎id,note⏎1,\"a, b\"⏎2,it's⏎",
                "Exported,2024-03-25⏎Source,shop⏎⏎id,note⏎1,\"a, b\"⏎2,it's⏎",
                "# from the shop⏎id,note⏎1,\"a, b\"⏎2,it's⏎",
                "⏎id,note,⏎1,\"a, b\",⏎  ⏎2,it's,⏎,,⏎",
                "id,note⏎1,\"a, b\",⏎2,it's,⏎",
                "id,note⏎1,\"a, b\",,⏎2,it's,,⏎",
                "id,note⏎1, \"a, b\"⏎2, it's⏎",
                "id#note⏎1#a, b⏎2#it's⏎",
                "id^note⏎1^a, b⏎2^it's⏎",
                "'id'  ,  'note'⏎1  ,  'a, b'⏎2  ,  'it''s'⏎",
                "id  note  ⏎ 1  \"a, b\"⏎ 2  it's  ⏎",
                "```csv⏎id,note⏎1,\"a, b\"⏎2,it's⏎```⏎",
                "id,note,⏎1,'a, b',⏎2,'it''s',⏎",
                "NOTES⏎id;note⏎1;a, b⏎2;it's⏎",
                "Notes, second quarter⏎⏎id,note⏎1,\"a, b\"⏎2,it's⏎",
                "# made by a tool, today⏎id,note⏎1,\"a, b\"⏎# and now⏎2,it's⏎// the end⏎"
            })
    void readsTheSameRowsFromEveryDialect(String file) {
        table(NOTES);
        importCsv(unescaped(file)).exits(0);
        workspace.run("import-csv new.db t in.csv --create --key id").exits(0);

        assertThat(stored()).containsExactly("1|'a, b'", "2|'it's'");
        assertThat(workspace.rows("new.db", "SELECT id, note FROM t")).isEqualTo(stored());
    }

    @Test
    void namesWhatItDetectedInOneLine() {
        table(NOTES);
        assertThat(importCsv("Title\nid;note\n1;a\n").exits(0).err())
                .hasLineCount(1)
                .contains("semicolons", "line 2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            quoteCharacter = '`',
            value = {
                "id,tags⏎1,a;b;c⏎2,d;e;f -> 1|'a;b;c' / 2|'d;e;f'",
                "id,tags⏎1,\"a;b;c\"⏎2,\"d;e;f\" -> 1|'a;b;c' / 2|'d;e;f'",
                "id;price⏎1;2,5⏎2;3,5 -> 1|2.5 / 2|3.5",
                "id price⏎1 2,5⏎2 3,5 -> 1|2.5 / 2|3.5",
                "id,text⏎1,\"a⇥b⇥c\"⏎2,\"d|e⏎⏎\" -> 1|'a⇥b⇥c' / 2|'d|e⏎⏎'",
                "price⏎2,5⏎3⏎4,25 -> 2.5 / 3.0 / 4.25",
                "name⏎Lee, Ann⏎Ray, Bob -> 'Lee, Ann' / 'Ray, Bob'",
                "tags⏎a;b⏎c;a;d⏎b -> 'a;b' / 'c;a;d' / 'b'",
                "at⏎12:30:00⏎13:45:10 -> '12:30:00' / '13:45:10'",
                "address⏎12 Main Street⏎5 High Road -> '12 Main Street' / '5 High Road'",
                "color,name⏎#ff0000,red⏎# 1,one -> '#ff0000'|'red' / '# 1'|'one'",
                "id⇥title⏎1⇥\"Heroes\" live⏎2⇥Low -> 1|'\"Heroes\" live' / 2|'Low'"
            })
    void judgesADialectByTheWholeParse(String file, String rows) {
        importCsv(unescaped(file), "--create --append").exits(0);
        assertThat(stored().stream().map(row -> row.substring(row.indexOf('|') + 1)))
                .containsExactly(unescaped(rows).split(" / "));
    }

    @Test
    void namesBothOfTwoEqualReadings() {
        importCsv("a,b;c\nd,e;f\n", "--create --append").exits(4).warns("commas", "semicolons", "--delimiter");
    }

    @Test
    void findsEscapedQuotesBelowTheSample() {
        table(NOTES);
        importCsv("id,note\n" + "1,\"plain\"\n".repeat(300) + "2,\"a\\\\b\"\n3,\"say \\\"hi\\\"\"\n")
                .exits(0)
                .warns("backslash");
        assertThat(stored()).containsExactly("1|'plain'", "2|'a\\b'", "3|'say \"hi\"'");
    }

    @Test
    void leavesWindowsPathsAlone() {
        table(NOTES);
        importCsv("id,note\n1,\"C:\\new\\\"\n2,\\\\host\\share\n").exits(0).isSilent();
        assertThat(stored()).containsExactly("1|'C:\\new\\'", "2|'\\\\host\\share'");
    }

    @Test
    void readsBackslashEscapesBesideAPath() {
        table(NOTES);
        importCsv("id,note\n1,\"say \\\"hi\\\"\"\n2,\"C:\\temp\"\n").exits(0).warns("backslash");
        assertThat(stored()).containsExactly("1|'say \"hi\"'", "2|'C:\\temp'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,'90s⏎2,b,c⏎3,x'", "1,C:\\a⏎2,C:\\b\\,c⏎3,x"})
    void doesNotExplainALongRowAway(String rows) {
        table(NOTES);
        importCsv(unescaped("id,note⏎" + rows), "--on-conflict skip").exits(3).prints("line 3");
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1", "3");
    }

    @Test
    void keepsOneColumnWholeAndHashRowsAsData() {
        importCsv("full name\nAnna Smith\n#1 fan\na;b\n", "--create --append").exits(0);
        assertThat(stored()).containsExactly("1|'Anna Smith'", "2|'#1 fan'", "3|'a;b'");
    }

    @Test
    void matchesHeadersLoosely() {
        table("id INTEGER PRIMARY KEY, first_name TEXT, town TEXT");
        importCsv("ID ,First-Name,City\n1,Ann,Rome\n", "--map city=town").exits(0);
        assertThat(stored()).containsExactly("1|'Ann'|'Rome'");
    }

    @Test
    void refusesUnknownAndRepeatedColumns() {
        table(NOTES);
        importCsv("id,nite\n1,a\n").exits(2).warns("nite", "Did you mean note?");
        importCsv("id,note,NOTE\n1,a,b\n").exits(4).warns("both name the column note");
        importCsv("id\n1\n", "--map nope=note").exits(2).warns("nope");
        assertThat(stored()).isEmpty();
    }

    @Test
    void readsFilesWithoutAHeader() {
        table(NOTES);
        importCsv("1;a\n", "--no-header").exits(0);
        importCsv("b,2\n", "--columns note,id").exits(0);
        importCsv("note,nr\nc,3\n", "--columns note,id").exits(0).warns("--columns replaces");
        assertThat(stored()).containsExactly("1|'a'", "2|'b'", "3|'c'");
    }

    @Test
    void leavesOutGeneratedColumnsWithAWarning() {
        table("id INTEGER PRIMARY KEY, twice INT AS (id * 2)");
        importCsv("id,twice\n4,0\n").exits(0).warns("twice is a generated column");
        assertThat(stored()).containsExactly("4|8");
    }

    @Test
    void warnsOfATotalsRow() {
        importCsv("name,qty\na,1\nTotal,1\n", "--create --key name").exits(0).warns("line 3", "totals");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,a⏎id,note⏎2,b", "1,a⏎2,b⏎id,note"})
    void refusesToPassOverDataAboveTheHeader(String text) {
        table(NOTES);
        importCsv(unescaped(text)).exits(4).warns("look like data", "--skip-lines");
        assertThat(stored()).isEmpty();
    }

    @Test
    void findsTheHeaderBelowDetailsAsWideAsTheTable() {
        importCsv(
                        "Konto;DE123;\nZeitraum;01.01.2024;31.01.2024\n\nDatum;Text;Betrag\n15.01.2024;Miete;-1.200,50\n",
                        "--create --append")
                .exits(0);
        assertThat(workspace.rows("SELECT Datum, Text, Betrag FROM t")).containsExactly("'2024-01-15'|'Miete'|-1200.5");
    }

    @Test
    void doubtsAHeaderOfNumbers() {
        importCsv("1,Bob,3\n2,Al,4\n", "--create --append").exits(0).warns("--no-header");
    }
}
