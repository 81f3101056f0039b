package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ExamplesIT extends CommandLineTest {
    private static final Pattern FIRST_COMMAND = Pattern.compile("```console\n\\$ (.*?)\n(.*?)```", Pattern.DOTALL);

    private Launcher launcher;

    @BeforeEach
    void linkTheClone() throws IOException {
        launcher = new Launcher(workspace);
        Files.createSymbolicLink(workspace.path("examples"), Path.of("examples").toAbsolutePath());
    }

    /** Runs through the real {@code scripts/rowkeep}, which builds a jar of its own. */
    @Test
    void readmesFirstCommandWorksInAClone() throws IOException {
        Files.createSymbolicLink(workspace.path("scripts"), Path.of("scripts").toAbsolutePath());
        Matcher first = FIRST_COMMAND.matcher(Files.readString(Path.of("README.md")));
        assertThat(first.find()).isTrue();
        assertThat(launcher.shell(first.group(1)).exits(0).isSilent().out()).isEqualTo(first.group(2));
    }

    @Test
    void nightlyImportFilesEachNightByItsFate() {
        workspace
                .run("import t.db part examples/parts-spring.csv --create --key sku")
                .exits(0);
        workspace.file("night.txt", "import part parts.csv --on-conflict skip --rejects bad.csv\n");

        night("a", "printf 'sku,stock\\nLGT-200,4\\n' >inbox/parts.csv")
                .exits(0)
                .isSilent();
        night("b", "cp examples/parts-autumn.csv inbox/parts.csv").exits(3).warns("imported in part");
        night("c", "printf 'sku,name\\nX,\"no end' >inbox/parts.csv").exits(4).warns("nothing was written");

        assertThat(workspace.read("inbox/done/b/bad.csv")).contains("TYR-035");
        assertThat(workspace.path("inbox/failed/c/parts.csv")).exists();
        assertThat(workspace.rows("SELECT stock FROM part WHERE sku IN ('LGT-200', 'MUD-045')"))
                .containsExactly("4", "12");

        workspace.run("apply t.db inbox/done/b/undo.jsonl").exits(0);
        assertThat(workspace.rows("SELECT stock FROM part WHERE sku IN ('LGT-200', 'MUD-045')"))
                .containsExactly("4");
    }

    @Test
    void nightlyImportLeavesItsFilesWhenTheDatabaseIsMissing() {
        workspace.file("night.txt", "import part parts.csv\n");

        night("a", "printf 'sku\\nA\\n' >inbox/parts.csv").exits(5).warns("t.db");

        assertThat(workspace.path("inbox/parts.csv")).exists();
    }

    private Result night(String name, String download) {
        return launcher.shell(
                "mkdir -p inbox && " + download + " && examples/nightly-import.sh t.db night.txt inbox " + name);
    }
}
