package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.WritingCommand;
import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.copy.CopyResult;
import dev.rowkeep.output.change.DevicePrinter;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.connect.Connector;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What {@code pull} and {@code push} share: the database on the device, the way to it, and the output. */
abstract class CopyCommand extends WritingCommand {
    @Parameters(index = "0", paramLabel = "PACKAGE", description = "The app's id.")
    private String packageName;

    @Parameters(
            index = "1",
            paramLabel = "NAME",
            description = "A file in the app's databases folder, or a path that `adb list` printed.")
    private String name;

    @Mixin
    private DatabaseOptions databaseOptions;

    @Mixin
    private FormatOption format;

    /** The device is connected only when it is asked for, so that a fault on this machine is reported first. */
    abstract CopyResult copy(
            Context context, AppDatabase database, Supplier<Device> device, Connector connector, TransferBar bar);

    @Override
    public final ExitStatus run(Context context) {
        try (TransferBar bar = new TransferBar(context.console())) {
            CopyResult result = copy(
                    context,
                    AppDatabase.of(packageName, name),
                    () -> databaseOptions.device().connect(context),
                    databaseOptions.connector(context),
                    bar);
            new DevicePrinter(context.console(), format.get()).copied(result, isDryRun());
        }
        return ExitStatus.DONE;
    }

    @Override
    public final boolean readsDevices() {
        return true;
    }
}
