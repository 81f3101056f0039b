package dev.rowkeep.input;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a file's other columns, --locale and the stored values say about a cell. */
class FileConventionsTest extends ImportTest {
    private String column(String name) {
        return String.join(" / ", workspace.rows("SELECT " + name + " FROM t"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a REAL, b REAL | -4.000 | 1.310,50   |                        | -4000.0
            a REAL, b REAL | 1,234  | 2.5        |                        | 1234.0
            a REAL, b REAL | 1,234  | 2,5        |                        | 1.234
            a REAL, b TEXT | 4.000  | 9,99 €     |                        | 4000.0
            a REAL         | 4.000  | 9,99       | --extra-columns ignore | 4000.0
            a REAL, b TEXT | 4.000  | 1,2        |                        | 4.0
            a REAL, b TEXT | 4.000  | Lane 9,99  |                        | 4.0
            a REAL, b      | 4.000  | 10.100.200.250 |                    | 4.0
            a REAL, b REAL | 4.000  | 7          | --locale de            | 4000.0
            a REAL, b REAL | 4.000  | 7          | --locale de_CH.UTF-8   | 4.0
            a REAL, b REAL | 4.000  | 7.5        | --locale de            | 4.0
            a REAL, b REAL | 4.5    | 7,5        |                        | 4.5
            a DATE, b DATE | 01/02/2025 | 13/02/2025 |                    | '2025-02-01'
            a DATE, b TEXT | 01/02/2025 | 02/13/2025 | --locale en-GB     | '2025-01-02'
            a DATE, b TEXT | 01/02/2025 | x          | --locale en-GB     | '2025-02-01'
            a DATE, b TEXT | 01/02/2025 | x          | --locale en-US     | '2025-01-02'
            """)
    void aColumnThatShowsNothingFollowsItsFile(
            String columns, String a, String b, @Nullable String options, String expected) {
        table(columns);
        importCsv("a\tb\n" + a + "\t" + b + "\n", "--append", requireNonNullElse(options, ""))
                .exits(0);
        assertThat(column("a")).isEqualTo(expected);
    }

    @Test
    void followsNoColumnsThatDisagree() {
        table("a, b DATE, c DATE, d DATE");
        importCsv("b,c,d\n01/02/2025,13/02/2025,02/13/2025\n", "--append")
                .exits(4)
                .warns("column b", "--date-order");
        assertThat(stored()).isEmpty();
    }

    @Test
    void warnsOfAPointBesideColumnsThatDisagree() {
        table("a REAL, b REAL, c REAL");
        importCsv("a\tb\tc\n4.000\t1,5\t1.5\n", "--append").exits(0).warns("column a", "--decimal comma");
        assertThat(stored()).containsExactly("4.0|1.5|1.5");
    }

    @Test
    void findsAMarkFarDownInAnotherColumn() {
        table("a REAL, b REAL");
        importCsv("a;b\n" + "4.000;1\n".repeat(2500) + "4.000;1,5\n", "--append")
                .exits(0);
        assertThat(workspace.rows("SELECT DISTINCT a FROM t")).containsExactly("4000.0");
    }

    @Test
    void newColumnsFollowTheFileToo() {
        importCsv("a;b;c;d\n-4.000;1.310,50;01.02.2025;13.02.2025\n", "--create --append")
                .exits(0)
                .prints("a INTEGER, b REAL, c DATE");
        assertThat(stored()).containsExactly("1|-4000|1310.5|'2025-02-01'|'2025-02-13'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            de    | Samstag, 21. Juni 2025        | 2025-06-21
            de    | 3. Mrz 2025 um 14:05 Uhr      | 2025-03-03 14:05:00
            de    | 03-Okt-2025                   | 2025-10-03
            de    | 3 May 2025                    | 2025-05-03
            fr    | 1er aout 2025                 | 2025-08-01
            fr    | mar. 4 juil. 2025             | 2025-07-04
            es    | 3 de marzo de 2025            | 2025-03-03
            pt-BR | 05/fev/2025                   | 2025-02-05
            ru    | 5 мая 2025 г.                 | 2025-05-05
            pl    | 7 października 2025           | 2025-10-07
            hu    | 2025. június 21.              | 2025-06-21
            tr    | 9 ARALIK 2025                 | 2025-12-09
            """)
    void readsTheLocalesMonths(String locale, String cell, String expected) {
        importCsv("id\tday\n1\t" + cell + "\n", "--create --key id --locale", locale)
                .exits(0);
        assertThat(column("day")).isEqualTo("'" + expected + "'");
    }

    @Test
    void namesTheLocaleForAForeignMonthAndRefusesAnUnknownOne() {
        table("id INTEGER PRIMARY KEY, day DATE");
        importCsv("id,day\n1,3. März 2025\n").exits(1).prints("--locale");
        importCsv("id,day\n1,3 jui 2025\n", "--locale fr").exits(1).prints("is not a date");
        importCsv("id,day\n1,3. März 2025\n", "--locale german").exits(2).warns("no locale german");
        assertThat(stored()).isEmpty();
        importCsv("id,day\n1,März/2025\n", "--locale de --as day=date:MMMM/yyyy")
                .exits(0);
        assertThat(column("day")).isEqualTo("'2025-03-01'");
    }

    @Test
    void readsCompactDatesAmongIsoText() {
        table("id INTEGER PRIMARY KEY, day DATE");
        workspace.sql("INSERT INTO t VALUES (1, '2025-06-23'), (2, 20250101)");
        importCsv("id,day\n1,20250623\n2,20250101\n3,20250624140500\n4,20251399\n")
                .exits(0)
                .prints("2 unchanged");
        upsert("{\"id\": 5, \"day\": 20250625}").exits(0);
        assertThat(column("day"))
                .isEqualTo("'2025-06-23' / 20250101 / '2025-06-24 14:05:00' / 20251399 / '2025-06-25'");
    }

    @Test
    void warnsOfACompactDateInAnEmptyColumn() {
        table("id INTEGER PRIMARY KEY, day DATE");
        importCsv("id,day\n1,20250623\n").exits(0).warns("--as day=date:yyyyMMdd");
        assertThat(column("day")).isEqualTo("20250623");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            +75,00     | +1.210,40   | 75.0 / 1210.4
            +75        | -210        | 75 / -210
            +1         | +44         | '+1' / '+44'
            +1.5550100 | +49.3012345 | '+1.5550100' / '+49.3012345'
            +0100      | -0500       | '+0100' / '-0500'
            """)
    void takesAPlusForASignOnlyInAnAmount(String first, String second, String expected) {
        importCsv("id\tv\n1\t" + first + "\n2\t" + second + "\n", "--create --key id")
                .exits(0)
                .prints("New table");
        assertThat(column("v")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            $1,200.00    | $9.99        | --type v=REAL                  | --type v=REAL                  | 1200.0
            (7.25)       | 3.00         | --type v=REAL                  | --type v=REAL                  | -7.25
            12.5%        | 7%           | --as v=percent                 | --as v=percent                 | 0.125
            1,234        | 7            | --decimal                      | --decimal comma                | 1.234
            1.5          | n/a          | --null n/a                     | --null n/a                     | 1.5
            03/02/2025   | 11/02/2025   | --date-order                   | --date-order dmy               | '2025-02-03'
            03/02/25     | 11/02/25     | --type v=DATE and --date-order | --type v=DATE --date-order dmy | '2025-02-03'
            3. März 2025 | 4. Mai 2025  | --locale                       | --locale de                    | '2025-03-03'
            """)
    void saysWhyANewColumnIsText(String first, String second, String advice, String options, String converted) {
        String csv = "id\tv\n1\t" + first + "\n2\t" + second + "\n";
        importCsv(csv, "--create --key id --dry-run").exits(0).prints("v TEXT").warns("note: ", "use " + advice);
        assertThat(importCsv(csv, "--create --key id", options).exits(0).err()).doesNotContain("TEXT column");
        assertThat(column("v")).startsWith(converted + " / ");
    }

    @Test
    void saysNothingOfCodesAndWords() {
        Result result = importCsv(
                "zip,phone,name,v\n01234,+15550100,Flat 3,1.2.3\nn/a,+15550101,Lane 9,1.2.4\n", "--create --append");
        assertThat(result.exits(0).err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            TEXT | '03/02/2025' | 03/02/2025 | date:dd/MM/yyyy | '2025-02-03' | false
            TEXT | '2025-02-03' | 2025-02-03 | date:dd/MM/yyyy | '2025-02-03' | false
            TEXT | '2025-02-03' | 2025-02-03 | date:yyyy-dd-MM | '2025-02-03' | true
            ``   | '1970-01-02' | 1970-01-02 | unix            | 86400        | false
            BLOB | 'aa95'       | aa95       | hex             | X'AA95'      | false
            BLOB | X'AA95'      | AA95       | base64          | X'AA95'      | false
            REAL | '12.5%'      | 12.5%      | percent         | 0.125        | false
            REAL | 12.5         | 12.5       | percent         | 12.5         | true
            REAL | 0.125        | 12.5       | percent         | 0.125        | false
            """)
    void convertsACellThatEqualsTheStoredValueUnlessThatMayHarm(
            String type, String old, String cell, String form, String expected, boolean warns) {
        table("id INTEGER PRIMARY KEY, v " + type);
        workspace.sql("INSERT INTO t VALUES (1, " + old + ")");
        Result result = importCsv("id,v\n1," + cell + "\n", "--as v=" + form).exits(0);
        assertThat(column("v")).isEqualToIgnoringCase(expected);
        assertThat(result.err().contains("equals the cell and stays")).isEqualTo(warns);
    }

    @Test
    void findsAKeyThatWasLoadedWithoutItsForm() {
        table("day TEXT PRIMARY KEY, n INTEGER");
        workspace.sql("INSERT INTO t VALUES ('03/02/2025', 1)");
        importCsv("day,n\n03/02/2025,2\n", "--as day=date:dd/MM/yyyy").exits(0).warns("equals the cell and stays");
        assertThat(stored()).containsExactly("'03/02/2025'|2");
    }

    @Test
    void storesTheTargetOfAMapWhoseSourceIsAbsent() {
        table(NOTES);
        importCsv("id,note\n1,a\n", "--map notes=note").exits(0).warns("--map renames notes", "\"note\" is stored");
        upsert("{\"id\": 2, \"Note\": \"b\"}", "--map notes=note").exits(0).warns("--map renames notes");
        importCsv("id\n3\n", "--map notes=note").exits(2).warns("no such column");
        assertThat(stored()).containsExactly("1|'a'", "2|'b'");
    }

    @Test
    void warnsOfDayNumbersInANewColumnOfDates() {
        Result result = importCsv("Due Date,update,mandates\n45719,45719,45719\n", "--create --append")
                .exits(0)
                .warns("column Due Date", "days since 1900");
        assertThat(result.err().lines()).hasSize(1);
        assertThat(stored()).containsExactly("1|45719|45719|45719");
    }
}
