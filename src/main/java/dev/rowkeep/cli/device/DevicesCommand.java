package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DeviceOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.output.change.DevicePrinter;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "devices",
        description = "List the devices that adb sees, and whether each is ready.",
        footer = {"rowkeep adb devices", "rowkeep adb devices --format json"})
final class DevicesCommand extends Subcommand {
    @Mixin
    private DeviceOptions device;

    @Mixin
    private FormatOption format;

    /** The list has every device, so choosing one does nothing. Scripts may pass these options to each adb command. */
    @Spec
    void hideChoiceOfDevice(CommandSpec command) {
        for (OptionSpec option : Stream.of("--serial", "--user", "--root")
                .map(command::findOption)
                .toList()) {
            command.remove(option).addOption(option.toBuilder().hidden(true).build());
        }
    }

    @Override
    public ExitStatus run(Context context) {
        new DevicePrinter(context.console(), format.get())
                .devices(device.adb(context).devices());
        return ExitStatus.DONE;
    }
}
