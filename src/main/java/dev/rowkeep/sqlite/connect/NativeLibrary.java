package dev.rowkeep.sqlite.connect;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.OperatingSystem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/** SQLite's native code, which the driver otherwise unpacks from the jar at every start. */
public final class NativeLibrary {
    /** A strong reference, without which the logger and its level would be garbage collected. */
    private static @Nullable Logger driverLog;

    private NativeLibrary() {}

    /** Starts loading it on another thread, which takes about as long as all that precedes the first connection. */
    public static void preload() {
        // A lambda here would make the caller wait for the JVM to set up its first one.
        Thread loader = new Thread("preload") {
            @Override
            public void run() {
                try {
                    load();
                } catch (Failure repeatedByTheFirstConnection) {
                    return;
                }
            }
        };
        loader.setDaemon(true);
        loader.start();
    }

    /** Loads the library with the driver's log off, since that prints stack traces and does not name the cause. */
    static synchronized void load() {
        if (driverLog == null) {
            driverLog = Logger.getLogger("org.sqlite");
            driverLog.setLevel(Level.OFF);
        }
        try {
            SQLiteJDBCLoader.initialize();
        } catch (Exception error) {
            throw Failure.database(
                            "cannot unpack and load SQLite in " + System.getProperty("java.io.tmpdir"),
                            "Point " + OperatingSystem.TEMPORARY_FOLDER_VARIABLE
                                    + " at a folder that has 2 MB free and lets programs run.")
                    .causedBy(error);
        }
    }

    /** Unpacks it into a folder for {@code org.sqlite.lib.path}, and fails if it cannot be loaded from there. */
    public static void unpackInto(Path folder) throws IOException {
        String name = LibraryLoaderUtil.getNativeLibName();
        Path library = folder.resolve(name).toAbsolutePath();
        try (InputStream packed =
                JDBC.class.getResourceAsStream(LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name)) {
            Files.copy(requireNonNull(packed), library, StandardCopyOption.REPLACE_EXISTING);
        }
        System.load(library.toString());
        System.setProperty("org.sqlite.lib.path", folder.toString());
    }
}
