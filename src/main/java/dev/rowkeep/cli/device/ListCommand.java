package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DeviceOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.app.AppFolder;
import dev.rowkeep.device.app.FoundDatabase;
import dev.rowkeep.output.change.DevicePrinter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "list",
        description = {
            "List an app's databases.",
            "They are found by their header, whatever their name or folder. Encrypted ones have none."
        },
        footer = {"rowkeep adb list com.example.notes", "rowkeep adb list com.android.providers.contacts --root"})
final class ListCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "PACKAGE", description = "The app's id.")
    private String packageName;

    @Mixin
    private DeviceOptions device;

    @Mixin
    private FormatOption format;

    @Override
    public ExitStatus run(Context context) {
        PackageName app = new PackageName(packageName);
        List<FoundDatabase> databases =
                AppFolder.open(device.connect(context), app).databases();
        new DevicePrinter(context.console(), format.get()).databases(app, databases);
        return ExitStatus.DONE;
    }
}
