package dev.rowkeep.cli.device;

import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.device.copy.CopyResult;
import dev.rowkeep.device.copy.Objection;
import dev.rowkeep.device.copy.Push;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.connect.Connector;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "push",
        description = {
            "Put a file in the place of an app's database, safely.",
            "",
            "It checks the file, stops the app, and refuses if the device's data changed since the pull. The former"
                    + " data stays on the device as NAME.rowkeep-backup. A dry run makes every check, and stops no"
                    + " app."
        },
        footer = {
            "rowkeep adb push com.example.notes notes.db",
            "rowkeep adb push adb:com.example.notes/notes.db fixture.db --replace-data"
        })
final class PushCommand extends CopyCommand {
    @Option(
            names = "--replace-data",
            order = 5,
            description = "Push even if the device's data changed since the pull, or FILE was never pulled.")
    private boolean replaceData;

    @Option(
            names = "--force",
            order = 10,
            description =
                    "As --replace-data, and even if user_version or the Room hash differ, the schema is too new for"
                            + " the device, or the database is missing. A damaged file is never pushed.")
    private boolean force;

    @Option(names = "--start", order = 15, description = "Launch the app afterwards.")
    private boolean start;

    /** Scripts create a database with {@code PACKAGE NAME FILE --force}, which must not replace a namesake elsewhere. */
    @Override
    DeviceAddress adjust(DeviceAddress typed, Path file) {
        return force && !Push.wasPulledFrom(typed, file) ? typed.inUsualFolder() : typed;
    }

    @Override
    CopyResult copy(RemoteDatabase remote, Path file, String fileName, Connector connector, TransferBar bar) {
        Set<Objection.Kind> overridden = force
                ? EnumSet.allOf(Objection.Kind.class)
                : replaceData ? Set.of(Objection.Kind.NEWER_DATA) : Set.of();
        return new Push(remote, file, fileName, new Push.Options(overridden, start, isDryRun()), connector, bar).run();
    }
}
