package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.failure.Failure;

/**
 * Where a database is on a device.
 *
 * @param path relative to the app's data folder, or absolute in the app's other storage
 */
public record AppDatabase(PackageName app, String path) {

    private static final String USUAL_FOLDER = "databases/";
    private static final String USE_LIST = "Give a name or path that `rowkeep adb list PACKAGE` prints.";

    /** A bare name is a file in {@code databases/}; anything with a slash is a path. */
    static AppDatabase of(String packageName, String name) {
        PackageName app = new PackageName(packageName);
        if (name.isEmpty() || name.endsWith("/") || name.equals(".") || name.contains("\n") || name.contains("\0")) {
            throw Failure.usage("'" + name + "' cannot be the name of a database", USE_LIST);
        }
        if (("/" + name + "/").contains("/../") || (name.startsWith("/") && !name.contains("/" + app + "/"))) {
            throw Failure.usage(name + " is outside the folders of " + app, USE_LIST);
        }
        return new AppDatabase(
                app, name.contains("/") ? name.replaceFirst("^(\\./+)+(?=.*/)", "") : USUAL_FOLDER + name);
    }

    /** The shortest NAME that means this database. */
    public String name() {
        return path.equals(USUAL_FOLDER + fileName()) ? fileName() : path;
    }

    public String fileName() {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    public String address() {
        return DeviceAddress.SCHEME + app + "/" + name();
    }

    /** The file whose name is this one's with a suffix. */
    public AppDatabase sibling(String suffix) {
        return new AppDatabase(app, path + suffix);
    }

    /** The path in a form that no tool takes for an option. */
    String operand() {
        return path.startsWith("/") || path.startsWith("./") ? path : "./" + path;
    }
}
