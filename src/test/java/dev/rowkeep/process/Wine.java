package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rowkeep.testing.Launcher;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A Windows of the tests' own: a Wine prefix with a JDK in C:\jdk and the archive in C:\rowkeep. */
final class Wine implements AutoCloseable {
    static final String JDK = System.getenv().getOrDefault("WINDOWS_JDK", "");

    /** Filling the start-up cache under Wine takes over a minute on a busy machine. */
    private static final long PATIENCE_MINUTES = 10;

    private final Workspace prefix;
    private int runs;

    Wine(Path folder) {
        prefix = new Workspace(folder);
    }

    static void assumeAvailable() {
        String problem = "the Windows tests need Wine, and a JDK for Windows in WINDOWS_JDK, which .ci/run installs";
        if (!System.getenv().getOrDefault("CI", "").isEmpty()) {
            assertThat(JDK).as(problem).isNotEmpty();
        }
        assumeTrue(!JDK.isEmpty(), problem);
    }

    /** Wine's own processes are started here, so that they hold no test's output open. */
    void boot() {
        String script = """
                set -e
                wineboot -i; wineserver -w; wineserver -p; wine cmd /c exit
                ln -s "$WINDOWS_JDK" drive_c/jdk
                mkdir drive_c/rowkeep; tar -xzf "$1" --strip-components 1 -C drive_c/rowkeep
                """;
        run(prefix.path(""), Map.of(), List.of("sh", "-c", script, "sh", Bundles.ARCHIVE.toString()))
                .exits(0);
    }

    /** A path in the prefix, such as drive_c/rowkeep. */
    Path path(String name) {
        return prefix.path(name);
    }

    Launcher launcher() {
        return new Launcher(prefix);
    }

    /** Runs a line as if it were typed into cmd. It goes by a variable, since Wine would add quotes to an argument. */
    Result cmd(Path folder, Map<String, String> environment, String line) {
        return shell(folder, environment, "LINE=$1 wine cmd /c %LINE%", line);
    }

    /** Runs a script of sh that may call wine. */
    Result shell(Path folder, Map<String, String> environment, String script, String argument) {
        return run(folder, environment, List.of("sh", "-c", script, "sh", argument));
    }

    /** Ends the server of this prefix alone. */
    @Override
    public void close() {
        run(prefix.path(""), Map.of(), List.of("sh", "-c", "wineserver -k; wineserver -w"));
    }

    /** The streams are files, because Wine cannot read a Unix pipe and may keep one open. */
    private Result run(Path folder, Map<String, String> environment, List<String> command) {
        Path out = prefix.path("out" + ++runs);
        Path err = prefix.path("err" + runs);
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectInput(Path.of("/dev/null").toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().retainAll(List.of("PATH", "HOME", "USER"));
        builder.environment()
                .putAll(Map.of(
                        "WINEPREFIX", prefix.path("").toString(),
                        "WINEDLLOVERRIDES", "mscoree,mshtml=;winemenubuilder.exe=",
                        "WINEDEBUG", "-all",
                        "WINDOWS_JDK", Path.of(JDK).toAbsolutePath().toString(),
                        "LC_ALL", "C.UTF-8",
                        "JAVA_HOME", "\"C:\\jdk\""));
        builder.environment().putAll(environment);
        try {
            Process process = builder.start();
            boolean ended = process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES);
            process.destroyForcibly();
            assertThat(ended).as("%s ended", command).isTrue();
            return new Result(process.exitValue(), read(out), read(err));
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        } catch (InterruptedException error) {
            throw new IllegalStateException(error);
        }
    }

    private static String read(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }
}
