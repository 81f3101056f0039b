package dev.rowkeep.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ManualTest {
    @Test
    void keepsTheCommandReferenceCurrent() throws IOException {
        Path reference = Path.of("docs/commands.md");
        if (System.getProperty("renew") != null) {
            Files.writeString(reference, Manual.reference());
        }
        assertThat(reference).as("run scripts/test -Drenew").content(UTF_8).isEqualTo(Manual.reference());
    }

    @Test
    void keepsTheTableOfWarningsCurrent() throws IOException {
        Path page = Path.of("docs/warnings.md");
        String text = Files.readString(page);
        String current = text.substring(0, text.indexOf("| Code |")) + Manual.warningTable();
        if (System.getProperty("renew") != null) {
            Files.writeString(page, current);
        }
        assertThat(page).as("run scripts/test -Drenew").content(UTF_8).isEqualTo(current);
    }

    @Test
    void endsEveryHelpWithExamplesThatParse() {
        assertThat(Manual.withSubcommands(Commands.parser())).allSatisfy(command -> {
            String[] examples = command.getCommandSpec().usageMessage().footer();
            assertThat(examples).as(command.getCommandName()).isNotEmpty();
            for (String example : examples) {
                Matcher call = Pattern.compile("rowkeep ((?:'[^']*'|\"[^\"]*\"|[^|>)])*)")
                        .matcher(example);
                assertThat(call.find()).as(example).isTrue();
                Commands.parser()
                        .parseArgs(Pattern.compile("(?:'[^']*'|\"[^\"]*\"|\\S)+")
                                .matcher(call.group(1))
                                .results()
                                .map(word -> word.group())
                                .toArray(String[]::new));
            }
        });
    }
}
