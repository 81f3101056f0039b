package dev.rowkeep.cli.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Workspace;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What query exports comes back the same, for seeded random values of every awkward kind. */
class RoundTripTest extends CommandLineTest {
    private static final String TABLE =
            "CREATE TABLE t(id INTEGER PRIMARY KEY, \"-note\" TEXT, n INTEGER, r REAL, b BLOB, x)";
    private static final List<String> PIECES = List.of(
            "=", "'", "\"", ",", ";", "\t", "\n", "\r", " ", "-", "+1", "@", "007", "é", "😀", "\\", "#", "\0", "NULL");

    private final Random random = new Random(7);

    @BeforeEach
    void fill() throws SQLException {
        try (Connection connection = workspace.sql(TABLE).connect("t.db");
                PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (NULL, ?, ?, ?, ?, ?)")) {
            connection.setAutoCommit(false);
            for (int i = 0; i < 500; i++) {
                Object[] row = {text(), random.nextLong() >> random.nextInt(64), real(), text().getBytes(UTF_8)};
                for (int column = 0; column < row.length; column++) {
                    insert.setObject(column + 1, random.nextInt(10) == 0 ? null : row[column]);
                }
                insert.setObject(5, row[random.nextInt(row.length)]);
                insert.executeUpdate();
            }
            connection.commit();
        }
        workspace.sql("INSERT INTO t(r, x) VALUES (9e999, 2.0), (-9e999, '2'), (5e-324, -0.0)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "jsonl"})
    void jsonRebuildsTheTableExactly(String format) {
        export("*", format)
                .sql("copy.db", TABLE)
                .run("upsert copy.db t out --rows none")
                .exits(0);

        assertThat(workspace.dump("copy.db")).isEqualTo(workspace.dump());
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "tsv"})
    void csvOfTextAndNumbersImportsAsUnchanged(String format) {
        export("id, \"-note\", n, r", format)
                .run("import-csv t.db t out --format json")
                .exits(0)
                .hasJson("{'unchanged': 503}");
    }

    private Workspace export(String columns, String format) {
        Result result = workspace.run(List.of("query", "t.db", "SELECT " + columns + " FROM t", "--format", format));
        return workspace.file("out", result.exits(0).out());
    }

    private String text() {
        return random.ints(random.nextInt(5), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(joining());
    }

    private double real() {
        return random.nextBoolean()
                ? Double.longBitsToDouble(random.nextLong())
                : random.nextInt() / Math.pow(10, random.nextInt(10));
    }
}
