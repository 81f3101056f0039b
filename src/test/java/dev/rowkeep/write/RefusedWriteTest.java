package dev.rowkeep.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rare ways in which an import's insert or deletion fails, and what is stored afterwards. */
class RefusedWriteTest extends CommandLineTest {
    @Test
    void undoesTheUpsertsWhenATriggerRollsBackADeletion() {
        workspace.sql("""
                CREATE TABLE t(k PRIMARY KEY); INSERT INTO t VALUES ('old');
                CREATE TRIGGER guard BEFORE DELETE ON t BEGIN SELECT RAISE(ROLLBACK, 'never'); END""");

        refused("k\nnew\n", "t - --delete-missing --on-conflict skip", 1)
                .prints("rolled back the whole transaction", "--skip-trigger");
    }

    @Test
    void leavesNoParentOfARowWhoseOtherParentCannotBeCreated() {
        workspace.sql("""
                CREATE TABLE shop(id INTEGER PRIMARY KEY, name TEXT UNIQUE);
                CREATE TABLE maker(id INTEGER PRIMARY KEY, name TEXT UNIQUE, town TEXT NOT NULL);
                CREATE TABLE t(k PRIMARY KEY, shop REFERENCES shop, maker REFERENCES maker)""");

        workspace
                .stdin("k,shop,maker\na,North,Acme\nb,South,\n")
                .run(
                        "import t.db t - --lookup shop=shop.name --lookup maker=maker.name --create-parents --on-conflict skip")
                .exits(3)
                .prints("--create-parents cannot add", "town must not be NULL");

        assertThat(workspace.rows("SELECT name FROM shop UNION ALL SELECT name FROM maker UNION ALL SELECT k FROM t"))
                .containsExactly("'South'", "'b'");
    }

    @Test
    void writesNoRowOfACycleInWhichOneBreaksAConstraint() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, up REFERENCES t, seat TEXT UNIQUE)""");

        workspace
                .stdin("id,up,seat\n1,2,x\n2,1,x\n3,,y\n")
                .run("import t.db t - --on-conflict skip")
                .exits(3)
                .prints("key-clash");

        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("3");
    }

    @Test
    void reportsARowThatTheTriggerOfAViewDoesNotStore() {
        workspace.sql("""
                CREATE TABLE t(k PRIMARY KEY); CREATE VIEW v AS SELECT k FROM t;
                CREATE TRIGGER put INSTEAD OF INSERT ON v BEGIN INSERT INTO t SELECT new.k WHERE new.k <> 'b'; END""");

        refused("k\na\nb\n", "v - --key k", 1).prints("line 3: trigger");
    }

    @Test
    void keepsNoNewTableThatGotNoRow() {
        workspace.sql("CREATE TABLE other(k)");

        refused("k,n\na,1\n", "t - --create --key k --if-missing skip", 0).prints("the table was not created");
    }

    @Test
    void insertsRowsThatGiveMoreSetsOfColumnsThanAreKeptPrepared() {
        workspace.sql("CREATE TABLE t(k INTEGER PRIMARY KEY, c0, c1, c2, c3, c4, c5, c6, c7, c8)");
        StringBuilder rows = new StringBuilder();
        for (int row = 0; row < 1024; row++) {
            rows.append("{\"k\":").append(row);
            for (int bit = 0; bit < 9; bit++) {
                rows.append((row >> bit & 1) == 0 ? "" : ",\"c" + bit + "\":" + (1 << bit));
            }
            rows.append("}\n");
        }

        workspace
                .environment("ROWKEEP_FAST_PATHS", "off")
                .stdin(rows.toString())
                .run("import t.db t -")
                .exits(0)
                .prints("1,024 inserted");

        assertThat(workspace.rows("""
                SELECT count(*) FROM t WHERE k % 512 = (SELECT total(value)
                  FROM json_each(json_array(c0, c1, c2, c3, c4, c5, c6, c7, c8)))""")).containsExactly("1024");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t - --mark-missing n=1 --mark-missing N=2         | --mark-missing names n twice
            t - --lookup n=plain.k --lookup n=t.k             | --lookup names n twice
            t - --lookup n=plain.k                            | cannot tell which value of plain
            t - --defer-unique --whole-row                    | --defer-unique cannot go with --whole-row
            t - --key k --defer-unique --duplicates each      | --defer-unique cannot go with --duplicates each
            v - --key k --extra-columns add                   | v is no ordinary table
            """)
    void writesNothingUnderOptionsThatCannotWork(String arguments, String message) {
        workspace.sql("""
                CREATE TABLE t(k PRIMARY KEY, n); INSERT INTO t VALUES ('old', 1);
                CREATE TABLE plain(k); CREATE VIEW v AS SELECT k FROM t""");

        refused("k,n\nnew,2\n", arguments, 2).warns(message);
    }

    private Result refused(String csv, String arguments, int status) {
        List<String> before = workspace.dump();
        Result result = workspace.stdin(csv).run("import t.db " + arguments).exits(status);
        assertThat(workspace.dump()).isEqualTo(before);
        return result;
    }
}
