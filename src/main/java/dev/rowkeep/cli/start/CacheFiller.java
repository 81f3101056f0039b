package dev.rowkeep.cli.start;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.OperatingSystem;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Fills a {@link StartUpCache}. It ends with status 0 whatever becomes of that, so it also shows a launcher that Java can
 * start and run the jar.
 */
public final class CacheFiller {
    private static final int FIRST_WITH_AHEAD_OF_TIME_CACHE = 24;

    /** Where filling keeps failing, as on a full disk, it must not slow every run. */
    private static final int MOST_ATTEMPTS = 5;

    private static final Duration PAUSE_AFTER_FAILURES = Duration.ofDays(1);

    private final Path folder;
    private final Path scratch;
    private final String jvmOptions;

    private CacheFiller(Path folder, String jvmOptions) {
        this.folder = folder;
        this.scratch = folder.resolve(StartUpCache.SCRATCH);
        this.jvmOptions = jvmOptions;
    }

    /** Takes the file of JVM options, and the cache's folder or an empty word. */
    public static void main(String[] arguments) throws InterruptedException {
        if (arguments[1].isEmpty()) {
            return;
        }
        Path folder = Path.of(arguments[1]);
        // The system frees the lock however this process ends.
        try (FileChannel lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE)) {
            if (lock.tryLock() != null && !StartUpCache.isSound(folder.toFile())) {
                new CacheFiller(folder, arguments[0]).fillIfDue();
            }
        } catch (IOException | InvalidPathException rowkeepRunsWithoutIt) {
            return;
        }
    }

    /** A first run only leaves its mark, so that a home that lasts for one run never pays. Windows needs the libraries. */
    private void fillIfDue() throws IOException, InterruptedException {
        Files.deleteIfExists(folder.resolve(StartUpCache.CONTENTS));
        File attempts = folder.resolve("attempts").toFile();
        long earlier = attempts.length();
        if (earlier > MOST_ATTEMPTS
                && System.currentTimeMillis() - attempts.lastModified() < PAUSE_AFTER_FAILURES.toMillis()) {
            return;
        }
        Files.writeString(attempts.toPath(), ".", CREATE, APPEND);
        if (earlier > 0 || OperatingSystem.IS_WINDOWS) {
            Files.createDirectories(scratch);
            clearScratch();
            try {
                fill();
                attempts.delete();
            } finally {
                clearScratch();
            }
        }
    }

    private void fill() throws IOException, InterruptedException {
        String classes = scratch.resolve("classes").toString();
        if (Runtime.version().feature() >= FIRST_WITH_AHEAD_OF_TIME_CACHE) {
            warmUp("-XX:AOTMode=record", "-XX:AOTConfiguration=" + classes);
            java(
                    "-XX:AOTMode=create",
                    "-XX:AOTConfiguration=" + classes,
                    "-XX:AOTCache=" + scratch.resolve(StartUpCache.AHEAD_OF_TIME_CACHE));
        } else {
            warmUp("-XX:DumpLoadedClassList=" + classes);
            java(
                    "-Xshare:dump",
                    "-XX:SharedClassListFile=" + classes,
                    "-XX:SharedArchiveFile=" + scratch.resolve(StartUpCache.SHARED_ARCHIVE));
        }
        for (String name : StartUpCache.FILES) {
            putInPlace(name);
        }
        Files.writeString(
                scratch.resolve(StartUpCache.CONTENTS), StartUpCache.describe(folder.toFile()), CREATE, WRITE, SYNC);
        putInPlace(StartUpCache.CONTENTS);
    }

    /** A file reaches the disk before it is used, since the JVM would crash on an archive with holes after a power cut. */
    private void putInPlace(String name) throws IOException {
        Path draft = scratch.resolve(name);
        if (!draft.toFile().setWritable(true)) {
            Files.deleteIfExists(folder.resolve(name)); // Another JVM's kind of archive.
            return;
        }
        try (FileChannel file = FileChannel.open(draft, WRITE)) {
            file.force(true);
        }
        Files.move(draft, folder.resolve(name), ATOMIC_MOVE);
    }

    private void warmUp(String... options) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of(options));
        words.addAll(List.of("dev.rowkeep.cli.WarmUp", scratch.toString()));
        java(words.toArray(String[]::new));
    }

    /** Leaves out the user's own options, since the cache outlasts them. */
    private void java(String... words) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + jvmOptions,
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(words));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        if (builder.start().waitFor() != 0) {
            throw new IOException("failed: " + command);
        }
    }

    private void clearScratch() {
        for (File file : requireNonNullElse(scratch.toFile().listFiles(), new File[0])) {
            file.delete();
        }
    }
}
