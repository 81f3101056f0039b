package dev.rowkeep.upsert.fast;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Workspace;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Runs a command on fast.db with the fast paths and on plain.db without, and asserts that both end alike. */
final class FastPaths {
    private static final Pattern COUNTER = Pattern.compile("([a-z-]+)=(\\d+)");
    private static final String PREFIX = "debug: fast paths:";

    private FastPaths() {}

    /** The command has %s for the database. Returns the counters that {@code --debug} printed, by name. */
    static Map<String, Long> assertSameRun(Workspace workspace, String command) {
        String line = command + " --rows all --format jsonl --pragma synchronous=off --debug";
        Result plain = workspace.environment("ROWKEEP_FAST_PATHS", "off").run(line.formatted("plain.db"));
        Result fast = workspace.environment("ROWKEEP_FAST_PATHS", "on").run(line.formatted("fast.db"));

        assertThat(plain.status()).as(line + plain.err()).isIn(0, 1, 3);
        assertThat(plain.err()).doesNotContain(PREFIX);
        fast.exits(plain.status());
        assertSameLines(fast.out().lines().toList(), plain.out().lines().toList(), line);
        assertSameLines(notices(fast), notices(plain), line);
        assertSameLines(workspace.dump("fast.db"), workspace.dump("plain.db"), line);
        String counters = fast.err()
                .lines()
                .filter(each -> each.startsWith(PREFIX))
                .findFirst()
                .orElseThrow();
        return COUNTER.matcher(counters)
                .results()
                .collect(Collectors.toMap(each -> each.group(1), each -> Long.valueOf(each.group(2))));
    }

    private static List<String> notices(Result result) {
        return result.err().lines().filter(line -> !line.startsWith("debug:")).toList();
    }

    private static void assertSameLines(List<String> actual, List<String> expected, String story) {
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            assertThat(actual.get(i)).as(story).isEqualTo(expected.get(i));
        }
        assertThat(actual.size()).as(story).isEqualTo(expected.size());
    }
}
