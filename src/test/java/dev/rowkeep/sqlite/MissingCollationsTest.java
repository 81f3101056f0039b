package dev.rowkeep.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MissingCollationsTest extends CommandLineTest {
    @BeforeEach
    void createTablesUnderTheAppsCollation() {
        workspace.sql("""
                CREATE TABLE tag (name TEXT PRIMARY KEY COLLATE NOCASE, n INT) WITHOUT ROWID;
                INSERT INTO tag VALUES ('a', 1), ('B', 2), ('c', 3);
                CREATE TABLE deck (id INTEGER PRIMARY KEY, name TEXT UNIQUE COLLATE NOCASE, n INT);
                INSERT INTO deck VALUES (1, 'x', 1), (2, 'Y', 2);
                PRAGMA writable_schema = ON;
                UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'unicase')""");
    }

    @Test
    void readsWhatNeedsNoComparison() {
        assertThat(workspace
                        .run("query t.db 'SELECT * FROM tag' --format csv")
                        .exits(0)
                        .out()
                        .lines())
                .containsExactly("name,n", "a,1", "B,2", "c,3");
        workspace
                .run("query t.db 'SELECT count(*) AS n FROM deck' --format jsonl")
                .hasJson("{'n': 2}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT n FROM tag WHERE name = 'b'",
                "SELECT max(name) FROM tag WHERE n > 0 GROUP BY n % 2",
                "SELECT name FROM deck NOT INDEXED ORDER BY name",
                "SELECT n FROM tag WHERE n = 1 OR +name > 'b'"
            })
    void neverGuessesAtAComparison(String sql) {
        workspace.run(List.of("query", "t.db", sql)).exits(5).warns("no such collation sequence: unicase");
    }

    @Test
    void writesOnlyWhatTouchesNoSuchIndex() {
        workspace.run("upsert t.db deck --set id=1 --set n=7").exits(0);
        workspace.run("upsert t.db deck --set id=1 --set name=z").exits(5).warns("unicase");
        workspace.run("upsert t.db tag --set name=d").exits(5).warns("collation");

        assertThat(workspace.rows("SELECT name, n FROM deck NOT INDEXED")).containsExactly("'x'|7", "'Y'|2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INSERT INTO tag VALUES (?, 4)",
                "DELETE FROM deck WHERE id = 1",
                "UPDATE deck SET name = 'z' WHERE id = 1",
                "UPDATE deck SET n = 0 WHERE +name = 'y'",
                "INSERT INTO log VALUES ('through the trigger')",
                "REINDEX"
            })
    void refusesAWriteThatWouldUseAStandInBeforeItRuns(String sql) {
        workspace.sql("""
                CREATE TABLE log (what);
                CREATE TRIGGER tagger AFTER INSERT ON log BEGIN INSERT INTO tag VALUES (new.what, 0); END""");
        try (Database database = Connections.open(workspace.path("t.db"), Access.WRITE)) {
            database.standInForMissingCollations();

            assertThatThrownBy(() -> database.prepare(sql)).hasMessageContaining("no such collation sequence: unicase");
            database.execute("CREATE TEMP TABLE copy AS SELECT n FROM tag");
            assertThat(database.update("UPDATE deck SET n = (SELECT sum(n) FROM copy) WHERE id = 1"))
                    .isEqualTo(1);
        }
    }
}
