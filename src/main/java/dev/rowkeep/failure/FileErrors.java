package dev.rowkeep.failure;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Describes Java's file exceptions, several of which have only a path for a message. */
public final class FileErrors {
    private FileErrors() {}

    public static String describe(IOException error) {
        if (error instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (error instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = error instanceof FileSystemException detailed ? detailed.getReason() : error.getMessage();
        return reason == null ? error.getClass().getSimpleName() : reason;
    }

    public static String cannotWrite(Object file, IOException error) {
        return "cannot write " + file + ": " + describe(error);
    }

    /** The failure for a scratch file of rowkeep's own. */
    public static Failure temporary(IOException error) {
        return Failure.database(
                        "cannot use a temporary file in " + System.getProperty("java.io.tmpdir") + ": "
                                + describe(error),
                        "Free some space there, or point " + OperatingSystem.TEMPORARY_FOLDER_VARIABLE
                                + " at another folder.")
                .causedBy(error);
    }
}
