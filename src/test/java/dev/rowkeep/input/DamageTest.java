package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest extends ImportTest {
    private static final String SKIP = "--on-conflict skip --format json";

    @BeforeEach
    void createTable() {
        table(NOTES);
    }

    @Test
    void reportsEachDamagedRowOnItsOwnLine() {
        importCsv("id,note\n1,\"two\nlines\"\n2\n3,a,b\n4,\"6 inch\n5,ok\n6,\"c\"d\n7,\"e\"\n", SKIP)
                .exits(3)
                .hasJson("{'rows':[{'line':4,'reason':'malformed'},{'line':5},{'line':6},{'line':8}]}");
        assertThat(stored()).containsExactly("1|'two\nlines'", "5|'ok'", "7|'e'");
    }

    @Test
    void recoversWhereEveryRowOpensAQuoteThatBreaksAtTheEnd() {
        importCsv("id,note\n" + "1\",\"a\n".repeat(5000) + "2,b\"c\n", SKIP)
                .exits(3)
                .hasJson("{'conflicts':5000}");
        assertThat(stored()).containsExactly("2|'b\"c'");
    }

    @Test
    void refusesAQuoteThatNeverCloses() {
        importCsv("id,note\n1,a\n2,\"b\n3,c\n", SKIP).exits(4).warns("line 3", "never closed");
        assertThat(stored()).isEmpty();
    }

    @Test
    void padsShortRowsWithoutErasing() {
        workspace.sql("INSERT INTO t VALUES (1, 'keep')");
        importCsv("id,note\n1\n2\n", "--pad").exits(0);
        assertThat(stored()).containsExactly("1|'keep'", "2|NULL");
    }

    @Test
    void keepsTheOriginalTextOfRejectsAndGuardsFormulas() {
        importCsv("id;note\r\n1;\"a\"b\r\nx;  \"y\r\nz;\"=1;2\"\r\n=A1;\"c\"d\r\n2;ok\r\n", SKIP, "--rejects bad.csv")
                .exits(3);
        assertThat(workspace.read("bad.csv"))
                .isEqualTo("id;note\r\n1;\"a\"b\r\nx;  \"y\r\nz;\"'=1;2\"\r\n'=A1;\"c\"d\r\n");
    }

    @Test
    void readsATenMegabyteCell() {
        importCsv("id,note\n1,\"" + "123456789\n".repeat(1_000_000) + "\"\n").exits(0);
        assertThat(workspace.rows("SELECT length(note) FROM t")).containsExactly("10000000");
    }

    @Test
    void refusesARowPastTheLimit() {
        importCsv("id,note\n1," + "x".repeat(Limits.ROW_LENGTH) + "\n").exits(4).warns("line 2", "limit");
        assertThat(stored()).isEmpty();
    }

    @Test
    void takesManyColumnsButNoMoreThanSqlite() {
        workspace
                .file("wide.csv", wide(1200))
                .run("import-csv t.db wide wide.csv --create --append")
                .exits(0);
        assertThat(workspace.rows("SELECT c1200 FROM wide")).containsExactly("1200");
        importCsv(wide(Limits.COLUMNS + 1)).exits(4).warns("limit of 2000");
    }

    private static String wide(int columns) {
        List<String> numbers =
                IntStream.rangeClosed(1, columns).mapToObj(Integer::toString).toList();
        return "c" + String.join(",c", numbers) + "\n" + String.join(",", numbers) + "\n";
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,note⏎\"1\"⇥,\"a \"  ⏎", "id⇥note⏎\"1\" ⇥\"a \" ⏎", "id;note⏎1;\"a \"⇥"})
    void takesBlanksAfterAClosingQuoteForPadding(String text) {
        importCsv(unescaped(text)).exits(0);
        assertThat(stored()).containsExactly("1|'a '");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3,washer            | false
            ,washer,Eastby,7,,  | false
            Page 1 of 1         | true
            Printed:,2024-03-25 | true
            Records,2           | true
            """)
    void callsALastRowAFooterOnlyIfItHasNoRealValues(String last, boolean isFooter) {
        workspace.sql("CREATE TABLE u(id INTEGER PRIMARY KEY, name, town, qty, a, b)");
        Result result = workspace
                .file("u.csv", "id,name,town,qty,a,b\n1,bolt,N,1,x,x\n2,nut,S,2,x,x\n" + last + "\n")
                .run("import t.db u u.csv --skip-last 0");
        assertThat(result.exits(1).out().contains("like a footer")).isEqualTo(isFooter);
        assertThat(workspace.rows("SELECT * FROM u")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Transactions Total,,5   | 2
            Total for March,EUR,5   | 2
            ,Summe aller Posten,5   | 2
            Transactions Total,,6   | 3
            Total Recall,thriller,5 | 3
            """)
    void leavesOutATotalUnderALongerLabel(String last, String rows) {
        workspace
                .file("u.csv", "name,kind,n\nUp,cartoon,2\nHeat,thriller,3\n" + last + "\n")
                .run("import t.db u u.csv --create --append")
                .exits(0);
        assertThat(workspace.rows("SELECT count(*) FROM u")).containsExactly(rows);
    }

    @Test
    void keepsARowThatAddsUpIfTheTableHoldsItsKey() {
        workspace.sql("CREATE TABLE u(name TEXT PRIMARY KEY, n INTEGER); INSERT INTO u VALUES ('Total Recall', 1)");
        workspace
                .file("u.csv", "name,n\nUp,2\nHeat,3\nTotal Recall,5\n")
                .run("import t.db u u.csv --delete-missing")
                .exits(0);
        assertThat(workspace.rows("SELECT n FROM u WHERE name = 'Total Recall'"))
                .containsExactly("5");
    }
}
