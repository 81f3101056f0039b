package dev.rowkeep.schema;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import org.junit.jupiter.api.Test;

/** A bare REFERENCES finds its parent under the collation of the primary key, which may not be the column's. */
class ParentKeyTest extends CommandLineTest {
    private static final String PARENT =
            "CREATE TABLE p(name TEXT, PRIMARY KEY (name COLLATE NOCASE)); INSERT INTO p VALUES ('ann');";

    @Test
    void applyFindsParent() {
        workspace
                .sql(PARENT + "CREATE TABLE c(id INTEGER PRIMARY KEY, p TEXT REFERENCES p)")
                .stdin("{\"op\":\"insert\",\"table\":\"c\",\"values\":{\"id\":1,\"p\":\"ANN\"}}")
                .run("apply t.db -")
                .exits(0);
        assertThat(workspace.rows("SELECT p FROM c")).containsExactly("'ANN'");
    }

    @Test
    void mergeFindsParent() {
        String schema = PARENT + "CREATE TABLE c(id INTEGER PRIMARY KEY, p TEXT REFERENCES p);";
        workspace
                .sql(schema)
                .sql("s.db", schema + "INSERT INTO c VALUES (1, 'ANN')")
                .run("merge t.db s.db")
                .exits(0);
        assertThat(workspace.rows("SELECT p FROM c")).containsExactly("'ANN'");
    }

    @Test
    void upsertFindsParentOfDeferredKey() {
        workspace
                .sql(PARENT + "CREATE TABLE c(id INTEGER PRIMARY KEY, p REFERENCES p DEFERRABLE INITIALLY DEFERRED)")
                .stdin("id,p\n1,ANN\n2,bob\n")
                .run("import-csv t.db c - --on-conflict skip --format json")
                .hasJson("{'inserted': 1, 'conflicts': 1}");
        assertThat(workspace.rows("SELECT p FROM c")).containsExactly("'ANN'");
    }

    @Test
    void blamesTheKeyWhoseParentIsMissing() {
        workspace
                .sql(PARENT + "CREATE TABLE c(id INTEGER PRIMARY KEY, a REFERENCES p, b REFERENCES p)")
                .stdin("id,a,b\n1,ANN,bob\n")
                .run("import-csv t.db c -")
                .exits(1)
                .prints("c.b refers to a row that p does not have: name = 'bob'");
        assertThat(workspace.rows("SELECT * FROM c")).isEmpty();
    }

    @Test
    void rowIsItsOwnParent() {
        workspace
                .sql("""
                        CREATE TABLE e(name TEXT, boss REFERENCES e DEFERRABLE INITIALLY DEFERRED,
                          PRIMARY KEY (name COLLATE NOCASE))""")
                .stdin("name,boss\nann,ANN\nbob,bob\n")
                .run("import-csv t.db e - ")
                .exits(0);
        assertThat(workspace.rows("SELECT * FROM e ORDER BY name")).containsExactly("'ann'|'ANN'", "'bob'|'bob'");
    }
}
