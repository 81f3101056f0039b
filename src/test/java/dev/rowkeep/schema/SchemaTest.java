package dev.rowkeep.schema;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Workspace;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaTest extends CommandLineTest {
    private Table read(String script) {
        workspace.sql(script);
        Connector connector = new Connector(Duration.ZERO, Map.of(), () -> {}, null);
        try (Database database = connector.open(workspace.path(Workspace.DATABASE), Access.READ)) {
            return Schema.read(database).table("T");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    (x INTEGER PRIMARY KEY)                 | ALIAS
                    (x INTEGER, PRIMARY KEY (x DESC))       | ALIAS
                    (x INTEGER PRIMARY KEY DESC)            | IMPLICIT
                    (x INT PRIMARY KEY)                     | IMPLICIT
                    (x)                                     | IMPLICIT
                    (x INTEGER PRIMARY KEY) WITHOUT ROWID   | NONE
                    """)
    void knowsWhichKeyIsTheRowid(String definition, Table.Rowid expected) {
        assertThat(read("CREATE TABLE t" + definition).rowid()).isEqualTo(expected);
    }

    @Test
    void readsClausesButNotCommentsOrStrings() {
        Table table = read("""
                CREATE TABLE t(
                  "a(" TEXT COLLATE NOCASE UNIQUE ON CONFLICT REPLACE NOT NULL ON CONFLICT IGNORE,
                  b DEFAULT 'UNIQUE ON CONFLICT FAIL' UNIQUE, -- ON CONFLICT REPLACE, c
                  c DECIMAL(5, 2) AS (b || ',' COLLATE RTRIM) /* COLLATE NOCASE */,
                  d DEFAULT word REFERENCES t(b) DEFERRABLE INITIALLY DEFERRED,
                  e REFERENCES t(b) NOT DEFERRABLE INITIALLY DEFERRED,
                  UNIQUE ([d], e) ON CONFLICT ROLLBACK)""");

        assertThat(table.columns())
                .extracting(Column::collation)
                .containsExactly("NOCASE", "BINARY", "BINARY", "BINARY", "BINARY");
        assertThat(table.column("a(").onNull()).isEqualTo(ConflictClause.IGNORE);
        assertThat(table.column("c").generatedSql()).isEqualTo("b || ',' COLLATE RTRIM");
        assertThat(table.column("d").defaultSql()).isEqualTo("'word'");
        assertThat(table.keys())
                .extracting(Key::onConflict)
                .containsExactly(ConflictClause.REPLACE, ConflictClause.ABORT, ConflictClause.ROLLBACK);
        assertThat(table.foreignKeys()).extracting(ForeignKey::deferred).containsExactly(true, false);
    }

    @Test
    void readsPartialAndExpressionIndexes() {
        Table table = read("CREATE TABLE t(a, b); CREATE UNIQUE INDEX i ON t(lower(a) DESC, b);"
                + " CREATE UNIQUE INDEX j ON t(a) WHERE b > 0 -- live rows");

        assertThat(table.keys()).extracting(Key::kind).containsExactly(Key.Kind.EXPRESSION, Key.Kind.PARTIAL);
        assertThat(table.keys().get(0).labels()).containsExactly("lower(a)", "b");
        assertThat(table.keys().get(1).findWhere()).contains("b > 0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "007",
                " 12 ",
                "1.0",
                "1e3",
                ".5",
                "5.",
                "0x10",
                "1e",
                "",
                "-0.0",
                "9223372036854775807",
                "9223372036854775808",
                "abc"
            })
    void appliesAffinityAsSqliteDoes(String text) {
        Table table = read("CREATE TABLE t(i INT, r REAL, n DECIMAL, t TEXT, b)");
        Connector connector = new Connector(Duration.ZERO, Map.of(), () -> {}, null);
        try (Database database = connector.open(workspace.path(Workspace.DATABASE), Access.WRITE)) {
            database.execute("INSERT INTO t VALUES (?1, ?1, ?1, ?1, ?1)", Value.of(text));

            assertThat(database.findFirst("SELECT * FROM t", row -> List.of(row.values(0, 5))))
                    .contains(table.columns().stream()
                            .map(column -> column.affinity().apply(Value.of(text)))
                            .toList());
        }
    }
}
