package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Merges that must leave the database as it is. */
class MergeRefusalTest extends CommandLineTest {
    @Test
    void warnsOfASourceWithoutTables() {
        workspace
                .sql("CREATE TABLE t(k PRIMARY KEY); INSERT INTO t VALUES ('a')")
                .sql("s.db", "PRAGMA user_version = 0");

        unchangedBy("merge t.db s.db", 0).warns("s.db has no table to merge into t.db");
    }

    @Test
    void refusesATableWhoseColumnsHideItsRowid() {
        String schema = "CREATE TABLE t(rowid, _rowid_, oid);";
        workspace.sql(schema).sql("s.db", schema + "INSERT INTO t VALUES (1, 2, 3)");

        unchangedBy("merge t.db s.db", 2).warns("hide every name of the rowid");
    }

    @Test
    void refusesAChildWhoseParentTableOnlyTheSourceHas() {
        String child = "CREATE TABLE t(k TEXT PRIMARY KEY, shop INT REFERENCES shop(id));";
        workspace.sql(child).sql("s.db", child + """
                CREATE TABLE shop(id INTEGER PRIMARY KEY, name TEXT UNIQUE);
                INSERT INTO shop VALUES (1, 'North'); INSERT INTO t VALUES ('a', 1)""");

        unchangedBy("merge t.db s.db --pragma foreign_keys=off", 1).prints("one of the files lacks", "--create");
    }

    private Result unchangedBy(String command, int status) {
        List<String> before = workspace.dump();
        Result result = workspace.run(command).exits(status);
        assertThat(workspace.dump()).isEqualTo(before);
        return result;
    }
}
