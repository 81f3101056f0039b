package dev.rowkeep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.output.Terminal;
import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HelpTest extends CommandLineTest {
    @BeforeEach
    void useASmallTerminal() {
        workspace.terminal(new Terminal(true, true, true, false, 80));
    }

    static Stream<String> commands() {
        return RepeatedOptionsTest.commands(Commands.parser())
                .map(command -> command.getCommandSpec().qualifiedName().replace("rowkeep", "") + " ");
    }

    @ParameterizedTest
    @MethodSource("commands")
    void fitsTheShortHelpOnOneScreen(String command) {
        List<String> lines = workspace
                .run(command + "-h")
                .exits(0)
                .prints("Usage:", "Examples:", "--help")
                .out()
                .lines()
                .toList();
        assertThat(lines.stream().mapToInt(line -> 1 + (line.length() - 1) / 80).sum())
                .isLessThan(24);
    }

    @Test
    void showsWhatAFirstImportNeeds() {
        String help = workspace
                .run("import -h")
                .prints("--key", "--create", "--dry-run", "--format")
                .out();
        assertThat(help).doesNotContain("--android", "--escape");
    }

    @Test
    void namesEveryCommandWhenGivenNone() {
        String help = workspace.run("").exits(2).out();
        assertThat(Commands.subcommands(Commands.parser().getCommandSpec()))
                .allSatisfy(command -> assertThat(help).contains(command.getCommandName()));
    }

    @Test
    void putsTheRarestOptionsLastInTheLongHelp() {
        String help = workspace.run("import --help").exits(0).out();
        assertThat(help)
                .contains(Commands.parser()
                        .getSubcommands()
                        .get("import")
                        .getCommandSpec()
                        .optionsMap()
                        .keySet());
        assertThat(help)
                .containsSubsequence(
                        "\nJSON:",
                        "\nOutput:",
                        "--debug",
                        "--timeout",
                        "--load-extension",
                        "\nAndroid:",
                        "\nExamples:");
        assertThat(workspace.run("help import").exits(0).out()).isEqualTo(help);
    }

    @Test
    void hidesAnOptionThatDoesNothingAndStillTakesIt() {
        assertThat(workspace.run("recover --serial a --help").exits(0).out()).doesNotContain("--serial", "--adb");
        assertThat(workspace
                        .run("adb devices --serial a --root --help")
                        .exits(0)
                        .out())
                .contains("--adb")
                .doesNotContain("--serial", "--root");
    }
}
