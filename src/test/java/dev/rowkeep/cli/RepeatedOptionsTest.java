package dev.rowkeep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.RepeatedOptions.Behaviour;
import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class RepeatedOptionsTest extends CommandLineTest {
    @BeforeEach
    void createTable() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, shop TEXT, month TEXT, listed INTEGER, gone TEXT);
                INSERT INTO t VALUES (1, 'n', 'jan', 1, NULL), (2, 'n', 'feb', 1, NULL), (3, 's', 'feb', 1, NULL),
                    (4, 'n', 'feb', 0, NULL)""").file("in.csv", "id\n2\n");
    }

    static Stream<CommandLine> commands(CommandLine parent) {
        return Stream.concat(
                Stream.of(parent),
                Commands.subcommands(parent.getCommandSpec()).stream().flatMap(RepeatedOptionsTest::commands));
    }

    private static List<OptionSpec> allOptions() {
        return commands(Commands.parser())
                .flatMap(command -> command.getCommandSpec().options().stream())
                .toList();
    }

    @Test
    void refusesTwoValuesOfANewOptionThatDeclaresNothing() {
        for (Class<?> type : List.of(String.class, Long.class, double.class)) {
            OptionSpec option = OptionSpec.builder("--new").type(type).build();
            assertThat(RepeatedOptions.behaviourOf(option)).isEqualTo(Behaviour.REFUSED);
        }
    }

    @Test
    void dropsNoConditionGuardOrAssignment() {
        assertThat(allOptions())
                .filteredOn(option -> !option.longestName().equals("--sort"))
                .filteredOn(option -> option.paramLabel().matches(".*=.*|COLUMNS?|SQL|.*%"))
                .hasSizeGreaterThan(20)
                .noneMatch(option -> RepeatedOptions.behaviourOf(option) == Behaviour.KEEPS_LAST);
    }

    @Test
    void namesOnlyOptionsThatExistAsSettings() {
        assertThat(allOptions().stream().map(OptionSpec::longestName)).containsAll(RepeatedOptions.SETTINGS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import t.db t in.csv --sheet",
                "import t.db t in.csv --member",
                "import t.db t in.csv --file-column",
                "upsert t.db t in.csv --path",
                "apply t.db in.csv --member"
            })
    void refusesTwoChoicesOfWhatToRead(String line) {
        String option = line.substring(line.indexOf("--"));
        List<String> before = workspace.dump();
        workspace
                .run(line + " shop " + option + "=gone")
                .exits(2)
                .warns(option + " is given twice, as shop and as gone");
        assertThat(workspace.dump()).isEqualTo(before);
        assertThat(QuickParser.parse(OptionTable.text(), List.of((line + " a " + option + " b").split(" "))))
                .isEmpty();
    }

    @Test
    void deletesOnlyRowsThatMeetEveryCondition() {
        workspace
                .run(List.of(
                        "import",
                        "t.db",
                        "t",
                        "in.csv",
                        "--delete-missing",
                        "--delete-where",
                        "shop = 'n' OR shop = 'w' -- ours",
                        "--delete-where",
                        "month = 'feb'"))
                .exits(0);
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1", "2", "3");
    }

    @ParameterizedTest
    @CsvSource({"2, 100", "100, 2", "50%, 100%", "100%, 50%", "2, 100%", "100, 50%"})
    void keepsEveryLimit(String first, String second) {
        String run = "import t.db t in.csv --delete-missing --max-delete ";
        workspace.run(run + first + " --max-delete " + second).exits(4).warns("would delete 3 of the 4 rows");
        assertThat(workspace.rows("SELECT id FROM t")).hasSize(4);
        workspace.run(run + "3 --max-delete 75%").exits(0);
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("2");
    }

    @Test
    void setsEveryMark() {
        String run = "import t.db t in.csv --format json --mark-missing listed=0 --mark-missing ";
        workspace.run(run + "LISTED=1").exits(2).warns("--mark-missing names listed twice");
        workspace.run(run + "gone=monday").exits(0).hasJson("{'updated': 3}");
        assertThat(workspace.rows("SELECT listed, gone FROM t"))
                .containsExactly("0|'monday'", "1|NULL", "0|'monday'", "0|'monday'");
        workspace.run(run + "gone=monday").exits(0).hasJson("{'updated': 0}");
    }

    @Test
    void refusesTwoLookupsOfOneColumn() {
        workspace
                .run("import t.db t in.csv --lookup shop=t.month --lookup SHOP=t.gone")
                .exits(2)
                .warns("--lookup names SHOP twice");
    }

    @Test
    void updatesOnlyRowsThatAreNewerInEveryColumn() {
        workspace.sql("UPDATE t SET gone = '2025-01-02'");
        workspace.file("in.csv", "id,listed,gone\n1,2,2025-01-01\n2,0,2025-01-03\n3,2,2025-01-03\n");
        workspace
                .run("import t.db t in.csv --if-newer listed --if-newer gone --format json")
                .exits(0)
                .hasJson("{'updated': 1, 'skipped': 2}");
        assertThat(workspace.rows("SELECT id FROM t WHERE gone <> '2025-01-02'"))
                .containsExactly("3");
    }

    @Test
    void acceptsTheSameChoiceTwice() {
        workspace
                .file("in.json", "{\"items\": [{\"id\": 9}]}")
                .run("upsert t.db t in.json --path items --path=items --format json")
                .exits(0)
                .hasJson("{'inserted': 1}");
    }

    @Test
    void keepsTheLastValueOfASetting() {
        workspace
                .run("import t.db t in.csv --format text --timeout 1 --timeout 2 --quiet --quiet --format json")
                .exits(0)
                .hasJson("{'unchanged': 1}");
    }
}
