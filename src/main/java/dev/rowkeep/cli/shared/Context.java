package dev.rowkeep.cli.shared;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.Console;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;

/** All that a command knows of the process around it, so that tests can run it in theirs. */
public record Context(InputStream stdin, Console console, Map<String, String> environment, Path workingDirectory) {
    /** The file that an argument names. */
    public Path path(String argument) {
        try {
            return workingDirectory.resolve(argument);
        } catch (InvalidPathException error) {
            throw Failure.usage(
                            argument + " is not a valid path: " + error.getReason(), "Check the name and the locale.")
                    .causedBy(error);
        }
    }
}
