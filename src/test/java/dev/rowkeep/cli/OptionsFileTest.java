package dev.rowkeep.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.testing.CommandLineTest;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class OptionsFileTest extends CommandLineTest {
    @BeforeEach
    void createTable() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT)").file("in.csv", "id,v\n1,a\n");
    }

    @Test
    void readsAFileThatNotepadSaved() {
        workspace
                .file("in.csv", "Größe A,no\n2,7\n")
                .file("o", "\uFEFF# the supplier's list\r\n\r\n--map no=id # renamed\r\n--map \\\r\n  'Größe A=v'\r\n")
                .run("import t.db t in.csv --options o")
                .exits(0);
        assertThat(workspace.rows("SELECT * FROM t")).containsExactly("7|'2'");
    }

    static Stream<Arguments> words() {
        return Stream.of(
                Arguments.of("v=$HOME~*`x`$(y){a,b}%PATH%;>|", "$HOME~*`x`$(y){a,b}%PATH%;>|"),
                Arguments.of("v=a#b", "a#b"),
                Arguments.of("'v=a #b'", "a #b"),
                Arguments.of("v=a\\ b\\'c\\\\", "a b'c\\"),
                Arguments.of("v='C:\\new\\'", "C:\\new\\"),
                Arguments.of("v=\"C:\\new \\\" \\\\ \\$\"", "C:\\new \" \\ $"),
                Arguments.of("v='it'\\''s'\" so\"", "it's so"),
                Arguments.of("v='two\r\nlines'", "two\nlines"),
                Arguments.of("v=\"one\\\nline\"", "oneline"),
                Arguments.of("v=one\\\nword", "oneword"),
                Arguments.of("\n# its value follows \\\nv=x", "x"));
    }

    @ParameterizedTest
    @MethodSource("words")
    void splitsAsAShellDoesAndExpandsNothing(String typed, String stored) {
        workspace
                .file("o", "--set " + typed)
                .run("upsert --options=o t.db t --set id=1")
                .exits(0);
        assertThat(workspace.rows("SELECT v FROM t")).containsExactly("'" + stored + "'");
    }

    @Test
    void readsBackWhatWasQuotedForIt() {
        Random random = new Random(1);
        String alphabet = "ab '\"\\#$\n\t=-é%";
        for (int round = 0; round < 30; round++) {
            StringBuilder text = new StringBuilder("x");
            random.ints(8, 0, alphabet.length()).forEach(index -> text.append(alphabet.charAt(index)));
            workspace.file("o", "--set " + ShellCommand.posixWord("v=" + text + "x"));
            workspace.run("upsert t.db t --set id=1 --options o").exits(0);
            assertThat(workspace.rows("SELECT v FROM t")).containsExactly("'" + text + "x'");
        }
    }

    @Test
    void standsInItsPlaceAmongTheOtherOptions() {
        workspace.file("a", "--format json --dry-run").file("b", "--set v=b").file("empty", "# nothing yet");
        workspace
                .run("upsert t.db t --set id=1 --options a --format text")
                .exits(0)
                .prints("1 inserted");
        workspace
                .run("upsert t.db t --set id=1 --format text --options a --options empty --options b")
                .exits(0)
                .hasJson("{'committed': false, 'inserted': 1}");
    }

    @Test
    void isAFileNameAfterTwoDashes() {
        workspace
                .file("--options", "id\n5\n")
                .run("import t.db t -- --options in.csv")
                .exits(0);
        assertThat(workspace.rows("SELECT id FROM t")).containsExactly("1", "5");
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of("--kye id", "unknown option --kye"),
                Arguments.of("--key", "--key has no value"),
                Arguments.of("--key\n--pad", "--key has no value"),
                Arguments.of("--map unit price=v", "price=v is no option"),
                Arguments.of("-- other.csv", "unknown option --"),
                Arguments.of("--null it's\n--pad", "the quote ' is never closed"),
                Arguments.of("--pad \\", "ends with a backslash"),
                Arguments.of("--options o", "cannot name another"),
                Arguments.of("--format yaml", "yaml is not one of"),
                Arguments.of("--skip-lines many", "many"),
                Arguments.of("--max-delete lots --delete-missing", "--max-delete cannot be lots"),
                Arguments.of("--keep vv", "no column vv"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void namesTheLineOfAMistake(String line, String message) {
        workspace
                .file("o", "# first\n--keep v --null 'two\nlines'\n" + line)
                .run("import t.db t --options o in.csv")
                .exits(2)
                .warns("o, line 4", message);
        assertThat(workspace.rows("SELECT * FROM t")).isEmpty();
    }

    @Test
    void blamesNoLineForAMistakeElsewhere() {
        String error = workspace
                .file("o", "--key id")
                .run("import t.db other in.csv --options o")
                .exits(2)
                .err();
        assertThat(error).contains("other").doesNotContain("line 1");
    }

    @Test
    void refusesAFileThatItCannotRead() {
        String run = "import t.db t in.csv --options o";
        workspace.run(run).exits(4).warns("cannot read o: no such file");
        workspace
                .file("o", "--trim\n--null é".getBytes(ISO_8859_1))
                .run(run)
                .exits(2)
                .warns("o, line 2", "UTF-8");
        for (var charset : List.of(UTF_16, UTF_16LE)) {
            workspace.file("o", "--trim".getBytes(charset)).run(run).exits(2).warns("o, line 1", "UTF-8");
        }
        workspace.file("o", new byte[17 << 20]).run(run).exits(2).warns("larger than 16 MB");
        workspace.run("import t.db t in.csv --options -").exits(2).warns("--options needs a file");
        workspace.run("import t.db t in.csv --options").exits(2).warns("--options");
    }

    @Test
    void belongsToEveryCommand() {
        workspace.file("o", "\n--no-such-option");
        assertThat(RepeatedOptionsTest.commands(Commands.parser())
                        .filter(command -> command.getCommand() instanceof Subcommand)
                        .map(CommandLine::getCommandSpec))
                .hasSizeGreaterThan(20)
                .allSatisfy(command -> workspace
                        .run(command.qualifiedName().replace("rowkeep ", "") + " --options o")
                        .exits(2)
                        .warns("o, line 2: unknown option --no-such-option"));
    }
}
