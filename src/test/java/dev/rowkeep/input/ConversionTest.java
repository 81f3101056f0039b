package dev.rowkeep.input;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Amounts, booleans, zones, blobs and the forms of --as, and how what a column holds bears on them. */
class ConversionTest extends ImportTest {
    private static final String UUID_TEXT = "00112233-4455-6677-8899-aabbccddeeff";
    private static final String UUID_BLOB = "x'00112233445566778899aabbccddeeff'";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            TEXT     | ="00123"                        |                     | '00123'
            TEXT     | ="a""b"                         |                     | 'a"b'
            TEXT     | ="a"&"b"                        |                     | '="a"&"b"'
            TEXT     | ="00123"                        | --raw               | '="00123"'
            INTEGER  | ="42"                           |                     | 42
            REAL     | $1,234.50                       |                     | 1234.5
            REAL     | 1.234,50 €                      |                     | 1234.5
            REAL     | CHF 1'234.50                    |                     | 1234.5
            REAL     | 12.50EUR                        |                     | 12.5
            REAL     | R$ 7,25                         |                     | 7.25
            REAL     | 99,- kr                         |                     | 99.0
            REAL     | (7.25)                          |                     | -7.25
            REAL     | ($7.25)                         |                     | -7.25
            REAL     | $ (7.25)                        |                     | -7.25
            REAL     | $-7.25                          |                     | -7.25
            REAL     | 7,25-                           |                     | -7.25
            REAL     | -7,25 €                         |                     | -7.25
            NUMERIC  | £3                              |                     | 3
            REAL     | $5                              | --raw               | '$5'
            TEXT     | $5                              |                     | '$5'
            INTEGER  | TRUE                            |                     | 1
            REAL     | False                           |                     | 0.0
            DATETIME | 2024-03-25 14:00:00+02          |                     | '2024-03-25 14:00:00+02:00'
            DATETIME | 2024-03-25T14:00-03             |                     | '2024-03-25T14:00-03:00'
            DATETIME | 2024-03-25T12:00:00.5+0530      |                     | '2024-03-25T12:00:00.5+05:30'
            DATETIME | 2024-03-25 12:00:00 UTC         |                     | '2024-03-25 12:00:00Z'
            DATETIME | 2024-03-25 12:00:00 +0100 CET   |                     | '2024-03-25 12:00:00+01:00'
            DATETIME | 2024-03-25 02:00:00 PM UTC      |                     | '2024-03-25 14:00:00Z'
            DATETIME | 2024-03-25T12:00:00+02:00       |                     | '2024-03-25T12:00:00+02:00'
            TEXT     | 2024-03-25 14:00:00+02          |                     | '2024-03-25 14:00:00+02'
            BLOB     | aa95                            |                     | x'aa95'
            BLOB     | 1234                            |                     | x'1234'
            BLOB     | X'AA95'                         |                     | x'aa95'
            BLOB     | hello                           |                     | 'hello'
            BLOB     | aa95                            | --raw               | 'aa95'
            BLOB     | aa95                            | --as v=text         | 'aa95'
            TEXT     | X'AA95'                         |                     | 'X'AA95''
            INTEGER  | 2024-03-25 12:00:00             | --as v=unix         | 1711368000
            INTEGER  | 2024-03-25 14:00:00+02          | --as v=unix         | 1711368000
            INTEGER  | 25.03.2024 12:00                | --as V=UNIX-MS      | 1711368000000
            INTEGER  | 20240325T120000Z                | --as v=unix-us      | 1711368000000000
            INTEGER  | 2024-03-25T12:00:00.123456789Z  | --as v=unix-ns      | 1711368000123456789
            INTEGER  | 1969-12-31                      | --as v=unix         | -86400
            INTEGER  | 1711368000                      | --as v=unix         | 1711368000
            INTEGER  | 2024-03-25 12:00:00             | --as v=webkit       | 13355841600000000
            REAL     | 2001-01-01 00:01:00.5           | --as v=cocoa        | 60.5
            REAL     | 2024-03-25 18:00                | --as v=julian       | 2460395.25
            BLOB     | 0xAA95                          | --as v=hex          | x'aa95'
            BLOB     | qpU=                            | --as v=base64       | x'aa95'
            BLOB     | _-8                             | --as v=base64       | x'ffef'
            REAL     | 1.1%                            | --as v=percent      | 0.011
            REAL     | 12,5 %                          | --as v=percent      | 0.125
            REAL     | (5%)                            | --as v=percent      | -0.05
            REAL     | 50                              | --as v=percent      | 0.5
            DATE     | 20240325                        | --as v=date:yyyyMMdd | '2024-03-25'
            TEXT     | 25MAR85                         | --as v=date:ddMMMyy | '1985-03-25'
            DATE     | 03/2024                         | --as v=date:MM/yyyy | '2024-03-01'
            DATETIME | 2024.085-1405+0200              | --as v=date:yyyy.DDD-HHmmxx | '2024-03-25 14:05:00+02:00'
            """)
    void convertsACell(String type, String cell, @Nullable String options, String expected) {
        table("id INTEGER PRIMARY KEY, v " + type);
        importCell(cell, requireNonNullElse(options, "")).exits(0);
        assertThat(stored()).containsExactly("1|" + expected);
        importCell(cell, requireNonNullElse(options, ""), "--format json").hasJson("{'unchanged': 1}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            REAL    | 12.5%                   |                      | --as v=percent
            NUMERIC | 12 %                    |                      | --as v=percent
            REAL    | (-5)                    |                      | not a number
            REAL    | (5                      |                      | not a number
            REAL    | $5€                     |                      | not a number
            REAL    | 5 PCS                   |                      | not a number
            INTEGER | 2024-03-25              |                      | --as v=unix
            INTEGER | soon                    | --as v=unix          | not a date
            INTEGER | 2024-02-30              | --as v=unix          | not a day
            INTEGER | 2024-03-25 12:00:00 EST | --as v=unix          | not a day
            INTEGER | 9999-01-01              | --as v=unix-ns       | 64 bits
            BLOB    | AA9                     | --as v=hex           | hex digits
            BLOB    | AA95                    | --as v=uuid          | not a UUID
            BLOB    | a!                      | --as v=base64        | Base64
            REAL    | $5                      | --as v=percent       | not a percentage
            DATE    | 20240230                | --as v=date:yyyyMMdd | such as 20240325
            """)
    void refusesACell(String type, String cell, @Nullable String options, String said) {
        table("id INTEGER PRIMARY KEY, v " + type);
        importCell(cell, requireNonNullElse(options, "")).exits(1).prints("type", said);
        assertThat(stored()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "v=unix-s",
                "v=date:YYYY-MM-DD",
                "v=date:dd/mm/yyyy",
                "v=date:yyyyMMddhhmm",
                "v=date:%Y-%m-%d",
                "w=hex"
            })
    void refusesAMistakenForm(String argument) {
        table("id INTEGER PRIMARY KEY, v");
        importCell("1", "--as", argument).exits(2).warns("--as");
    }

    @Test
    void suppliesTheCenturyUnderAPatternWithOneY() {
        table("id INTEGER PRIMARY KEY, v DATE");
        importCsv("id,v\n1,25/3/2024\n2,25/3/0024\n", "--as v=date:d/M/y")
                .exits(0)
                .isSilent();
        importCsv("id,v\n3,25/3/24\n", "--as v=date:d/M/y").exits(0).warns("two-digit year");
        assertThat(stored()).containsExactly("1|'2024-03-25'", "2|'0024-03-25'", "3|'2024-03-25'");
    }

    @Test
    void takesOneCurrencyAColumn() {
        table("id INTEGER PRIMARY KEY, a REAL, b REAL");
        importCsv("id,a,b\n1,$5,€5\n2,6,6 EUR\n3,€7,7\n", "--on-conflict skip")
                .exits(3)
                .prints("another currency")
                .warns("without its $", "without its €");
        assertThat(stored()).containsExactly("1|5.0|5.0", "2|6.0|6.0");
    }

    @Test
    void asksWhetherAPointGroupsEuros() {
        table("id INTEGER PRIMARY KEY, v REAL");
        importCell("1.234 €").exits(4).warns("--decimal");
        importCsv("id,v\n1,1.234 €\n2,\"0,50 €\"\n").exits(0);
        assertThat(stored()).containsExactly("1|1234.0", "2|0.5");
    }

    @ParameterizedTest
    @CsvSource({
        "DATETIME, 1711368000, unix", "INTEGER, 1711368000000, unix-ms", "'', 1711368000000000, unix-us",
        "NUMERIC, 1711368000000000000, unix-ns", "TIMESTAMP, 733060800.5, cocoa", "INTEGER, 13355841600000000, webkit",
        "REAL, 2460395.0, julian", "DATE, -315619200000, unix-ms", "TEXT, 1711368000000, unix-ms"
    })
    void keepsADatesTextFromAColumnOfEpochNumbers(String type, String number, String form) {
        table("id INTEGER PRIMARY KEY, v " + type);
        workspace.sql("INSERT INTO t VALUES (1, " + number + "), (2, 0), (3, NULL)");
        List<String> before = stored();
        importCell("2024-03-26 12:00:00").exits(1).prints("--as v=" + form);
        upsert("{\"id\":4,\"v\":\"2024-03-26\"}").exits(1).prints("--as v=" + form);
        workspace.run("upsert t.db t --set id=1 --set v=26.03.2024").exits(1).prints("--as v=" + form);
        assertThat(stored()).isEqualTo(before);
        upsert("{\"id\":4,\"v\":\"2024-03-26\"}", "--as v=" + form).exits(0);
    }

    @Test
    void findsTheEpochOfAColumnThatIsMostlyNull() {
        table("id INTEGER PRIMARY KEY, v DATETIME");
        workspace.sql(
                "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5000) INSERT INTO t SELECT i, iif(i = 2500, 1711368000, NULL) FROM n");
        importCell("2024-03-26").exits(1).prints("--as v=unix");
        importCell("2024-03-26", "--raw").exits(0);
    }

    @Test
    void takesDatesAmongOtherNumbersAndAmongDates() {
        table("id INTEGER PRIMARY KEY, year DATE, mixed DATE");
        workspace.sql(
                "INSERT INTO t VALUES (1, 1999, 1711368000), (2, 20240325, '2024-01-01'), (3, 2001, '2024-01-02')");
        importCsv("id,year,mixed\n1,2024-03-25,2024-03-25\n").exits(0).isSilent();
    }

    @Test
    void keepsAUuidsTextFromAKeyOfBlobs() {
        table("id GUID PRIMARY KEY, name TEXT");
        workspace.sql("INSERT INTO t VALUES (" + UUID_BLOB + ", 'a')");
        importCsv("id,name\n" + UUID_TEXT + ",b\n").exits(1).prints("--as id=uuid");
        upsert("{\"id\":\"{" + UUID_TEXT + "}\",\"name\":\"b\"}").exits(1).prints("--as id=uuid");
        upsert("{\"id\":\"" + UUID_TEXT.replace("-", "") + "\",\"name\":\"b\"}")
                .exits(1)
                .prints("--as id=hex");
        upsert("{\"id\":\"" + UUID_TEXT + "\",\"name\":\"b\"}", "--as id=uuid").exits(0);
        assertThat(stored()).containsExactly(UUID_BLOB + "|'b'");
    }

    @Test
    void doesNotSkipAKeyThatMayMeanAStoredRow() {
        table("id GUID UNIQUE, day DATE UNIQUE");
        workspace.sql("INSERT INTO t VALUES (" + UUID_BLOB + ", '2024-02-01')");
        importCsv("id\n" + UUID_TEXT + "\n", "--if-missing skip --delete-missing")
                .exits(1)
                .prints("--as id=uuid");
        importCsv("day\n01/02/2024\n", "--if-missing skip --delete-missing")
                .exits(4)
                .warns("--date-order");
        assertThat(stored()).hasSize(1);
    }

    @Test
    void readsALookedUpCellAsAValueOfTheParent() {
        workspace.sql(
                "CREATE TABLE p(id INTEGER PRIMARY KEY, code TEXT NOT NULL UNIQUE, uid BLOB UNIQUE); INSERT INTO p VALUES (5, '007', "
                        + UUID_BLOB + ")");
        table("id INTEGER PRIMARY KEY, p INTEGER REFERENCES p");
        importCsv("id,p\n1,007\n2,\n", "--lookup p=p.code").exits(0).isSilent();
        importCsv("id,p\n3," + UUID_TEXT + "\n", "--lookup p=p.uid").exits(1).prints("--as p=uuid");
        importCsv("id,p\n3," + UUID_TEXT + "\n", "--lookup p=p.uid --as p=uuid").exits(0);
        assertThat(stored()).containsExactly("1|5", "2|NULL", "3|5");
    }

    @Test
    void readsHexByWhatTheColumnHolds() {
        table("id INTEGER PRIMARY KEY, words BLOB, untyped, mixed, label TEXT");
        workspace.sql("INSERT INTO t VALUES (1, 'hello', x'00', x'00', x'00'), (2, NULL, NULL, 'a', NULL)");
        importCsv("id,words,untyped,mixed,label\n3,cafe,cafe,cafe,cafe\n4,X'01',X'01',X'01',X'01'\n")
                .exits(0)
                .warns("blob");
        assertThat(stored()).endsWith("3|'cafe'|x'cafe'|'cafe'|'cafe'", "4|x'01'|x'01'|x'01'|'X'01''");
    }

    @Test
    void findsTheOneBlobAmongTheTextsOfAKey() {
        table("k TEXT PRIMARY KEY, n INT");
        workspace.sql(
                "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500) INSERT INTO t SELECT iif(i = 250, x'aa95', 'k' || i), 0 FROM n");
        importCsv("k,n\nAA95,1\n", "--format json").exits(0).hasJson("{'updated': 1}");
    }

    @Test
    void leavesWhatEqualsTheStoredValueAsItStands() {
        table("k TEXT PRIMARY KEY, n INTEGER, at DATETIME, day DATE, share REAL");
        workspace.sql("INSERT INTO t VALUES ('=\"1\"', 'TRUE', '2024-03-25 14:00+02', '01/02/2024', 0.5)");
        importCsv(
                        "k,n,at,day,share\n\"=\"\"1\"\"\",TRUE,2024-03-25 14:00+02,01/02/2024,0.5\n",
                        "--as share=percent --format json")
                .exits(0)
                .hasJson("{'unchanged': 1}");
    }

    @Test
    void makesColumnsForTheirForms() {
        importCsv(
                        "id,seen,day,share,code,price\n" + UUID_TEXT + ",2024-03-25,20240325,5%,=\"7\",$5\n",
                        "--create --key id --as id=uuid --as seen=unix --as day=date:yyyyMMdd --as share=percent")
                .exits(0);
        assertThat(stored()).containsExactly("1|" + UUID_BLOB + "|1711324800|'2024-03-25'|0.05|'7'|'$5'");
    }

    @Test
    void warnsOfATypeThatIsUnknownOrHasNoEffect() {
        importCsv("id,a,b\n1,7,x\n", "--create --key id --type a=TXT --type b=varchar(9)")
                .exits(0)
                .warns("TXT", "NUMERIC", "Did you mean TEXT");
        importCsv("id,a,b\n1,7,x\n", "--create --key id --type b=varchar(9)")
                .exits(0)
                .isSilent();
        importCsv("id,a,b\n1,7,x\n", "--type b=INTEGER").exits(0).warns("warning", "exists as VARCHAR(9)");
    }

    private Result importCell(String cell, String... options) {
        return importCsv("id,v\n1,\"" + cell.replace("\"", "\"\"") + "\"\n", options);
    }
}
