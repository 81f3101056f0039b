package dev.rowkeep.cli.change;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ChangesManualTest extends CommandLineTest {
    private static final Pattern SESSION = Pattern.compile("```console\n(.*?)```", Pattern.DOTALL);
    private static final Pattern STEP = Pattern.compile("\\$ rowkeep (.+?)(?: > (\\S+))?\n((?:(?!\\$ ).*\n)*)");

    @Test
    void showsWhatItsCommandsPrint() throws IOException {
        Files.createSymbolicLink(workspace.path("examples"), Path.of("examples").toAbsolutePath());
        String manual = Files.readString(Path.of("docs/changes.md"));
        Matcher step = STEP.matcher(SESSION.matcher(manual)
                .results()
                .map(session -> session.group(1))
                .collect(joining()));
        Set<String> commands = new HashSet<>();

        while (step.find()) {
            String out = workspace.run(step.group(1)).isSilent().out();
            if (step.group(2) == null) {
                assertThat(out).as(step.group(1)).isEqualTo(step.group(3));
            } else {
                workspace.file(step.group(2), out);
            }
            commands.add(step.group(1).substring(0, step.group(1).indexOf(' ')));
        }

        assertThat(commands).containsExactlyInAnyOrder("migrate", "apply", "diff", "keys-add");
        assertThat(manual).contains(workspace.read("examples/changes/release.jsonl"));
    }
}
