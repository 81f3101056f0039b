package dev.rowkeep.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Operations that cannot be carried out, and writes that an undo file cannot take back. */
class OperationEdgeTest extends CommandLineTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"op":"insert","table":"t","values":{"n":1},"refs":{"n":"a"}} | 1 | has both a value and a ref
            {"op":"upsert","table":"t","key":[1],"values":{"n":1}}        | 1 | must be a list of column names
            {"op":"delete","table":"t","where":{},"as":"a","expect":2}    | 1 | must be 1
            {"op":"insert","table":"t","values":{},"temporary":"yes"}     | 1 | must be true or false
            {"op":"insert","values":{"n":1}}                              | 1 | the operation has no "table"
            {"op":"insert","table":7,"values":{"n":1}}                    | 1 | "table" must be a string
            {"op":"upsert","table":"t","values":{"n":1}}                  | 2 | t has no key by which
            {"op":"insert","table":"t","values":{"twice":1}}              | 2 | t.twice is a generated column
            {"op":"insert","table":"w","values":{"k":1},"as":"a"}         | 2 | w has no rowids
            """)
    void takesBackTheDeletionBeforeABadOperation(String operation, int status, String message) {
        workspace.sql("""
                CREATE TABLE t(n INT, twice AS (n * 2)); INSERT INTO t VALUES (5);
                CREATE TABLE w(k PRIMARY KEY) WITHOUT ROWID""");
        List<String> before = workspace.dump();

        Result result = workspace
                .stdin("{\"op\":\"delete\",\"table\":\"t\",\"where\":{}}\n" + operation)
                .run("apply t.db -")
                .exits(status);

        assertThat(status == 1 ? result.out() : result.err()).contains(message);
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void skipsAMatchThatACascadeHasRemoved() {
        workspace.sql("""
                CREATE TABLE t(id INTEGER PRIMARY KEY, up REFERENCES t ON DELETE CASCADE, old INT);
                INSERT INTO t VALUES (1, NULL, 1), (2, 1, 1), (3, NULL, 0)""");

        workspace
                .stdin("{\"op\":\"delete\",\"table\":\"t\",\"where\":{\"old\":1}}")
                .run("apply t.db -")
                .exits(0)
                .prints("a cascade or a trigger had removed the row", "1 deleted");

        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("3");
    }

    @Test
    void refusesAnUndoFileForAnIndexWithoutItsText() {
        workspace.sql("CREATE VIRTUAL TABLE words USING fts5(body, content='')");

        workspace
                .stdin("{\"op\":\"insert\",\"table\":\"words\",\"values\":{\"body\":\"owl\"}}")
                .run("apply t.db - --undo undo.jsonl")
                .exits(2)
                .warns("--undo cannot take back a write to words", "does not store its text");

        assertThat(workspace.rows("SELECT count(*) FROM words('owl')")).containsExactly("0");
        assertThat(workspace.path("undo.jsonl")).doesNotExist();
    }

    @Test
    void warnsThatAnUndoFileLeavesOutSqlitesOwnTables() {
        workspace.sql("CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT); INSERT INTO t VALUES (1)");

        workspace
                .stdin("DELETE FROM t; UPDATE sqlite_sequence SET seq = 50;")
                .run("exec t.db - --undo undo.jsonl")
                .exits(0)
                .warns("--undo will not take back the writes to sqlite_sequence");
        workspace.run("apply t.db undo.jsonl").exits(0);

        assertThat(workspace.rows("SELECT id, seq FROM t, sqlite_sequence")).containsExactly("1|50");
    }
}
