package dev.rowkeep.input;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellValuesTest extends ImportTest {
    private Result importColumn(String cells, String... options) {
        List<String> values = List.of(cells.split(" / ", -1));
        String rows = IntStream.range(0, values.size())
                .mapToObj(i -> i + "\t" + values.get(i) + "\n")
                .collect(joining());
        return importCsv("id\tv\n" + rows, options);
    }

    private String column() {
        return String.join(" / ", workspace.rows("SELECT v FROM t"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            REAL          | 1,234 / 7 / 0,5                     | 1.234 / 7.0 / 0.5
            REAL          | 1,234 / 7 / 1,234.5                 | 1234.0 / 7.0 / 1234.5
            REAL          | 1.234 / 7 / 2,5                     | 1234.0 / 7.0 / 2.5
            REAL          | 1.234 / 5.678                       | 1.234 / 5.678
            REAL          | 1 234,5 / −2 / １２                 | 1234.5 / -2.0 / 12.0
            REAL          | 1'234.5 / 1,23,456 / 1.5E+3 / 9e999 | 1234.5 / 123456.0 / 1500.0 / Infinity
            INTEGER       | 9007199254740993.0 / -0 / +5        | 9007199254740993 / 0 / 5
            DECIMAL(9,2)  | 1,50 / n.a.                         | 1.5 / 'n.a.'
            BOOLEAN       | TRUE / false / 1                    | 1 / 0 / 1
            TEXT          | 007 / NA / 1,5                      | '007' / 'NA' / '1,5'
            DATE          | 01/02/2024 / 25/03/2024             | '2024-02-01' / '2024-03-25'
            DATE          | 1/2/2024 / 3/25/24                  | '2024-01-02' / '2024-03-25'
            DATE          | 5 Mar 2024 / March 6, 2024 / 2024/3/7 | '2024-03-05' / '2024-03-06' / '2024-03-07'
            DATETIME      | 3/25/2024 12:05 AM / 2024-03-25T10:00Z | '2024-03-25 00:05:00' / '2024-03-25T10:00Z'
            TIMESTAMP     | 1711324800 / 2024-03                | 1711324800 / '2024-03'
            """)
    void readsAColumnAsItsValuesShow(String type, String cells, String expected) {
        table("id INTEGER PRIMARY KEY, v " + type);
        importColumn(cells).exits(0);
        assertThat(column()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            REAL | 1,234 / 7               | --decimal
            REAL | 1.5 / 2,5               | --decimal
            DATE | 01/02/2024 / 03/04/2024 | --date-order
            DATE | 25/03/2024 / 03/25/2024 | --date-order
            """)
    void asksWhereTheColumnIsUnclear(String type, String cells, String option) {
        table("id INTEGER PRIMARY KEY, v " + type);
        importColumn(cells).exits(4).warns("column v", option);
        assertThat(stored()).isEmpty();
    }

    @Test
    void asksAboutPointsThatLookLikeThousandsBetweenSemicolons() {
        table("id INTEGER PRIMARY KEY, v REAL");
        importCsv("id;v\n1;1.234\n").exits(4).warns("--decimal");
        importCsv("id;v\n1;1.234\n", "--decimal comma").exits(0);
        assertThat(column()).isEqualTo("1234.0");
    }

    @Test
    void usesEvidenceFromTheLastLineOfAPipe() {
        table("id INTEGER PRIMARY KEY, v REAL, due DATE");
        String rows = IntStream.range(1, 5000)
                .mapToObj(id -> id + ";1,234;01.02.2024\n")
                .collect(joining());
        workspace
                .stdin("id;v;due\n" + rows + "5000;0,5;25.03.2024\n")
                .run("import-csv t.db t -")
                .exits(0);
        assertThat(stored()).startsWith("1|1.234|'2024-02-01'").hasSize(5000);
    }

    @ParameterizedTest
    @CsvSource({
        "INTEGER, 18446744073709551614",
        "REAL, #DIV/0!",
        "REAL, NaN",
        "REAL, 1e400",
        "REAL, 0x10",
        "DATE, 31/02/2024"
    })
    void reportsAValueThatDoesNotFit(String type, String cell) {
        table("id INTEGER PRIMARY KEY, v " + type);
        importColumn(cell, "--format json").exits(1).hasJson("{'rows':[{'line':2,'reason':'type'}]}");
        assertThat(stored()).isEmpty();
    }

    @Test
    void reportsWhatAStrictTableWouldRefuse() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY, v INT) STRICT");
        importColumn("1.5 / 2.0", "--on-conflict skip").exits(3).prints("whole numbers");
        assertThat(column()).isEqualTo("2");
    }

    @Test
    void warnsOnceAboutLeadingZeros() {
        table("id INTEGER PRIMARY KEY, v INT");
        assertThat(importColumn("007 / 008").exits(0).err()).containsOnlyOnce("leading zeros");
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {"null, 1|NULL|''", "keep, 1|'a'|'b'", "text, 1|''|''"})
    void readsEmptyCellsAsAsked(String choice, String expected) {
        table("id INTEGER PRIMARY KEY, note TEXT, label TEXT NOT NULL");
        workspace.sql("INSERT INTO t VALUES (1, 'a', 'b')");
        importCsv("id,note,label\n1,\"\",\n", "--empty " + choice).exits(0);
        assertThat(stored()).containsExactly(expected);
    }

    @Test
    void trimsAndTakesNullMarkersOnlyWhenAsked() {
        table("sku TEXT PRIMARY KEY, v TEXT");
        importCsv("sku,v\na ,NA\n").exits(0).warns("--trim");
        importCsv("sku,v\nb ,NA\n", "--trim --null NA").exits(0).isSilent();
        assertThat(stored()).containsExactly("'a '|'NA'", "'b'|NULL");
    }

    @Test
    void leavesStoredSpellingsAndBlobsUnchanged() {
        table("id INTEGER PRIMARY KEY, due DATE, data BLOB, anything");
        workspace.sql("INSERT INTO t VALUES (1, '25/03/2024', x'00ff', 5)");
        importCsv("id,due,data,anything\n1,25/03/2024,00FF,5\n", "--format json")
                .exits(0)
                .hasJson("{'unchanged':1}");
    }

    @Test
    void takesOffOneGuardingApostrophe() {
        table("id INTEGER PRIMARY KEY, v TEXT");
        importColumn("'=A1 / ''@x / 'tis / '-5").exits(0).warns("--no-formula-guard");
        assertThat(column()).isEqualTo("'=A1' / ''@x' / ''tis' / ''-5'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 / -2                          | INTEGER
            2 / 1.5                         | REAL
            1,5 / 1.234,25                  | REAL
            1,234 / 1,234,567               | INTEGER
            0.30000000000000004             | REAL
            2024-03-25 / 26/03/2024         | DATE
            2024-03-25 10:00:00             | DATETIME
            1 / 01234                       | TEXT
            12 / 0E9                        | TEXT
            +15550100                       | TEXT
            18446744073709551614            | TEXT
            9007199254740993 / 0.5          | TEXT
            0.12345678901234567890123       | TEXT
            1,234                           | TEXT
            192.168.100.200                 | TEXT
            01/02/2024                      | TEXT
            """)
    void createsATypeThatLosesNothing(String cells, String type) {
        importColumn(cells, "--create --key id").exits(0);
        assertThat(workspace.rows("SELECT type FROM pragma_table_info('t') WHERE name = 'v'"))
                .containsExactly("'" + type + "'");
    }

    @Test
    void addsAColumnOfTheGivenType() {
        table("id INTEGER PRIMARY KEY");
        importColumn("5", "--extra-columns add --type 'v=TEXT); DROP TABLE t'")
                .exits(2)
                .warns("names no type");
        importColumn("5", "--extra-columns add --type v=text").exits(0);
        assertThat(column()).isEqualTo("'5'");
    }

    @ParameterizedTest
    @CsvSource({
        "DECIMAL, 12345678901234567.89, is rounded",
        "INTEGER, 4.00638E+12, cut short",
        "BOOLEAN, yes, stored as text",
        "DATE, 25.03, stored as a number"
    })
    void warnsOfAValueThatMayNotBeWhatWasMeant(String type, String cell, String warning) {
        table("id INTEGER PRIMARY KEY, v " + type);
        importCsv("id,v\n1," + cell + "\n").exits(0).warns(warning);
    }
}
