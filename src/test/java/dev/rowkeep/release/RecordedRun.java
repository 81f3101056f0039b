package dev.rowkeep.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.RunningWatch;
import dev.rowkeep.testing.Shell;
import dev.rowkeep.testing.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A command line, and how a {@link Release} answered it. The recordings never change: a later release may add JSON fields
 * and reword what is meant for people, and nothing else.
 *
 * @param silent whether stderr was empty
 */
record RecordedRun(String arguments, int status, boolean silent, String out) {
    private static final Pattern ENTRY =
            Pattern.compile("^\\$ (.*)\nexit (\\d+)(, silent)?\n((?:(?!\\$ ).*\n)*)", Pattern.MULTILINE);

    /** These hold sentences, or depend on the machine, so only their JSON type is fixed. */
    private static final Set<String> FREE_FIELDS = Set.of("message", "advice", "fix", "serial", "time");

    static List<RecordedRun> readAll(String file) throws IOException {
        StringBuilder entries = new StringBuilder();
        for (Release release : Release.values()) {
            entries.append(release.read(file));
        }
        return ENTRY.matcher(entries)
                .results()
                .map(entry -> new RecordedRun(
                        entry.group(1), Integer.parseInt(entry.group(2)), entry.group(3) != null, entry.group(4)))
                .toList();
    }

    void repeatIn(Workspace workspace) throws IOException {
        Result result = workspace.run(Shell.words(arguments)).exits(status);
        if (silent) {
            result.isSilent();
        }
        if (!out.startsWith("{") && !out.startsWith("[")) {
            assertThat(result.out().replace("\r\n", "\n")).isEqualTo(out);
            return;
        }
        if (arguments.contains("--format jsonl")) {
            assertThat(result.jsonLines()).hasSameSizeAs(out.lines().toList());
        }
        assertHolds(documents(out), documents(result.out()), "");
    }

    /** Repeats a recorded watch, whose first line has been read when the change is made. */
    static void repeatWatch(Workspace workspace, String commandLine, Runnable change, String recorded)
            throws IOException {
        RunningWatch watch = new RunningWatch(workspace, commandLine);
        change.run();
        String out = watch.firstLine() + watch.finish().exits(0).isSilent().out();
        assertHolds(documents(recorded), documents(out), "");
    }

    private static JsonNode documents(String json) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        List<JsonNode> all = mapper.readerFor(JsonNode.class)
                .<JsonNode>readValues(mapper.createParser(json))
                .readAll();
        return mapper.createArrayNode().addAll(all);
    }

    private static void assertHolds(JsonNode recorded, JsonNode now, String path) {
        assertThat(now.getNodeType()).as("the type of %s", path).isEqualTo(recorded.getNodeType());
        if (recorded.isObject()) {
            recorded.properties()
                    .forEach(field ->
                            assertHolds(field.getValue(), now.path(field.getKey()), path + "/" + field.getKey()));
        } else if (recorded.isArray()) {
            assertThat(now).as(path).hasSameSizeAs(recorded);
            for (int i = 0; i < recorded.size(); i++) {
                assertHolds(recorded.get(i), now.get(i), path + "/" + i);
            }
        } else if (!FREE_FIELDS.contains(path.substring(path.lastIndexOf('/') + 1))) {
            assertThat(now).as(path).isEqualTo(recorded);
        }
    }

    @Override
    public String toString() {
        return arguments;
    }
}
