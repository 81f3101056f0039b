package dev.rowkeep.device.adb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import java.io.ByteArrayOutputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The user's adb program.
 *
 * @param environment all of adb's environment, which also chooses its server
 * @param timeout how long a call may move no data before it is ended
 */
public record Adb(Path program, Map<String, String> environment, Duration timeout) {
    private static final String INSTALL =
            "Install Android's platform-tools, and put adb on the PATH or name it with --adb.";

    /** Every device that adb knows, usable or not. */
    public List<AttachedDevice> devices() {
        ByteArrayOutputStream listing = new ByteArrayOutputStream();
        AdbCall.Result result = new AdbCall(this).run(List.of("devices", "-l"), stdin -> {}, listing);
        if (result.status() != 0) {
            throw AdbErrors.explain(result);
        }
        return AttachedDevice.parse(listing.toString(UTF_8));
    }

    /** The device with this serial number, or the only one. */
    public AttachedDevice choose(@Nullable String serial) {
        List<AttachedDevice> attached = devices();
        List<String> serials = attached.stream().map(AttachedDevice::serial).toList();
        if (serial != null) {
            return attached.stream()
                    .filter(device -> device.serial().equals(serial))
                    .findFirst()
                    .orElseThrow(() -> Failure.device(
                            "device " + serial + " not found",
                            serials.isEmpty()
                                    ? AdbErrors.CONNECT
                                    : "Choose with --serial: " + String.join(", ", serials)))
                    .requireReady();
        }
        if (attached.isEmpty()) {
            throw Failure.device("no device is connected", AdbErrors.CONNECT);
        }
        if (attached.size() > 1) {
            throw Failure.device(
                    "more than one device is connected: " + String.join(", ", serials),
                    "Choose one with --serial, or set ANDROID_SERIAL.");
        }
        return attached.get(0).requireReady();
    }

    /** The program that {@code --adb} names. */
    public static Path requireProgram(Path program) {
        if (!isProgram(program)) {
            throw Failure.device(ShellCommand.option("--adb", program.toString()) + " is not a program", INSTALL);
        }
        return program.toAbsolutePath();
    }

    /** Finds the program on the PATH, and then where the Android SDK usually lives. */
    public static Path locate(Map<String, String> environment, FileSystem fileSystem) {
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
                    .filter(Adb::isProgram);
        } catch (InvalidPathException notAFolder) {
            return Optional.empty();
        }
    }

    private static boolean isProgram(Path file) {
        return Files.isRegularFile(file) && Files.isExecutable(file);
    }
}
