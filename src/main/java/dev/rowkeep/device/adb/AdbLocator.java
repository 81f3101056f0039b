package dev.rowkeep.device.adb;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Finds the user's adb: on the PATH, and then where the Android SDK usually lives. */
public final class AdbLocator {
    private static final String INSTALL =
            "Install Android's platform-tools, and put adb on the PATH or name it with --adb.";

    private AdbLocator() {}

    /** The program that {@code --adb} names. */
    public static Path named(Path program) {
        if (!isProgram(program)) {
            throw Failure.device(ShellCommand.option("--adb", program.toString()) + " is not a program", INSTALL);
        }
        return program.toAbsolutePath();
    }

    public static Path search(Map<String, String> environment, FileSystem fileSystem) {
        boolean windows = fileSystem.getSeparator().equals("\\");
        for (String folder : folders(environment, windows)) {
            Optional<Path> found = findIn(fileSystem, folder, windows ? "adb.exe" : "adb");
            if (found.isPresent()) {
                return found.get();
            }
        }
        throw Failure.device("adb was not found on the PATH or in an Android SDK", INSTALL);
    }

    private static List<String> folders(Map<String, String> environment, boolean windows) {
        String path = environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
        List<String> folders = new ArrayList<>(List.of(path.split(windows ? ";" : ":", -1)));
        BiConsumer<String, String> addSdk = (variable, below) -> {
            String base = environment.getOrDefault(variable, "");
            if (!base.isEmpty()) {
                folders.add(base + below + "/platform-tools");
            }
        };
        addSdk.accept("ANDROID_HOME", "");
        addSdk.accept("ANDROID_SDK_ROOT", "");
        addSdk.accept("HOME", "/Android/Sdk");
        addSdk.accept("HOME", "/Library/Android/sdk");
        addSdk.accept("LOCALAPPDATA", "/Android/Sdk");
        folders.removeIf(String::isEmpty);
        return folders;
    }

    private static Optional<Path> findIn(FileSystem fileSystem, String folder, String name) {
        try {
            return Optional.of(fileSystem.getPath(folder, name).toAbsolutePath())
                    .filter(AdbLocator::isProgram);
        } catch (InvalidPathException notAFolder) {
            return Optional.empty();
        }
    }

    private static boolean isProgram(Path file) {
        return Files.isRegularFile(file) && Files.isExecutable(file);
    }
}
