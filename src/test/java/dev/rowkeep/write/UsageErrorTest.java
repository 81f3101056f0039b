package dev.rowkeep.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A mistake in the command commits nothing, though a conflict has ended the work before the mistake showed. */
class UsageErrorTest extends CommandLineTest {
    /** The first row is good and the second is a conflict. */
    private static final String ROWS = """
            {"k": "a", "title": "new", "edited": 1, "n": 2}
            {"k": "b", "title": "bad", "edited": 1, "n": -1}
            {"k": "c", "title": "late", "edited": 1, "n": 3, "colour": "red"}
            """;

    @BeforeEach
    void createDatabases() {
        workspace.sql("""
                CREATE TABLE t(k TEXT PRIMARY KEY, name TEXT, edited INT, n INT CHECK (n >= 0));
                INSERT INTO t VALUES ('a', 'kept', 9, 1)""");
        workspace.sql("s.db", """
                CREATE TABLE t(k TEXT PRIMARY KEY, name TEXT, edited INT, n INT);
                INSERT INTO t VALUES ('a', 'older', 1, 2), ('b', 'bad', 1, -1)""");
    }

    static Stream<Arguments> upsertMistakes() {
        return underEachAction(
                List.of("--map titel=name --extra-columns ignore", "titel"),
                List.of("--map title=name", "colour"),
                List.of("--extra-columns ignore --if-newer editd", "editd"),
                List.of("--extra-columns ignore --keep nmae", "nmae"),
                List.of("--extra-columns ignore --touch nmae", "nmae"),
                List.of("--extra-columns ignore --key kk", "kk"),
                List.of("--extra-columns ignore --as nn=text", "nn"),
                List.of("--extra-columns ignore --lookup n=nowhere.id", "nowhere"),
                List.of("--extra-columns ignore --skip-trigger absent", "absent"),
                List.of("--extra-columns ignore --delete-missing --delete-where nn=1", "nn"));
    }

    @ParameterizedTest
    @MethodSource("upsertMistakes")
    void upsertCommitsNothing(String options, String named) {
        assertRefused("upsert t.db t - " + options, named);
    }

    static Stream<Arguments> mergeMistakes() {
        return underEachAction(
                List.of("--if-newer editd", "editd"),
                List.of("--table tt", "tt"),
                List.of("--key t=kk", "kk"),
                List.of("--key tt=k", "tt"),
                List.of("--reference t.nn=t", "nn"),
                List.of("--reference t.n=nowhere", "nowhere"),
                List.of("--skip-trigger absent", "absent"));
    }

    @ParameterizedTest
    @MethodSource("mergeMistakes")
    void mergeCommitsNothing(String options, String named) {
        assertRefused("merge t.db s.db " + options, named);
    }

    private void assertRefused(String command, String named) {
        List<String> before = workspace.dump();

        workspace.stdin(ROWS).run(command + " --undo undo.jsonl").exits(2).warns(named);

        assertThat(workspace.dump()).isEqualTo(before);
        assertThat(workspace.path("undo.jsonl")).doesNotExist();
    }

    @SafeVarargs
    private static Stream<Arguments> underEachAction(List<String>... mistakes) {
        return Stream.of(mistakes)
                .flatMap(mistake -> Stream.of("rollback", "skip", "stop")
                        .map(action -> Arguments.of(mistake.get(0) + " --on-conflict " + action, mistake.get(1))));
    }
}
