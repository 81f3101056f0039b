package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.Console;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;

/** The streams, environment and working directory of a command. Tests pass their own, to run it in-process. */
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
