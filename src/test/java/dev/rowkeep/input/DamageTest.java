package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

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
        importCsv("id,note\n1,a\n2,\"b\n3,c\n", SKIP).exits(4).says("line 3", "never closed");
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
        importCsv("id,note\n1," + "x".repeat(Limits.ROW_LENGTH) + "\n").exits(4).says("line 2", "limit");
        assertThat(stored()).isEmpty();
    }

    @Test
    void takesManyColumnsButNoMoreThanSqlite() {
        workspace
                .file("wide.csv", wide(1200))
                .run("import-csv t.db wide wide.csv --create --append")
                .exits(0);
        assertThat(workspace.rows("SELECT c1200 FROM wide")).containsExactly("1200");
        importCsv(wide(Limits.COLUMNS + 1)).exits(4).says("limit of 2000");
    }

    private static String wide(int columns) {
        List<String> numbers =
                IntStream.rangeClosed(1, columns).mapToObj(Integer::toString).toList();
        return "c" + String.join(",c", numbers) + "\n" + String.join(",", numbers) + "\n";
    }
}
