package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DeviceOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.output.change.DevicePrinter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "devices",
        description = "List the devices that adb sees, and whether each is ready.",
        footer = {"rowkeep adb devices", "rowkeep adb devices --format json"})
final class DevicesCommand extends Subcommand {
    @Mixin
    private DeviceOptions device;

    @Mixin
    private FormatOption format;

    /** The list has every device, so choosing one does nothing. */
    @Override
    public List<String> idleOptions() {
        return List.of("--serial", "--user", "--root");
    }

    @Override
    public ExitStatus run(Context context) {
        new DevicePrinter(context.console(), format.get())
                .devices(device.adb(context).devices());
        return ExitStatus.DONE;
    }
}
