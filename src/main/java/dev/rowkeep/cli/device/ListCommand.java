package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DeviceOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.app.AppFolder;
import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.output.change.DevicePrinter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "list",
        description = {
            "List the debuggable apps, or an app's databases.",
            "Databases are found by their header, whatever their name or folder. Other files in the databases folder,"
                    + " such as encrypted ones, are marked."
        },
        footer = {
            "rowkeep adb list",
            "rowkeep adb list com.example.notes",
            "rowkeep adb list com.android.providers.contacts --root"
        })
final class ListCommand extends Subcommand {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "PACKAGE",
            description = "The app's id. Without it the apps are listed, and with --root all of them.")
    private @Nullable String packageName;

    @Option(names = "--all", order = 10, description = "In JSON too, list the files that are not plain SQLite.")
    private boolean all;

    @Mixin
    private DeviceOptions device;

    @Mixin
    private FormatOption format;

    @Override
    public ExitStatus run(Context context) {
        DevicePrinter printer = new DevicePrinter(context.console(), format.get());
        if (packageName == null) {
            printer.apps(device.connect(context).reachableApps());
        } else {
            PackageName app = DeviceAddress.isAddress(packageName)
                    ? DeviceAddress.parse(packageName).app()
                    : new PackageName(packageName);
            printer.databases(app, AppFolder.open(device.connect(context), app).databases(), all);
        }
        return ExitStatus.DONE;
    }
}
