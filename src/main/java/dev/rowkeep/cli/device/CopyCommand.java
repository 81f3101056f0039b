package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.WritingCommand;
import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.device.copy.CopyResult;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.change.DevicePrinter;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.connect.Connector;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What {@code pull} and {@code push} share: the database on the device, the way to it, and the output. */
abstract class CopyCommand extends WritingCommand {
    @Parameters(
            index = "0",
            paramLabel = "PACKAGE",
            description = "The app's id, or adb:PACKAGE/NAME in place of PACKAGE and NAME.")
    private String packageName;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NAME",
            description = "The database's file name, or a path that `adb list` printed. Default: the app's only one.")
    private @Nullable String name;

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The file on this machine, or its folder. Default: the database's own name, in this folder.")
    private @Nullable String file;

    @Mixin
    private DatabaseOptions databaseOptions;

    @Mixin
    private FormatOption format;

    abstract CopyResult copy(RemoteDatabase remote, Path file, String fileName, Connector connector, TransferBar bar);

    /** The address to use, given the one that was typed as PACKAGE and NAME. */
    DeviceAddress adjust(DeviceAddress typed, Path file) {
        return typed;
    }

    @Override
    public final ExitStatus run(Context context) {
        boolean isAddress = DeviceAddress.isAddress(packageName);
        if (isAddress && file != null) {
            throw Failure.usage(
                    "only FILE may follow " + packageName, "Write adb:PACKAGE/NAME FILE, or PACKAGE NAME FILE.");
        }
        DeviceAddress address =
                isAddress ? DeviceAddress.parse(packageName) : new DeviceAddress(new PackageName(packageName), name);
        Connector connector = databaseOptions.connector(context);
        RemoteDatabase remote = databaseOptions.device().remote(context, address);
        String local = localName(context, isAddress ? name : file, remote);
        if (!isAddress && name != null) {
            remote = databaseOptions.device().remote(context, adjust(address, context.path(local)));
        }
        try (TransferBar bar = new TransferBar(context.console())) {
            CopyResult result = copy(remote, context.path(local), local, connector, bar);
            new DevicePrinter(context.console(), format.get()).copied(result, isDryRun());
        }
        return ExitStatus.DONE;
    }

    private static String localName(Context context, @Nullable String typed, RemoteDatabase remote) {
        if (typed == null) {
            return remote.fileName();
        }
        if (typed.equals("-") || DeviceAddress.isAddress(typed)) {
            throw Failure.usage("FILE cannot be " + typed, "Give the name of a file on this machine.");
        }
        return Files.isDirectory(context.path(typed))
                ? Path.of(typed, remote.fileName()).toString()
                : typed;
    }
}
