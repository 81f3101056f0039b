package dev.rowkeep.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SkippedTriggersTest extends CommandLineTest {
    private static final String SCHEMA = "SELECT rowid, type, name, tbl_name, rootpage, hex(sql) FROM sqlite_master";

    private List<String> schemaBefore = List.of();

    @BeforeEach
    void createTriggers() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, title TEXT CHECK (title <> 'bad'));
                CREATE TABLE log (what);
                CREATE TRIGGER first AFTER INSERT ON t BEGIN INSERT INTO log VALUES ('first'); END;
                CREATE TRIGGER "re sort" AFTER INSERT ON t BEGIN SELECT title_sort(new.title); END;
                CREATE TRIGGER elsewhere AFTER DELETE ON log BEGIN SELECT title_sort(old.what); END;
                CREATE TRIGGER last AFTER INSERT ON t BEGIN INSERT INTO log VALUES ('last'); END""");
        schemaBefore = workspace.rows(SCHEMA);
    }

    private Result importCsv(String rows, String options) {
        return workspace.file("in.csv", "id,title\n" + rows).run("import-csv t.db t in.csv " + options);
    }

    @Test
    void namesTheFunctionAndOnlyTheTriggerInTheWay() {
        Result result = importCsv("1,a\n", "").exits(2).warns("title_sort", "--skip-trigger 're sort'");

        assertThat(result.err()).doesNotContain("elsewhere");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--commit-every 1", "--lock deferred", "--lock exclusive"})
    void firesTheOtherTriggersAndLeavesTheSchemaAsItWas(String options) {
        List<String> version = workspace.rows("PRAGMA schema_version");

        importCsv("1,a\n2,bad\n3,c\n", "--skip-trigger 'RE SORT' --on-conflict skip " + options)
                .exits(3)
                .warns("RE SORT is left out");

        assertThat(workspace.rows("SELECT what FROM log")).containsExactly("'last'", "'first'", "'last'", "'first'");
        assertThat(workspace.rows(SCHEMA)).isEqualTo(schemaBefore);
        assertThat(workspace.rows("PRAGMA schema_version")).isEqualTo(version);
        assertThat(workspace.rows("PRAGMA integrity_check")).containsExactly("'ok'");
    }

    @Test
    void leavesTheSchemaAsItWasAfterARollback() {
        importCsv("1,a\n2,bad\n", "--skip-trigger 're sort'").exits(1);
        importCsv("1,a\n", "--skip-trigger 're sort' --dry-run").exits(0);
        importCsv("1,a\n", "--skip-trigger 're sort' --skip-trigger lst")
                .exits(2)
                .warns("Did you mean last?");

        assertThat(workspace.rows(SCHEMA)).isEqualTo(schemaBefore);
        assertThat(workspace.rows("SELECT * FROM t")).isEmpty();
    }

    @Test
    void leavesTheSchemaAsItWasAfterATriggerEndsTheTransaction() {
        workspace.sql("CREATE TRIGGER stop BEFORE INSERT ON t WHEN new.id = 2 BEGIN SELECT RAISE(ROLLBACK, 'no'); END");
        List<String> before = workspace.rows(SCHEMA);

        importCsv("1,a\n2,b\n", "--skip-trigger 're sort' --on-conflict skip --commit-every 1")
                .exits(3);

        assertThat(workspace.rows(SCHEMA)).isEqualTo(before);
    }

    @Test
    void keepsTheLastTriggerInItsPlaceWhenATableIsCreated() {
        workspace.file("in.csv", "k\na\nb\n");

        workspace
                .run("import-csv t.db more in.csv --create --key k --skip-trigger last --commit-every 1")
                .exits(0);

        assertThat(workspace.rows(SCHEMA))
                .startsWith(schemaBefore.toArray(String[]::new))
                .hasSize(8);
        assertThat(workspace.rows("PRAGMA integrity_check")).containsExactly("'ok'");
    }

    @Test
    void worksForApply() {
        workspace.stdin("{\"op\": \"insert\", \"table\": \"t\", \"values\": {\"id\": 1}}");

        workspace.run("apply t.db -").exits(2).warns("--skip-trigger 're sort'");
        workspace.run("apply t.db - --skip-trigger 're sort'").exits(0);

        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1");
        assertThat(workspace.rows(SCHEMA)).isEqualTo(schemaBefore);
    }
}
