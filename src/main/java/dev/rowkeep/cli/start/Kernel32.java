package dev.rowkeep.cli.start;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Calls Windows' own functions, through JNA. See https://learn.microsoft.com/windows/console/console-functions. */
public final class Kernel32 {
    /** JNA's native part, and the property that names its folder. */
    static final String BRIDGE = "jnidispatch.dll";

    static final String BRIDGE_FOLDER = "jna.boot.library.path";

    private Kernel32() {}

    /** Unpacks JNA's native part, which JNA would otherwise do at every start, and has it loaded from there. */
    public static void unpackInto(Path folder) throws IOException {
        try (InputStream packed = Platform.class.getResourceAsStream(Platform.RESOURCE_PREFIX + "/" + BRIDGE)) {
            Files.copy(requireNonNull(packed), folder.resolve(BRIDGE));
        }
        System.setProperty(BRIDGE_FOLDER, folder.toString());
    }

    /** False if JNA cannot be loaded, as from a temporary folder whose name Java cannot pass to Windows. */
    static boolean isAvailable() {
        try {
            return function("GetFileType") != null;
        } catch (LinkageError unloadable) {
            return false;
        }
    }

    static int call(String name, Object... arguments) {
        return function(name).invokeInt(arguments);
    }

    static Pointer pointer(String name, Object... arguments) {
        return function(name).invokePointer(arguments);
    }

    private static Function function(String name) {
        return Function.getFunction("kernel32", name, Function.ALT_CONVENTION);
    }
}
