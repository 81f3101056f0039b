package dev.rowkeep.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Transcript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangesManualTest extends CommandLineTest {
    @ParameterizedTest
    @CsvSource({
        "changes.md, migrate diff apply keys-add",
        "apply.md, apply",
        "undo.md, apply",
        "watching.md, watch",
        "room.md, room",
        "app-databases.md, upsert"
    })
    void showsWhatItsCommandsPrint(String page, String commands) {
        List<String> ran = Transcript.of(Path.of("docs", page)).run(workspace);

        for (String command : commands.split(" ", -1)) {
            assertThat(ran).anyMatch(line -> line.startsWith("rowkeep " + command + " "));
        }
    }

    @Test
    void quotesTheExampleAsItIs() throws IOException {
        assertThat(Files.readString(Path.of("docs/apply.md")))
                .contains(Files.readString(Path.of("examples/changes/release.jsonl")));
    }
}
