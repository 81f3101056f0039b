package dev.rowkeep.merge;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ManySourcesTest extends CommandLineTest {
    @Test
    void mergesMoreSourcesThanItKeepsOpen() {
        String sources = IntStream.range(0, 40)
                .mapToObj(n -> {
                    workspace.sql(
                            n + ".db",
                            "CREATE TABLE t(id INTEGER PRIMARY KEY, k UNIQUE, edited); INSERT INTO t VALUES (1, 'shared', "
                                    + n % 30 + "), (2, " + n + ", 0)");
                    return n + ".db";
                })
                .collect(joining(" "));
        workspace.run("merge t.db " + sources + " absent.db --create").exits(5).warns("absent.db");
        workspace.run("merge t.db " + sources + " --create --plan").exits(0);
        assertThat(workspace.path("t.db")).doesNotExist();
        workspace
                .run("merge t.db " + sources + " --create --if-newer edited --key t=k")
                .exits(0);
        assertThat(workspace.rows("SELECT count(*), max(edited) FROM t")).containsExactly("41|29");
    }
}
