package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DeviceOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.output.change.DevicePrinter;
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

    @Override
    public ExitStatus run(Context context) {
        new DevicePrinter(context.console(), format.get())
                .devices(device.adb(context).devices());
        return ExitStatus.DONE;
    }
}
