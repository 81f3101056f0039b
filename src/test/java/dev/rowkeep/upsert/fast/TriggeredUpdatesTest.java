package dev.rowkeep.upsert.fast;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A long run leaves out the savepoint around a trigger only where a failure then leaves nothing behind either. */
class TriggeredUpdatesTest extends CommandLineTest {
    /** Each trigger first writes to the log, and then runs the statement, which refuses the quantity 3 in some way. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        true  | AFTER  | (a)                                       | SELECT 1
        true  | AFTER  | (a)                                       | SELECT RAISE(ABORT, 'no') WHERE new.qty = 3
        true  | AFTER  | (a NOT NULL)                              | INSERT INTO other VALUES (nullif(new.qty, 3))
        true  | AFTER  | (a CHECK (a < 3))                         | INSERT INTO other VALUES (new.qty)
        true  | AFTER  | (a UNIQUE)                                | INSERT INTO other SELECT 1 WHERE new.qty = 3
        true  | AFTER  | (a UNIQUE)                                | INSERT OR REPLACE INTO other VALUES (new.qty)
        true  | AFTER  | (a)                                       | SELECT json('[') WHERE new.qty = 3
        false | AFTER  | (a)                                       | SELECT RAISE(FAIL, 'no') WHERE new.qty = 3
        false | AFTER  | (a)                                       | SELECT RAISE(ROLLBACK, 'no') WHERE new.id = 1500
        false | AFTER  | (a NOT NULL ON CONFLICT FAIL)             | INSERT INTO other VALUES (nullif(new.qty, 3))
        false | AFTER  | (a CHECK (a < 3))                         | INSERT OR FAIL INTO other VALUES (new.qty)
        false | AFTER  | (a INT) STRICT                            | INSERT INTO other SELECT 'x' WHERE new.qty = 3
        false | AFTER  | (a INTEGER PRIMARY KEY)                   | INSERT OR IGNORE INTO other SELECT 'x' WHERE new.qty = 3
        false | AFTER  | (a)                                       | SELECT sum(column1) FROM (VALUES (9223372036854775805), (new.qty))
        false | AFTER  | (a REFERENCES t DEFERRABLE INITIALLY DEFERRED) | INSERT INTO other SELECT -1 WHERE new.qty = 3
        false | AFTER  | (a)                                       | INSERT INTO other SELECT 1 FROM json_each(CASE new.qty WHEN 3 THEN '[' END)
        false | BEFORE | (a)                                       | SELECT RAISE(IGNORE) WHERE new.qty = 3
        """)
    void givesTheTablesAndTheReportOfThePlainPath(
            boolean omitsSavepoint, String timing, String other, String statement) {
        String sql = """
                CREATE TABLE t (id INTEGER PRIMARY KEY, qty INTEGER); CREATE TABLE log (id, qty); CREATE TABLE other %s;
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000) INSERT INTO t SELECT i, 0 FROM n;
                CREATE TRIGGER logging %s UPDATE ON t BEGIN INSERT INTO log VALUES (new.id, old.qty); %s; END
                """.formatted(other, timing, statement);
        workspace.sql("plain.db", sql).sql("fast.db", sql);
        workspace.file(
                "in",
                IntStream.range(1, 2200)
                        .mapToObj(i -> i + "," + (i % 50 == 0 ? 3 : i % 7 % 3))
                        .collect(joining("\n", "id,qty\n", "\n")));

        Map<String, Long> counters = FastPaths.assertSameRun(workspace, "import-csv %s t in --on-conflict skip");

        assertThat(counters.get("hits")).isPositive();
        assertThat(counters.get("without-savepoint") > 0).isEqualTo(omitsSavepoint);
    }
}
