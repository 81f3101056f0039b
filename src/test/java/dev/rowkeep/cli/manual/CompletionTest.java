package dev.rowkeep.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionTest extends CommandLineTest {
    private static final String SCRIPT = Completion.script();

    /** The words are those that the shell passes, and the last is being completed. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "key                                  | keys-check keys-add",
                "adb pu                               | pull push",
                "adb pull a b --sto                   | --stop-app",
                "upsert t.db t --on-conflict s        | skip stop",
                "upsert t.db t --on-conflict = s      | skip stop",
                "upsert t.db t --lock =               | immediate exclusive deferred",
                "upsert t.db t --lock=e               | --lock=exclusive",
                "upsert t.db t --dry-run --on-c       | --on-conflict",
                "upsert t.db t --lock = deferred --dry| --dry-run",
                "upsert t.db t --rejects = s          | \"\"",
                "upsert t.db t --set a = s            | \"\"",
                "upsert t.db t --rejects=tr           | --rejects=try",
                "upsert k                             | \"\""
            })
    void offersCommandsOptionsAndValuesAndLeavesFileNamesToTheShell(String words, String offered) {
        workspace.file("completion", SCRIPT).file("try", """
                . ./completion
                COMP_WORDS=(rowkeep "$@") COMP_CWORD=$#
                _complete_rowkeep
                printf %s "${COMPREPLY[*]}"
                """);

        assertThat(new Launcher(workspace)
                        .shell("bash try " + words)
                        .exits(0)
                        .isSilent()
                        .out())
                .isEqualTo(offered);
    }
}
