package dev.rowkeep.input;

import static dev.rowkeep.input.Archives.number;
import static dev.rowkeep.input.Archives.rows;
import static dev.rowkeep.input.Archives.workbookParts;
import static dev.rowkeep.input.Archives.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Transcript;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest extends ImportTest {
    private static final String SHEET = "xl/worksheets/sheet0.xml";
    private static final String CREATE = "--create --key id";

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            quoteCharacter = '`',
            value = {
                "<c t='inlineStr'><is><t>007</t></is></c> -> '007'",
                "<c t='inlineStr'><is><t>12</t></is></c> -> '12'",
                "<c t='inlineStr'><is><r><t xml:space='preserve'>a </t></r><r><t>&amp;b</t></r><rPh><t>x</t></rPh></is></c> -> 'a &b'",
                "<c t='inlineStr'><is><t>a_x0009_b_x005F_x0009_</t></is></c> -> 'a⇥b_x0009_'",
                "<c><v>0.30000000000000004</v></c> -> 0.3",
                "<c><v>12.899999999999999</v></c> -> 12.9",
                "<c><v>0.33333333333333331</v></c> -> 0.3333333333333333",
                "<c><v>4.006381333931E12</v></c> -> 4006381333931",
                "<c><v>9007199254740993</v></c> -> 9007199254740993",
                "<c><v>5.0</v></c> -> 5",
                "<c s='4'><v>1.256</v></c> -> 1.256",
                "<c s='1'><v>45376</v></c> -> '2024-03-25'",
                "<c s='1'><v>59</v></c> -> '1900-02-28'",
                "<c s='2'><v>45293.586805555555</v></c> -> '2024-01-02 14:05:00'",
                "<c s='2'><v>45293.99999999999</v></c> -> '2024-01-03 00:00:00'",
                "<c s='3'><v>0.5000028935</v></c> -> '12:00:00.250'",
                "<c s='5'><v>1.5</v></c> -> '36:00:00'",
                "<c s='1' t='d'><v>2024-03-25T00:00:00Z</v></c> -> '2024-03-25'",
                "<c s='2' t='d'><v>2024-03-25</v></c> -> '2024-03-25 00:00:00'",
                "<c s='2' t='d'><v>2024-03-25T23:59:59.99999979045242400</v></c> -> '2024-03-26 00:00:00'",
                "<c s='3' t='d'><v>10:59:59.9999999999984025</v></c> -> '11:00:00'",
                "<c s='3' t='d'><v>1899-12-31T08:30:00.25</v></c> -> '08:30:00.250'",
                "<c s='5' t='d'><v>PT36H0M0.000S</v></c> -> '36:00:00'",
                "<c s='5' t='d'><v>-PT0H17M</v></c> -> '-00:17:00'",
                "<c t='d'><v>2024-03-25T08:00:00+02:00</v></c> -> '2024-03-25 08:00:00+02:00'",
                "<c s='3'><v>-0.0625</v></c> -> '-01:30:00'",
                "<c t='b'><v>1</v></c> -> 1",
                "<c><f>1+1</f><v>2</v></c> -> 2",
                "<c t='str'><f>A1</f><v>=x</v></c> -> '=x'",
                "<c t='str'><f>A1</f><v/></c> -> NULL",
                "<c s='1'/> -> NULL"
            })
    void keepsTheTypeOfEachCell(String cell, String value) {
        importSheet(rows("id,v", "1," + cell), CREATE).exits(0);
        assertThat(stored()).containsExactly("1|" + unescaped(value));
    }

    @Test
    void countsDaysFrom1904WhereTheWorkbookDoes() {
        Map<String, String> parts = workbookParts("S", rows("id,day", "1," + number(Archives.DATE, "43914")));
        parts.computeIfPresent(
                "xl/workbook.xml", (name, xml) -> xml.replace("<workbookPr/>", "<workbookPr date1904='true'/>"));
        importCsv(zip(parts), CREATE).exits(0);
        assertThat(stored()).containsExactly("1|'2024-03-25'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " -> ",
            quoteCharacter = '`',
            value = {
                "00000 -> 2035 -> '02035'",
                "00000 -> 90210 -> 90210",
                "00000 -> 20.5 -> 20.5",
                "00000 -> -7 -> -7",
                "0 -> 7 -> 7",
                "00.00 -> 7 -> 7",
                "000\\-00\\-0000 -> 12345678 -> '012-34-5678'",
                "[&lt;=99999]00000;00000\\-0000 -> 2035 -> '02035'",
                "[&lt;=99999]00000;00000\\-0000 -> 20351234 -> '02035-1234'",
                "[=0]?;hh:mm -> 0.375 -> '09:00:00'",
                "[=0]\"\";[hh]:mm -> 1.5 -> '36:00:00'",
                "[=0]\"none\";yyyy\\-mm\\-dd -> 45376 -> '2024-03-25'",
                "0;-0;nothing -> 5 -> 5",
                "hh:mm:ss\\.000 -> 0.5 -> '12:00:00'",
                "h\":\"mm\":\"ss\".\"000 -> 0.5 -> '12:00:00'",
                "[$-411]ggge\"年\" -> 45376 -> '2024-03-25'",
                "[$-411]ge/m/d -> 45376 -> '2024-03-25'",
                "\\(aaa\\) -> 45376 -> '2024-03-25'",
                "G/標準 -> 45376 -> 45376",
                "General\\ \"pcs\" -> 45376 -> 45376",
                "0.00E+00 -> 45376 -> 45376"
            })
    void readsANumberAsItsFormatMeansIt(String format, String number, String value) {
        importFormatted(format, rows("id,v", "1," + number(1, number)), CREATE).exits(0);
        assertThat(stored()).containsExactly("1|" + value);
    }

    @Test
    void padsACodeOnlyForAColumnOfText() {
        table("zip TEXT PRIMARY KEY, n INTEGER, loose");
        workspace.sql("INSERT INTO t VALUES ('02035', 1, 1)");
        String code = number(1, "2035");
        assertThat(importFormatted("00000", rows("zip,n,loose", code + "," + code + "," + code))
                        .exits(0)
                        .err())
                .doesNotContain("warning");
        assertThat(stored()).containsExactly("'02035'|2035|2035");
    }

    @Test
    void countsAFormatInAlternateContentOnce() {
        Map<String, String> parts = workbookParts("S", rows("id,day", "1," + number(1, "45376")));
        parts.put("xl/styles.xml", """
                <styleSheet xmlns:mc='u'><cellXfs><mc:AlternateContent><mc:Choice><xf numFmtId='0'/></mc:Choice>
                <mc:Fallback><xf numFmtId='0'/></mc:Fallback></mc:AlternateContent><xf numFmtId='14'/></cellXfs></styleSheet>""");
        importCsv(zip(parts), CREATE).exits(0);
        assertThat(stored()).containsExactly("1|'2024-03-25'");
    }

    @Test
    void knowsThatLibreOfficeHasNoFalseLeapDay() {
        Map<String, String> parts = workbookParts(
                "S", rows("id,day", "1," + number(1, "0"), "2," + number(1, "2"), "3," + number(1, "60")));
        parts.computeIfPresent(
                "xl/workbook.xml", (name, xml) -> xml.replace("<workbookPr/>", "<fileVersion appName='Calc'/>"));
        importCsv(zip(parts), CREATE).exits(0);
        assertThat(stored()).containsExactly("1|'1899-12-30'", "2|'1900-01-01'", "3|'1900-02-28'");
    }

    @Test
    void givesAValueMergedDownwardsToEachRow() {
        table("id INTEGER PRIMARY KEY, region TEXT, day DATE");
        workspace.sql("INSERT INTO t VALUES (2, 'North', NULL)");
        String sheet = rows("id,region,day", "1,North," + number(1, "45376"), "2", "3,covered", "4", "5,South", "");
        importMerged(sheet, "B6:B7", "C2:C3", "B2:B4").exits(0).warns("merged downwards");
        assertThat(stored())
                .containsExactly(
                        "1|'North'|'2024-03-25'",
                        "2|'North'|'2024-03-25'",
                        "3|'North'|NULL",
                        "4|NULL|NULL",
                        "5|'South'|NULL");
    }

    @Test
    void leavesMergedHeadersAndCellsMergedSidewaysAlone() {
        table("id INTEGER PRIMARY KEY, fare_air, fare_rail");
        String sheet = rows("id,Fare,", ",Air,Rail", "1,5,", "2,,6");
        assertThat(importMerged(sheet, "A1:A2", "B1:C1", "B3:C3").exits(0).err())
                .doesNotContain("merged");
        assertThat(stored()).containsExactly("1|5|NULL", "2|NULL|6");
    }

    @Test
    void findsMergedCellsAtTheEndOfALongSheet() {
        table(NOTES);
        Stream<String> lines = IntStream.rangeClosed(2, 5000).mapToObj(Integer::toString);
        String sheet = rows(Stream.concat(Stream.of("id,note", "1,all"), lines).toArray(String[]::new));
        importMerged(sheet, "B2:B5001").exits(0);
        assertThat(workspace.rows("SELECT count(*) FROM t WHERE note = 'all'")).containsExactly("5000");
    }

    @Test
    void readsTextCellsWithTheDecimalMarkThatAnotherColumnShows() {
        table("id INTEGER PRIMARY KEY, a REAL, b REAL");
        importSheet(rows("id,a,b", "1,-4.000,<c t='str'><v>1.310&#44;50</v></c>"))
                .exits(0);
        assertThat(stored()).containsExactly("1|-4000.0|1310.5");
    }

    @Test
    void notesHiddenRowsOnce() {
        String sheet = rows("id", "1", "2", "3", "").replaceAll("<row r='[345]'", "$0 hidden='1'");
        assertThat(importSheet(sheet, CREATE).exits(0).err())
                .containsOnlyOnce("line 3 and 1 more row are hidden in the sheet");
        assertThat(stored()).containsExactly("1", "2", "3");
    }

    @Test
    void warnsOfARowOfUnitsThatHasDashes() {
        importSheet(rows("name,qty,price", ",-,$", "a,1,2", "b,3,4"), "--create --append")
                .exits(0)
                .warns("line 2 has words above numbers", "--header-rows 2");
    }

    @Test
    void makesNoColumnForTheLabelOfATotal() {
        importSheet(rows(",id,qty", ",1,2", ",2,3", "Total,,5"), CREATE)
                .exits(0)
                .warns("is the total");
        assertThat(stored()).containsExactly("1|2", "2|3");
    }

    @Test
    void notesNumbersTypedAsTextInNewColumns() {
        String twelve = "<c t='inlineStr'><is><t>12</t></is></c>";
        String sheet = rows("id,qty,code", "1," + twelve + ",007", "2,5," + twelve);
        importSheet(sheet, CREATE, "--dry-run").exits(0).warns("typed as text in qty, and", "--type qty=NUMERIC");
        assertThat(importSheet(sheet, CREATE, "--type qty=NUMERIC").exits(0).err())
                .doesNotContain("typed as text");
        assertThat(stored()).containsExactly("1|12|'007'", "2|5|'12'");
    }

    @Test
    void takesTheOnlySheetThatHasTheColumns() {
        table(NOTES);
        importCsv(zip(workbookParts("About", rows("Author,Ann", "Remark,none"), "Data", rows("id,note", "1,a"))))
                .exits(0)
                .warns("the sheet \"Data\"");
        assertThat(stored()).containsExactly("1|'a'");
    }

    @Test
    void takesTheSheetWithTheNameOfTheTableAmongThoseThatFit() {
        table(NOTES);
        importCsv(zip(workbookParts("old", rows("id,note", "1,a"), "new", rows("id,note", "1,b"))))
                .exits(4)
                .warns("--sheet");
        importCsv(zip(workbookParts("old", rows("id,note", "1,a"), "T", rows("id,note", "2,b"))))
                .exits(0);
        assertThat(stored()).containsExactly("2|'b'");
    }

    @Test
    void passesOverASheetOfRemarksForANewTable() {
        importCsv(
                        zip(workbookParts("Read me", rows("Sent by the shop", "Prices are net"), "S", rows("id", "1"))),
                        CREATE)
                .exits(0);
        assertThat(stored()).containsExactly("1");
    }

    @Test
    void warnsOfZerosInAWorkbookThatWasNeverCalculated() {
        Map<String, String> parts = workbookParts("S", rows("id,n", "1,<c><f>1+1</f><v>0</v></c>"));
        parts.computeIfPresent(
                "xl/workbook.xml", (name, xml) -> xml.replace("</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>"));
        importCsv(zip(parts), CREATE).exits(0).warns("line 2", "never have been calculated");
    }

    @Test
    void rejectsErrorsAndFormulasWithoutAResultAsCsv() {
        table(NOTES);
        importSheet(
                        rows(
                                "id,note",
                                "1,<c t='e'><f>1/0</f><v>#DIV/0!</v></c>",
                                "",
                                "2,<c><f>A1</f><v/></c>",
                                "3,ok"),
                        "--on-conflict skip --rejects bad.csv --format json")
                .exits(3)
                .hasJson("{'rows':[{'line':2,'reason':'type'},{'line':4,'reason':'type'}]}");
        assertThat(stored()).containsExactly("3|'ok'");
        assertThat(workspace.read("bad.csv")).isEqualTo("\ufeffid,note\n1,#DIV/0!\n2,'=A1\n");
    }

    @Test
    void readsANumberOrAnErrorThatNullNamesAsNull() {
        importSheet(rows("id,note,qty", "1,<c t='e'><v>#N/A</v></c>,-999", "2,a,5"), CREATE, "--null #N/A --null=-999")
                .exits(0);

        assertThat(stored()).containsExactly("1|NULL|NULL", "2|'a'|5");
    }

    @Test
    void findsATableBetweenATitleAndTotalsBesideAnEmptyColumn() {
        String sheet = rows(",Stock", ",id,note,qty", ",1,a,2", "", ",2,,3", ",Total,,5");
        importSheet(sheet, CREATE, "--rows all --format json")
                .exits(0)
                .warns("is the total")
                .hasJson("{'rows':[{'line':3},{'line':5}]}");
        importSheet(sheet, "--no-header --skip-lines 2 --skip-last 1 --format json")
                .exits(0)
                .hasJson("{'unchanged':2}");
        assertThat(stored()).containsExactly("1|'a'|2", "2|NULL|3");
    }

    @Test
    void clearsAValueWhoseCellIsLeftOutAtTheEndOfARow() {
        table(NOTES);
        workspace.sql("INSERT INTO t VALUES (1, 'old')");
        importSheet(rows("id,note", "1")).exits(0);
        assertThat(stored()).containsExactly("1|NULL");
    }

    @Test
    void readsPrefixesCellReferencesAndNoStyles() {
        Map<String, String> parts = workbookParts("S", "");
        parts.remove("xl/styles.xml");
        parts.put(
                "xl/sharedStrings.xml",
                "<x:sst xmlns:x='u'><x:si><x:t>id</x:t></x:si><x:si><x:t>n</x:t></x:si></x:sst>");
        parts.put(SHEET, """
                <x:worksheet xmlns:x='u'><x:sheetData>
                <x:row><x:c r='B1' t='s'><x:v>0</x:v></x:c><x:c r='AA1' t='s'><x:v>1</x:v></x:c></x:row>
                <x:row><x:c r='B2' s='1'><x:v>7</x:v></x:c><x:c r='AA2'><x:v>8</x:v></x:c></x:row>
                </x:sheetData></x:worksheet>""");
        workspace.stdin(zip(parts)).run("import t.db t - " + CREATE).exits(0);
        assertThat(stored()).containsExactly("7|8");
    }

    @Test
    void findsSharedStringsThatWentToDisk() {
        int count = 20_000;
        Map<String, String> parts = workbookParts(
                "S",
                rows(
                        "id,note",
                        "1,<c t='s'><v>" + (count - 1) + "</v></c>",
                        "2,<c t='s'><v>0</v></c>",
                        "3,<c t='s'><v>777</v></c>"));
        parts.put(
                "xl/sharedStrings.xml",
                IntStream.range(0, count)
                        .mapToObj(i -> "<si><t>" + "é".repeat(50) + i + "</t></si>")
                        .collect(joining("", "<sst>", "</sst>")));
        importCsv(zip(parts), CREATE).exits(0);
        assertThat(workspace.rows("SELECT substr(note, 50) FROM t")).containsExactly("'é19999'", "'é0'", "'é777'");
    }

    @Test
    void readsSharedStringsInTheirOrderAcrossBlocks() {
        int count = 500;
        Stream<String> lines = IntStream.range(0, count).mapToObj(i -> (i + 1) + ",<c t='s'><v>" + i + "</v></c>");
        Map<String, String> parts = workbookParts(
                "S", rows(Stream.concat(Stream.of("id,note"), lines).toArray(String[]::new)));
        parts.put(
                "xl/sharedStrings.xml",
                IntStream.rangeClosed(1, count)
                        .mapToObj(i -> "<si><t>text " + i + "</t></si>")
                        .collect(joining("", "<sst>", "</sst>")));
        importCsv(zip(parts), CREATE).exits(0);
        assertThat(workspace.rows("SELECT count(*) FROM t WHERE note = 'text ' || id"))
                .containsExactly("" + count);
    }

    @Test
    void asksWhichOfSeveralFilledSheetsIsMeant() {
        byte[] workbook = zip(workbookParts("Empty", rows(""), "March", rows("id", "3"), "April", rows("id", "4")));
        assertThat(importCsv(workbook, CREATE)
                        .exits(4)
                        .warns("--sheet", "March", "April")
                        .err())
                .doesNotContain("Empty", "Chart");
        importCsv(workbook, CREATE, "--sheet May").exits(4).warns("March");
        importCsv(workbook, CREATE, "--sheet APRIL").exits(0);
        importCsv(zip(workbookParts("Empty", "", "May", rows("id", "5"))))
                .exits(0)
                .warns("May");
        assertThat(stored()).containsExactly("4", "5");
    }

    @Test
    void resolvesNoEntity() {
        workspace.file("other.txt", "elsewhere");
        Map<String, String> parts = workbookParts("S", rows("id,note", "1,&e;"));
        parts.put(
                SHEET,
                "<!DOCTYPE worksheet [<!ENTITY e SYSTEM '"
                        + workspace.path("other.txt").toUri() + "'>]>" + parts.get(SHEET));
        importCsv(zip(parts), CREATE).exits(4).warns("entities are never resolved");
        assertThat(workspace.path("t.db")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<row><c t='s'><v>9</v></c></row>",
                "<row r='x'/>",
                "<row><c r='ZZZZ9'/></row>",
                "<row>",
                "<row><c><v>&e;</v></c></row>"
            })
    void refusesADamagedSheet(String row) {
        table(NOTES);
        importSheet(rows("id,note", "1,a") + row).exits(4).warns("sheet0.xml", "damaged");
        assertThat(stored()).isEmpty();
    }

    @Test
    void saysWhatOtherSpreadsheetFilesAre() {
        String compound = "\u00d0\u00cf\u0011\u00e0" + "\0".repeat(508);
        importCsv(compound.getBytes(ISO_8859_1), CREATE, "--sheet S").exits(4).warns(".xls", "Save it as .xlsx");
        importCsv((compound + "EncryptedPackage".replaceAll(".", "$0\0")).getBytes(ISO_8859_1), CREATE)
                .exits(4)
                .warns("is an encrypted workbook", "password");
        importCsv(zip(Map.of("mimetype", "", "content.xml", "")), CREATE)
                .exits(4)
                .warns(".ods", ".xlsx");
        workspace
                .file("in.xlsx", zip(workbookParts("S", rows("id", "1"))))
                .run("upsert t.db t in.xlsx " + CREATE)
                .exits(0)
                .prints("1 inserted");
        workspace.run("apply t.db in.xlsx").exits(4).warns("rowkeep import");
    }

    @Test
    void followsTheGuide() {
        String day = number(Archives.DATE, "45376");
        workspace.file(
                "stock.xlsx",
                zip(workbookParts(
                        "March",
                                rows(
                                        "Stock count",
                                        "",
                                        "sku,name,qty,counted",
                                        "007,bolt,40," + day,
                                        "012,nut,25," + day,
                                        "Total,,65"),
                        "April", rows("sku,name,qty", "007,bolt,38", "012,nut,<c t='e'><v>#REF!</v></c>"))));
        Transcript.of(Path.of("docs/guide/workbooks.md")).run(workspace);
    }

    /** Imports a sheet whose format 1 has this code. */
    private Result importFormatted(String code, String rows, String... options) {
        Map<String, String> parts = workbookParts("S", rows);
        parts.put(
                "xl/styles.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='" + code
                        + "'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>");
        return importCsv(zip(parts), options);
    }

    private Result importMerged(String rows, String... ranges) {
        Map<String, String> parts = workbookParts("S", rows);
        String list = Stream.of(ranges)
                .map(range -> "<mergeCell ref='" + range + "'/>")
                .collect(joining("", "</sheetData><mergeCells>", "</mergeCells>"));
        parts.computeIfPresent(SHEET, (name, xml) -> xml.replace("</sheetData>", list));
        return importCsv(zip(parts));
    }

    private Result importSheet(String rows, String... options) {
        return importCsv(zip(workbookParts("S", rows)), options);
    }
}
