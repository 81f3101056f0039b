package dev.rowkeep.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Starts a launcher script, or any other command, as a real process in a workspace. */
public final class Launcher {
    /** The jar that Maven has just packaged, behind the launcher that is shipped. */
    public static final String ROWKEEP =
            Path.of("src/main/dist/bin/rowkeep").toAbsolutePath().toString();

    private static final long PATIENCE_SECONDS = 120;

    private final Workspace workspace;
    private final Map<String, String> environment = new HashMap<>(Map.of(
            "ROWKEEP", ROWKEEP,
            "ROWKEEP_JAR", Path.of("target/rowkeep.jar").toAbsolutePath().toString(),
            "ROWKEEP_CACHE", Path.of("target/test-cache").toAbsolutePath().toString(),
            "JAVA_HOME", System.getProperty("java.home")));

    public Launcher(Workspace workspace) {
        this.workspace = workspace;
    }

    public Launcher environment(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** Starts rowkeep with arguments that hold no spaces. */
    public Process rowkeep(String arguments) {
        return start(Stream.concat(Stream.of(ROWKEEP), Arrays.stream(arguments.split(" ")))
                .toList());
    }

    /** Runs a script, in which {@code $ROWKEEP} is the launcher. */
    public Result shell(String script) {
        return finish(start(List.of("sh", "-c", script)));
    }

    public Process start(List<String> command) {
        Systems.assumeLinux("sh, its tools and its signals");
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(workspace.path("").toFile());
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "JDK_JAVA_OPTIONS"));
        builder.environment().putAll(environment);
        try {
            return builder.start();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** Ends the process's input, and waits for it. */
    public static Result finish(Process process) {
        CompletableFuture<String> out = read(process.getInputStream());
        CompletableFuture<String> err = read(process.getErrorStream());
        try {
            process.getOutputStream().close();
            assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS))
                    .as("the process ended")
                    .isTrue();
            return new Result(process.exitValue(), out.join(), err.join());
        } catch (IOException | InterruptedException error) {
            throw new IllegalStateException(error);
        } finally {
            process.destroyForcibly();
        }
    }

    /** Waits for something that another process does. */
    public static void await(BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).as("patience left").isPositive();
            Thread.sleep(5);
        }
    }

    private static CompletableFuture<String> read(InputStream stream) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return new String(stream.readAllBytes(), UTF_8);
                    } catch (IOException closedByTheTest) {
                        return "";
                    }
                },
                task -> new Thread(task).start());
    }
}
