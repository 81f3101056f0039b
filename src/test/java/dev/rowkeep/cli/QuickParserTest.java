package dev.rowkeep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.option.Subcommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class QuickParserTest {
    private static final String TABLE = OptionTable.text();
    private static final List<String> VALUES = List.of(
            "t.db",
            "a",
            "k=v",
            "a,b",
            "a b",
            "'q'",
            "\"q\"",
            "@file",
            "${x}",
            "-",
            "--",
            "",
            "7",
            "-7",
            "0.5",
            "0x10",
            "1e3",
            "json",
            "JSON",
            "skip",
            "none",
            "true",
            "upsert",
            "-h",
            "--no-such");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "upsert t.db item one.json",
                "upsert t.db item --set sku=A --set=qty=7 --key sku --format json --quiet --timeout 2.5",
                "import-csv t.db item a.csv b.csv --create --key sku --on-conflict=skip --commit-every 100",
                "apply t.db - --dry-run --undo undo.jsonl --pragma foreign_keys=off",
                "keys-check t.db item --android on",
                "query t.db VALUES(1) --format csv"
            })
    void parsesWhatScriptsUsuallySay(String line) {
        assertThat(agreesWithPicocli(List.of(line.split(" "))))
                .as("parsed without picocli")
                .isTrue();
    }

    @Test
    void eitherDeclinesOrFillsEveryFieldAsPicocliDoes() {
        Random random = new Random(1);
        int parsed = 0;
        for (CommandLine command : Commands.parser().getSubcommands().values()) {
            List<String> options =
                    List.copyOf(command.getCommandSpec().optionsMap().keySet());
            for (int round = 0; round < 25 * options.size(); round++) {
                List<String> words = new ArrayList<>(List.of(command.getCommandName()));
                for (int parts = 1 + random.nextInt(5); parts > 0; parts--) {
                    String option = options.get(random.nextInt(options.size()));
                    String value = VALUES.get(random.nextInt(VALUES.size()));
                    words.addAll(List.of(
                                    List.of(value),
                                    List.of("p" + parts),
                                    List.of("p" + parts),
                                    List.of(option),
                                    List.of(option, value),
                                    List.of(option + "=" + value))
                            .get(random.nextInt(6)));
                }
                parsed += agreesWithPicocli(words) ? 1 : 0;
            }
        }
        assertThat(parsed).as("lines parsed without picocli").isGreaterThan(300);
    }

    /** Returns false if the quick parser declines. */
    private static boolean agreesWithPicocli(List<String> words) {
        Optional<Subcommand> quick = QuickParser.parse(TABLE, words);
        quick.ifPresent(command -> assertThat(command)
                .as(words.toString())
                .usingRecursiveComparison()
                .isEqualTo(Commands.parserFor(words)
                        .parseArgs(words.toArray(String[]::new))
                        .subcommand()
                        .commandSpec()
                        .userObject()));
        return quick.isPresent();
    }
}
