package dev.rowkeep.cli.option;

import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.OperatingSystem;
import dev.rowkeep.output.Console;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The streams, environment and working directory of a command. Tests pass their own, to run it in-process.
 *
 * @param deviceWrite null unless the command is a {@link TransactionCommand}
 */
public record Context(
        InputStream stdin,
        Console console,
        Map<String, String> environment,
        Path workingDirectory,
        @Nullable DeviceWrite deviceWrite) {
    public Context(InputStream stdin, Console console, Map<String, String> environment, Path workingDirectory) {
        this(stdin, console, environment, workingDirectory, null);
    }

    Context with(DeviceWrite write) {
        return new Context(stdin, console, environment, workingDirectory, write);
    }

    /** The file that an argument names. */
    public Path path(String argument) {
        try {
            // Commands compare their arguments as paths, devices' addresses too, but Windows allows no colon in a name.
            boolean needsStandIn = OperatingSystem.IS_WINDOWS && DeviceAddress.isAddress(argument);
            return workingDirectory.resolve(needsStandIn ? argument.replace(':', '_') : argument);
        } catch (InvalidPathException error) {
            throw Failure.usage(
                            argument + " is not a valid path: " + error.getReason(), "Check the name and the locale.")
                    .causedBy(error);
        }
    }

    /** The files that FILE arguments name. Windows' shells leave it to each program to expand patterns. */
    public List<String> expand(List<String> files) {
        return OperatingSystem.IS_WINDOWS ? FilePatterns.expand(files, workingDirectory) : files;
    }

    /** Fails, before any work is done, if the file that an option will write has no folder. */
    void requireFolderOf(String option, String file) {
        Path folder = path(file).toAbsolutePath().getParent();
        if (folder != null && Files.notExists(folder)) {
            throw Failure.usage(
                    "cannot write " + file + ": no such file or folder",
                    "Give " + option + " a file in a folder that you can write to.");
        }
    }
}
