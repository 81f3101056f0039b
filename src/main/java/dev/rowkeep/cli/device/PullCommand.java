package dev.rowkeep.cli.device;

import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.device.copy.CopyResult;
import dev.rowkeep.device.copy.Pull;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.connect.Connector;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "pull",
        description = {
            "Copy an app's database into one consistent, self-contained file.",
            "",
            "Rows that are still in the WAL come along, and every rowid is kept. While the app writes, the copy is"
                    + " retried until --timeout. FILE.rowkeep-pull records what was pulled, for push. A dry run"
                    + " stops no app."
        },
        footer = {
            "rowkeep adb pull com.example.notes",
            "rowkeep adb pull adb:com.example.notes/androidx.work.workdb work.db --stop-app",
            "rowkeep adb pull com.example.notes secret.db --raw"
        })
final class PullCommand extends CopyCommand {
    @Option(names = "--overwrite", order = 10, description = "Replace FILE if it exists.")
    private boolean overwrite;

    @Option(names = "--stop-app", order = 20, description = "Stop the app first, so that it cannot write meanwhile.")
    private boolean stopApp;

    @Option(
            names = "--raw",
            order = 30,
            description =
                    "Copy the file and its side files byte for byte, without opening them. For an encrypted or damaged database.")
    private boolean raw;

    @Override
    CopyResult copy(RemoteDatabase remote, Path file, String fileName, Connector connector, TransferBar bar) {
        return new Pull(remote, connector, bar)
                .save(file, fileName, new Pull.Options(overwrite, stopApp, raw, isDryRun()));
    }
}
