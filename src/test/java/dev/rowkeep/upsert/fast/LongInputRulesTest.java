package dev.rowkeep.upsert.fast;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules for keys and updates hold after the cache has been loaded, as they do before. */
class LongInputRulesTest extends CommandLineTest {
    /** The first 2,000 rows may have been read before the cache is there. */
    private static final int ROWS = 5000;

    private static final String NUMBERS = "; WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
            + ROWS + ") INSERT INTO t SELECT ";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DATETIME PRIMARY KEY, v INTEGER)",
                "DATETIME PRIMARY KEY, v INTEGER) WITHOUT ROWID",
                "TEXT UNIQUE, v INTEGER)"
            })
    void findsALateDateInAnotherSpelling(String ending) {
        create("CREATE TABLE t (at " + ending + NUMBERS + "date('2000-01-01', i || ' days'), 0 FROM n");
        // The last 1,000 days are new. One stored day and one new day come in another spelling.
        input(
                "at,v",
                i -> LocalDate.of(2000, 1, 1).plusDays(i == ROWS ? 5990 : i == 4500 ? 7 : 1000 + i)
                        + (i == 4500 || i == ROWS ? "T00:00Z,1" : ",1"));

        assertThat(run("").get("bulk-inserts")).isPositive();

        assertThat(rows("SELECT count(*), sum(at LIKE '%Z') FROM t"))
                .containsExactly(ending.startsWith("TEXT") ? "6000|2" : "5998|0");
    }

    @Test
    void refusesAndWarnsOfLateDamage() {
        create("CREATE TABLE t (id INTEGER PRIMARY KEY, ean TEXT, zip TEXT)" + NUMBERS
                + "i, '5012345678900', '00420' FROM n");
        input("id,ean,zip", i -> i + (i == 4500 ? ",5.01235E+12" : ",5012345678900") + (i == 4600 ? ",420" : ",00421"));
        workspace
                .run("import t.db t in.csv --on-conflict skip")
                .exits(3)
                .prints("line 4501")
                .warns("line 4601", "leading zeros");

        assertThat(run("--on-conflict skip").get("sorted-updates")).isPositive();

        assertThat(rows("SELECT DISTINCT ean FROM t")).containsExactly("'5012345678900'");
    }

    @Test
    void warnsOfLateLooseKeysAmongBulkInserts() {
        create("CREATE TABLE t (k TEXT PRIMARY KEY)" + NUMBERS + "iif(i = 9, 'lamp ', printf('%05d', i)) FROM n");
        input("k", i -> switch (i) {
            case 4500 -> "77";
            case 4600 -> "lamp";
            case 4700 -> "9701";
            default -> "0" + (ROWS + i);
        });
        Result result = workspace.run("import t.db t in.csv").exits(0).warns("line 4501", "line 4601");
        assertThat(result.err()).hasLineCount(2);

        assertThat(run("").get("bulk-inserts")).isPositive();
    }

    @Test
    void insertsBesideAnotherTablesBrokenForeignKey() {
        create("CREATE TABLE t (k TEXT UNIQUE, name); CREATE TABLE child (x REFERENCES t (name))");
        input("k,name", i -> i + ",x");
        run("");
        assertThat(rows("SELECT count(*) FROM t")).containsExactly("5000");
    }

    @ParameterizedTest
    @CsvSource({
        "--on-conflict skip, 4999",
        "--on-conflict stop, 4499",
        "--on-conflict skip --commit-every 700, 4999",
        "--on-conflict rollback, 0"
    })
    void leavesNoIndexBehindAfterChangingReferencedKeys(String options, String changed) {
        create(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, k TEXT UNIQUE); CREATE TABLE child (k TEXT REFERENCES t (k) ON UPDATE CASCADE)"
                        + NUMBERS + "i, 'old' || i FROM n; INSERT INTO child SELECT k FROM t");
        List<String> schema = rows("SELECT name FROM sqlite_master");
        input("id,k", i -> i + ",new" + (i == 4500 ? 1 : i));

        run(options);

        assertThat(rows("SELECT count(*) FROM child WHERE k LIKE 'new%'")).containsExactly(changed);
        assertThat(rows("SELECT name FROM sqlite_master")).isEqualTo(schema);
    }

    private void create(String sql) {
        workspace.sql(sql).sql("plain.db", sql).sql("fast.db", sql);
    }

    private void input(String header, IntFunction<String> row) {
        workspace.file(
                "in.csv", IntStream.rangeClosed(1, ROWS).mapToObj(row).collect(joining("\n", header + "\n", "\n")));
    }

    private Map<String, Long> run(String options) {
        return FastPaths.assertSameRun(workspace, ("import-csv %s t in.csv " + options).strip());
    }

    private List<String> rows(String query) {
        return workspace.rows("fast.db", query);
    }
}
