package dev.rowkeep.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LimitsTest extends CommandLineTest {
    private static String list(int count, String pattern) {
        return Sql.join(count, pattern::formatted, ",");
    }

    private Result write(String sql) {
        return workspace.run(List.of("query", "t.db", sql, "--write"));
    }

    @BeforeEach
    void createTable() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, n)");
    }

    @Test
    void opensAFileWhoseSchemaCallsAFunctionWith127Arguments() {
        write("CREATE INDEX wide ON t (coalesce(" + list(127, "n") + "))").exits(0);

        workspace.run("upsert t.db t --set id=1 --set n=5").exits(0).isSilent();
    }

    @Test
    void doesNotCallAFileCorruptForMoreArgumentsThanThat() {
        workspace.sql("CREATE INDEX wide ON t (coalesce(n, n)); PRAGMA writable_schema = ON;"
                + "UPDATE sqlite_master SET sql = replace(sql, 'n, n', '" + list(128, "n") + "')");

        Result result = workspace.run("inspect t.db").exits(5).warns("at most 127 arguments");

        assertThat(result.err()).doesNotContain("corrupt");
    }

    @Test
    void runsAStatementOfSeveralMegabytes() {
        write("INSERT INTO t VALUES (1, x'" + "00".repeat(1_500_000) + "')").exits(0);

        assertThat(workspace.rows("SELECT length(n) FROM t")).containsExactly("1500000");
    }

    @Test
    void selectsMoreColumnsThanATableMayHave() {
        workspace
                .run(List.of("query", "t.db", "SELECT " + list(4000, "%d"), "--format", "csv"))
                .exits(0)
                .prints("3999");
    }

    @Test
    void makesNoTableThatOtherProgramsCannotOpen() {
        write("CREATE TABLE wide (" + list(2001, "c%d") + ")").exits(2).warns("too many columns");
        write("CREATE TABLE wide (" + list(2000, "c%d") + ")").exits(0);
        write("ALTER TABLE wide ADD COLUMN more").exits(2).warns("too many columns");

        assertThat(workspace.rows("SELECT count(*) FROM pragma_table_info('wide')"))
                .containsExactly("2000");
    }
}
