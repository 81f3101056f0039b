package dev.rowkeep.upsert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.function.Supplier;

/** Shorthand for tests that send JSON Lines to the table {@code t}. */
abstract class UpsertTestCase extends CommandLineTest {
    /** Single quotes in the rows stand for double ones. */
    final Result upsert(String options, String... rows) {
        return workspace
                .stdin(String.join("\n", rows).replace('\'', '"'))
                .run("upsert t.db t - --format json " + options);
    }

    final Result importCsv(String options, String... lines) {
        return workspace.file("in.csv", String.join("\n", lines) + "\n").run("import-csv t.db t in.csv " + options);
    }

    final void assertRows(String query, String... expected) {
        assertThat(workspace.rows(query)).containsExactly(expected);
    }

    /** Runs a command, and asserts that the database holds afterwards what it held before. */
    final Result untouched(Supplier<Result> command) {
        List<String> before = workspace.dump();
        Result result = command.get();
        assertThat(workspace.dump()).isEqualTo(before);
        return result;
    }
}
