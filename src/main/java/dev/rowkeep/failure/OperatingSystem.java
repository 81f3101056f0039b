package dev.rowkeep.failure;

import java.io.File;

/** The system that rowkeep runs on. */
public final class OperatingSystem {
    public static final boolean IS_WINDOWS = File.separatorChar == '\\';

    /** The variable that moves temporary files. */
    public static final String TEMPORARY_FOLDER_VARIABLE = IS_WINDOWS ? "TMP" : "TMPDIR";

    private OperatingSystem() {}
}
