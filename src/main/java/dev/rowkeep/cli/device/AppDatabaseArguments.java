package dev.rowkeep.cli.device;

import dev.rowkeep.device.app.AppDatabase;
import picocli.CommandLine.Parameters;

/** The two arguments that name a database on a device. */
final class AppDatabaseArguments {
    @Parameters(index = "0", paramLabel = "PACKAGE", description = "The app's id.")
    private String packageName;

    @Parameters(
            index = "1",
            paramLabel = "NAME",
            description = "A file in the app's databases folder, or a path that `adb list` printed.")
    private String name;

    AppDatabase get() {
        return AppDatabase.of(packageName, name);
    }
}
