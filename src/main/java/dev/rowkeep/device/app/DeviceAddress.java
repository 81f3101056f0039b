package dev.rowkeep.device.app;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.failure.Failure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A database on a device as the user names it, which may leave out its folder or its whole name.
 *
 * @param name a file name or a path; null for the app's only database
 */
public record DeviceAddress(PackageName app, @Nullable String name) {
    static final String SCHEME = "adb:";

    public DeviceAddress {
        if (name != null) {
            AppDatabase.of(app.value(), name); // A bad name is refused before any device is asked.
        }
    }

    public static boolean isAddress(String argument) {
        return argument.startsWith(SCHEME);
    }

    /** Reads {@code adb:PACKAGE/NAME} or {@code adb:PACKAGE}. */
    public static DeviceAddress parse(String address) {
        String[] parts = address.substring(SCHEME.length()).split("/", 2);
        return new DeviceAddress(new PackageName(parts[0]), parts.length == 1 || parts[1].isEmpty() ? null : parts[1]);
    }

    /** The same address, with a file name confined to {@code databases/}. */
    public DeviceAddress inUsualFolder() {
        return name == null
                ? this
                : new DeviceAddress(app, AppDatabase.of(app.value(), name).path());
    }

    /** A file name means the one in {@code databases/}, which need not exist, unless only another folder has it. */
    AppDatabase locateIn(AppFolder folder) {
        if (name == null) {
            List<AppDatabase> all = folder.databases().stream()
                    .filter(found -> found.bytes() > 0 && !Replacement.isBackup(found.database()))
                    .map(FoundDatabase::database)
                    .toList();
            if (all.isEmpty()) {
                throw Failure.device(app + " has no databases", "Start the app once, so that it creates them.");
            }
            return only(all, "");
        }
        AppDatabase usual = AppDatabase.of(app.value(), name);
        if (name.contains("/") || folder.has(usual)) {
            return usual;
        }
        List<AppDatabase> elsewhere = folder.findNamed(name);
        return elsewhere.isEmpty() ? usual : only(elsewhere, " named " + name);
    }

    private AppDatabase only(List<AppDatabase> candidates, String condition) {
        if (candidates.size() > 1) {
            throw Failure.usage(
                    app + " has " + candidates.size() + " databases" + condition,
                    candidates.stream()
                            .map(AppDatabase::address)
                            .collect(joining("\n  ", "Name one, as adb:PACKAGE/NAME:\n  ", "")));
        }
        return candidates.get(0);
    }
}
