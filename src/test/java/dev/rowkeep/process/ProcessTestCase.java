package dev.rowkeep.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;

/** A table of numbered rows, and an input that changes half of them and adds as many. */
abstract class ProcessTestCase extends CommandLineTest {
    static final int STORED = 10_000;
    static final int ROWS = 20_000;

    Launcher launcher;

    @BeforeEach
    final void createTableAndInput() {
        launcher = new Launcher(workspace);
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, k TEXT UNIQUE, v TEXT CHECK (v <> 'bad'));
                WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d)
                INSERT INTO t SELECT i, 'k' || i, 'old' FROM n""".formatted(STORED));
        workspace.file("in.csv", "k,v\n" + rows(0, ROWS));
    }

    static String rows(int after, int last) {
        return IntStream.rangeClosed(after + 1, last)
                .mapToObj(i -> "k" + i + ",a value that is new\n")
                .collect(joining());
    }

    /** Asserts that the file is sound and holds a beginning of the input, and returns how many rows that is. */
    final int importedRows() {
        assertThat(workspace.rows("PRAGMA integrity_check")).containsExactly("'ok'");
        assertThat(workspace.rows("SELECT k FROM t WHERE k <> 'k' || id")).isEmpty();
        String[] counts = workspace
                .rows("SELECT count(*), ifnull(max(id), 0) FROM t WHERE v <> 'old'")
                .get(0)
                .split("\\|");
        assertThat(counts[0]).isEqualTo(counts[1]);
        return Integer.parseInt(counts[0]);
    }
}
