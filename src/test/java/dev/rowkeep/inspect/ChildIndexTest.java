package dev.rowkeep.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Shell;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The note on a foreign key without an index agrees with SQLite's own query plan. */
class ChildIndexTest extends CommandLineTest {
    private static final String PARENT = """
            CREATE TABLE p(id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE, code TEXT UNIQUE);
            INSERT INTO p VALUES (1, 'a', 'b');
            CREATE TABLE t(id INTEGER PRIMARY KEY, up %s);
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            REFERENCES p                           |                   | 1
            NOT NULL REFERENCES p                  | up                | 1
            VARCHAR(10) REFERENCES p               | up                | NULL
            TEXT REFERENCES p(name)                | up                | 'A'
            TEXT COLLATE NOCASE REFERENCES p(code) | up                | 'b'
            INTEGER REFERENCES p                   | up COLLATE NOCASE | 1
            """)
    void endsTheScanWithItsFix(String column, String indexed, String value) {
        create(column, indexed);
        workspace.sql("INSERT INTO t VALUES (7, " + value + ")");
        List<String> rows = workspace.rows("SELECT * FROM t");
        assertThat(scansChildren()).isTrue();

        runFix();

        assertThat(scansChildren()).isFalse();
        assertThat(findings()).isEmpty();
        assertThat(workspace.rows("SELECT * FROM t")).isEqualTo(rows);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "BIGINT REFERENCES p",
                "REAL REFERENCES p",
                "REFERENCES p(code)",
                "COLLATE NOCASE REFERENCES p(name)"
            })
    void acceptsAnIndexThatSqliteUses(String column) {
        create(column, "up");

        assertThat(scansChildren()).isFalse();
        assertThat(findings()).isEmpty();
    }

    @Test
    void offersNoRebuildThatWouldChangeAValue() {
        create("REFERENCES p", "up");
        List<String> before = workspace.sql("INSERT INTO t VALUES (7, '01')").dump();

        runFix();

        assertThat(workspace.dump()).isEqualTo(before);
    }

    private void create(String column, String indexed) {
        workspace.sql(PARENT.formatted(column) + (indexed == null ? "" : "CREATE INDEX i ON t(" + indexed + ")"));
    }

    private boolean scansChildren() {
        return workspace
                .run("query t.db 'EXPLAIN QUERY PLAN DELETE FROM p WHERE id = 1' --write --dry-run")
                .exits(0)
                .out()
                .contains("SCAN t");
    }

    private List<JsonNode> findings() {
        return workspace
                .run("keys-check t.db t --format json")
                .exits(0)
                .json()
                .get("findings")
                .valueStream()
                .toList();
    }

    private void runFix() {
        JsonNode finding = findings().get(0);
        assertThat(finding.get("code").asText()).isEqualTo("unindexed-foreign-key");
        for (String command : finding.get("fix").asText().split("&&", -1)) {
            List<String> words = Shell.words(command.strip());
            if (words.get(0).equals("sqlite3")) {
                workspace.sql(words.get(2), words.get(3));
            } else {
                workspace.run(words.subList(1, words.size())).exits(0);
            }
        }
    }
}
