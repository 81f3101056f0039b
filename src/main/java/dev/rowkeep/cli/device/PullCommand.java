package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.copy.CopyResult;
import dev.rowkeep.device.copy.Pull;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.connect.Connector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "pull",
        description = {
            "Copy an app's database into one consistent, self-contained file.",
            "",
            "Rows that are still in the WAL come along, and every rowid is kept. While the app writes,"
                    + " the copy is retried"
                    + " until --timeout. FILE.rowkeep-pull records what was pulled, for push. A dry run stops no app."
        },
        footer = {
            "rowkeep adb pull com.example.notes notes.db",
            "rowkeep adb pull com.example.notes no_backup/androidx.work.workdb work.db --stop-app"
        })
final class PullCommand extends CopyCommand {

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The file or folder to save it in. Default: its own name, in this folder.")
    private @Nullable String file;

    @Option(names = "--overwrite", order = 10, description = "Replace FILE if it exists.")
    private boolean overwrite;

    @Option(names = "--stop-app", order = 20, description = "Stop the app first, so that it cannot write meanwhile.")
    private boolean stopApp;

    @Override
    CopyResult copy(
            Context context, AppDatabase database, Supplier<Device> device, Connector connector, TransferBar bar) {
        String name = targetName(context, database);
        return new Pull(database, connector, bar)
                .save(device, context.path(name), name, new Pull.Options(overwrite, stopApp, isDryRun()));
    }

    private String targetName(Context context, AppDatabase database) {
        if (file == null) {
            return database.fileName();
        }
        if (file.equals("-") || AppDatabase.isAddress(file)) {
            throw Failure.usage("cannot pull to " + file, "Give the name of a file on this machine.");
        }
        return Files.isDirectory(context.path(file))
                ? Path.of(file, database.fileName()).toString()
                : file;
    }
}
