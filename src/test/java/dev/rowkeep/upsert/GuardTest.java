package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;

import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --max-update} and {@code --max-delete} refuse a run, and show what is at stake. */
class GuardTest extends UpsertTestCase {
    private static final String[] BLANKED = {"id,name,town", "1,A,", "2,b,", "3,c,", "4,d,", "5,e,Ely", "6,f,Fife"};

    @BeforeEach
    void createTable() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, town TEXT, gone INTEGER);
                INSERT INTO t (name, town) VALUES ('a', 'Ayr'), ('b', 'Bath'), ('c', 'Cork'), ('d', 'Diss'), ('e', 'Ely')""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"3", "79%", "0 --dry-run", "3 --max-update 100%", "9 --max-update 50% --on-conflict skip"})
    void refusesTooManyUpdates(String limit) {
        untouched(() -> importCsv("--max-update " + limit, BLANKED))
                .exits(4)
                .warns(
                        "would update 4 of the 5 rows of t",
                        "change most: town (4 rows), name (1 row).",
                        "line 2 (id = 1): name = 'a' becomes 'A', and 1 more",
                        "line 4 (id = 3): town = 'Cork' becomes NULL\n    and 1 more\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4", "80%", "1 --keep town"})
    void countsNeitherNewNorUnchangedRows(String limit) {
        importCsv("--max-update " + limit, BLANKED).exits(0).isSilent();
        assertRows("SELECT name FROM t WHERE id IN (1, 6)", "'A'", "'f'");
    }

    @ParameterizedTest
    @CsvSource({"stop, 4", "skip, 4", "rollback, 1"})
    void commitsNothingAroundAConflict(String onConflict, int status) {
        untouched(() -> importCsv("--max-update 1 --on-conflict " + onConflict, "id,town", "1,", "2,", "x,", "3,"))
                .exits(status);
    }

    @Test
    void leavesMarkedRowsToMaxDelete() {
        importCsv("--max-update 0 --mark-missing gone=1", "id", "1").exits(0);
        assertRows("SELECT sum(gone) FROM t", "4");
    }

    @Test
    void countsTheUpdatesOfALongInput() {
        workspace.sql(
                "WITH RECURSIVE n(i) AS (SELECT 6 UNION ALL SELECT i + 1 FROM n WHERE i < 4000) INSERT INTO t (id) SELECT i FROM n");
        String rows = IntStream.rangeClosed(1, 4000).mapToObj(i -> i + ",x").collect(joining("\n"));
        untouched(() -> importCsv("--max-update 3999", "id,town", rows))
                .exits(4)
                .warns("town (4,000 rows)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lots", "101%", "5 --commit-every 2"})
    void refusesALimitThatCannotHold(String limit) {
        untouched(() -> importCsv("--max-update " + limit, BLANKED)).exits(2).warns("--max-update cannot");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--delete-missing", "--mark-missing gone=1"})
    void listsTheFirstMissingRows(String option) {
        untouched(() -> importCsv(option + " --max-delete 1", "id", "2"))
                .exits(4)
                .warns("id = 1, name = 'a', town = 'Ayr'\n    id = 3,", "town = 'Diss'\n    and 1 more\n");
    }
}
