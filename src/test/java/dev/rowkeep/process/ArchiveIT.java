package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Commands;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArchiveIT extends CommandLineTest {
    private static final String HOME = "\"my tools\"/rowkeep-*";
    private static final String IMPORT = HOME + "/bin/rowkeep import-csv 'é.db' part " + HOME
            + "/share/doc/rowkeep/examples/parts-spring.csv --create --key sku";

    private Launcher launcher;

    @BeforeEach
    void unpack() {
        launcher = new Launcher(workspace)
                .environment("ROWKEEP_JAR", "")
                .environment("ROWKEEP_CACHE", workspace.path("my cache").toString())
                .environment("LC_ALL", "C")
                .environment(
                        "ARCHIVE",
                        Path.of("target/rowkeep-" + Commands.version() + ".tar.gz")
                                .toAbsolutePath()
                                .toString());
        launcher.shell("mkdir 'my tools' && tar -xzf \"$ARCHIVE\" -C 'my tools'")
                .exits(0);
    }

    /** The Java that runs the tests, and any Java 25 or later that lies beside it. */
    static Stream<Path> javaHomes() throws IOException {
        Path own = Path.of(System.getProperty("java.home"));
        try (Stream<Path> siblings = Files.list(own.getParent())) {
            return Stream.concat(Stream.of(own), siblings.filter(ArchiveIT::isRecent).limit(1).toList().stream())
                    .distinct();
        }
    }

    @ParameterizedTest
    @MethodSource("javaHomes")
    void runsQuietlyWithAndWithoutItsCache(Path javaHome) {
        launcher.environment("JAVA_HOME", javaHome.toString());
        launcher.shell(IMPORT).exits(0).isSilent().prints("6 inserted");
        launcher.shell(IMPORT + " & " + IMPORT + " && wait $!")
                .exits(0)
                .isSilent()
                .prints("6 unchanged");
        // These options make Java fail unless it can use the cache.
        boolean aheadOfTime =
                launcher.shell("ls 'my cache'/rowkeep/*/classes.aot").status() == 0;
        launcher.environment("ROWKEEP_JAVA_OPTIONS", aheadOfTime ? "-XX:AOTMode=on" : "-Xshare:on")
                .shell(IMPORT)
                .exits(0)
                .isSilent();
        launcher.environment("ROWKEEP_JAVA_OPTIONS", "-Xshare:off")
                .shell(IMPORT)
                .exits(0)
                .isSilent();
        assertThat(launcher.shell("ls -d 'my cache'/rowkeep/*/classes.*")
                        .exits(0)
                        .out())
                .hasLineCount(1);
        assertThat(launcher.shell("ls -ld 'my cache'/rowkeep").out()).startsWith("drwx------");
    }

    @Test
    void runsThroughALinkAndWithoutAPlaceForTheCache() {
        launcher.environment("ROWKEEP_CACHE", "/dev/null/none")
                .shell("ln -s " + HOME + "/bin/rowkeep link && ./link upsert t.db t --create --key k --set k=ü")
                .exits(0)
                .isSilent();
        assertThat(workspace.rows("SELECT k FROM t")).containsExactly("'ü'");
    }

    @Test
    void saysSoWhenJavaIsMissing() {
        launcher.environment("JAVA_HOME", "/no/such/jdk")
                .shell(IMPORT)
                .exits(127)
                .warns("needs Java 17");
    }

    @Test
    void carriesManPagesCompletionAndAWindowsLauncher() {
        launcher.shell("cd " + HOME + " && cat share/man/man1/rowkeep-adb-pull.1 bin/rowkeep.cmd")
                .exits(0)
                .prints("\\-\\-stop\\-app", "rowkeep.jar");
        workspace.file("complete.bash", """
                . "$1"
                COMP_LINE='rowkeep import-csv --on-conflict s' COMP_WORDS=(rowkeep import-csv --on-conflict s) COMP_CWORD=3
                _complete_rowkeep
                echo "${COMPREPLY[@]}"
                """);
        assertThat(launcher.shell("cat " + HOME + "/share/bash-completion/completions/rowkeep")
                        .out())
                .as("file names are left to bash")
                .contains("-o default rowkeep")
                .doesNotContain("+o default");
        launcher.shell("bash complete.bash " + HOME + "/share/bash-completion/completions/rowkeep")
                .prints("skip stop");
    }

    private static boolean isRecent(Path home) {
        try {
            return Pattern.compile("JAVA_VERSION=\"(2[5-9]|[3-9]\\d)")
                    .matcher(Files.readString(home.resolve("release")))
                    .find();
        } catch (IOException noJava) {
            return false;
        }
    }
}
