package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.copy.CopyResult;
import dev.rowkeep.device.copy.Push;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.connect.Connector;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "push",
        description = {
            "Put a file in the place of an app's database, safely.",
            "",
            "It checks the file, stops the app, and refuses if the device's data changed since the"
                    + " pull. The former data"
                    + " stays on the device as NAME.rowkeep-backup. A dry run makes every check, and stops no app."
        },
        footer = {
            "rowkeep adb push com.example.notes notes.db notes.db",
            "rowkeep adb push com.example.notes notes.db fixture.db --force"
        })
final class PushCommand extends CopyCommand {

    @Parameters(index = "2", paramLabel = "FILE", description = "The database on this machine.")
    private String file;

    @Option(
            names = "--force",
            order = 10,
            description = "Push even if the device's data changed, FILE was never pulled, user_version or the Room"
                    + " hash differ, or the"
                    + " schema is too new for the device. A damaged file is never pushed.")
    private boolean force;

    @Option(names = "--start", order = 15, description = "Launch the app afterwards.")
    private boolean start;

    @Override
    CopyResult copy(
            Context context, AppDatabase database, Supplier<Device> device, Connector connector, TransferBar bar) {
        if (AppDatabase.isAddress(file)) {
            throw Failure.usage("cannot push from " + file, "Pull it first, and push that file.");
        }
        Push.Options options = new Push.Options(force, start, isDryRun());
        return new Push(database, context.path(file), file, options, connector, bar).to(device);
    }
}
