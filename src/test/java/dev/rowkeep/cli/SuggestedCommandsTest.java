package dev.rowkeep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Systems;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class SuggestedCommandsTest extends CommandLineTest {
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aShellGetsTheSameWords() throws IOException {
        List<String> words = List.of(
                "plain", "", "a b", "it's", "\"", "$(echo x)", "`echo x`", "~", "*", "#", "a\\", "a\nb", "=x", "5%");
        Systems.assumeLinux("sh");
        Process shell = new ProcessBuilder("sh", "-c", "printf '%s|' " + ShellCommand.of(words)).start();
        assertThat(new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo(String.join("|", words) + "|");
    }

    @Test
    void keepsADashFromStartingAnOption() {
        assertThat(ShellCommand.option("--skip-trigger", "-x y")).isEqualTo("--skip-trigger='-x y'");
        assertThat(ShellCommand.inline("inspect", "DB", "-t")).isEqualTo("`rowkeep inspect -- DB -t`");
    }

    @Test
    void writesAListOfColumnsThatIsReadBack() {
        List<String> columns = List.of("a,b", " c", "-d", "e\"f", "unit price", "Größe");
        workspace.sql("CREATE TABLE t (a, b, \"a,b\", c, \" c\", \"-d\", \"e\"\"f\", \"unit price\", Größe)");
        workspace
                .run(List.of("keys-add", "t.db", "t", "--unique", ShellCommand.columnList(columns)))
                .exits(0);
        assertThat(workspace.rows("SELECT name FROM pragma_index_info((SELECT name FROM pragma_index_list('t')))"))
                .isEqualTo(columns.stream().map(name -> "'" + name + "'").toList());
    }

    @Test
    void quotesTheNamesInAdvice() {
        workspace.sql("""
                CREATE TABLE "my $t" ("the id" TEXT PRIMARY KEY, code UNIQUE);
                INSERT INTO "my $t" VALUES ('a', 1);
                CREATE TRIGGER no BEFORE INSERT ON "my $t" BEGIN SELECT RAISE(ABORT, 'no'); END""");
        workspace.run("upsert t.db 'my $t' --set 'the id=b'").exits(1).prints("`rowkeep inspect DB 'my $t'`");
        workspace
                .run("upsert t.db 'my $t' --set 'the id=b' --set code=1 --key code")
                .exits(1)
                .prints("--keep 'the id'");
        workspace
                .run("upsert t.db 'my $t' --set 'the id=b' 'code=a b'")
                .exits(2)
                .warns("--set 'code=a b'");
        workspace.stdin("{\"a b\": [{\"code\": 1}], \"c\": [{\"code\": 2}]}");
        workspace.run("upsert t.db 'my $t'").exits(4).warns("--path 'a b' or --path c");
    }
}
