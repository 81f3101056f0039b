package dev.rowkeep.cli.start;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.OperatingSystem;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * The folder in which a launcher keeps what makes a start quick. Its file {@code contents} is written last, and describes
 * the JVM, the jar and the other files as they were then. A launcher that does not find it runs {@link CacheFiller}.
 */
public final class StartUpCache {
    public static final String OPTION_TABLE = "options";

    static final String CONTENTS = "contents";
    static final String SCRATCH = "scratch";
    static final String SHARED_ARCHIVE = "classes.jsa";
    static final String AHEAD_OF_TIME_CACHE = "classes.aot";

    /** Each system and version of Java has some of these. */
    static final List<String> FILES = List.of(
            SHARED_ARCHIVE,
            AHEAD_OF_TIME_CACHE,
            OPTION_TABLE,
            "libsqlitejdbc.so",
            "libsqlitejdbc.dylib",
            "sqlitejdbc.dll",
            Kernel32.BRIDGE);

    private StartUpCache() {}

    /**
     * Points the libraries at the launcher's cache. One that is damaged, or was made by another JVM behind the same
     * {@code java}, is left for the next run to fill again.
     *
     * @return the option table, or nothing if there is no sound cache
     */
    public static String open() {
        String name = System.getProperty("rowkeep.cache", "");
        if (name.isEmpty()) {
            return "";
        }
        File folder = new File(name);
        if (isSound(folder)) {
            System.setProperty("org.sqlite.lib.path", name);
            System.setProperty("org.sqlite.tmpdir", name); // The driver lists this folder, and TMPDIR may be large.
            System.setProperty(Kernel32.BRIDGE_FOLDER, name);
            return read(new File(folder, OPTION_TABLE));
        }
        File contents = new File(folder, CONTENTS);
        if (contents.exists() && !isSound(folder)) { // Asks again, since another run may have filled it this moment.
            contents.delete();
        }
        if (new File(folder, SCRATCH).isDirectory() && OperatingSystem.IS_WINDOWS) {
            // Windows cannot delete a library that is in use, so these go where the next filling clears them away.
            System.setProperty("org.sqlite.tmpdir", new File(folder, SCRATCH).getPath());
            System.setProperty("jna.tmpdir", new File(folder, SCRATCH).getPath());
        }
        return "";
    }

    static boolean isSound(File folder) {
        return read(new File(folder, CONTENTS)).equals(describe(folder));
    }

    static String describe(File folder) {
        StringBuilder text = new StringBuilder();
        text.append(System.getProperty("java.home")).append(' ').append(System.getProperty("java.vm.version"));
        describe(new File(System.getProperty("java.class.path")), text);
        for (String name : FILES) {
            describe(new File(folder, name), text);
        }
        return text.append('\n').toString();
    }

    private static void describe(File file, StringBuilder text) {
        long length = file.length();
        if (length > 0) {
            text.append('\n')
                    .append(file.getName())
                    .append(' ')
                    .append(length)
                    .append(' ')
                    .append(file.lastModified());
        }
    }

    private static String read(File file) {
        try (InputStream in = new FileInputStream(file)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException absent) {
            return "";
        }
    }
}
