package dev.rowkeep.cli.command;

import dev.rowkeep.alter.recover.Recovery;
import dev.rowkeep.alter.recover.RecoveryReport;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.change.RecoveryPrinter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "recover",
        description = {
            "Copy what can still be read of a damaged database into a new one.",
            "",
            "DAMAGED is never changed. Rowids, the schema and user_version are kept, and indexes are rebuilt. The report"
                    + " says what was saved and lost. It is exit 0 if nothing was lost, and otherwise 3."
        },
        footer = {"rowkeep recover notes.db saved.db", "rowkeep recover notes.db saved.db --format json > report.json"})
public final class RecoverCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "DAMAGED",
            description = "The SQLite file, with its -wal file beside it if it has one.")
    private String damaged = "";

    @Parameters(index = "1", paramLabel = "NEW", description = "The database to make. It must not exist.")
    private String target = "";

    @Mixin
    private final DatabaseOptions options = new DatabaseOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        if (DeviceAddress.isAddress(damaged) || DeviceAddress.isAddress(target)) {
            throw Failure.usage(
                    "recover works on files, not on a device",
                    "Copy the damaged file with `rowkeep adb pull --raw` first.");
        }
        RecoveryReport report = new Recovery(options.connector(context), damaged, target)
                .run(context.path(damaged), context.path(target));
        new RecoveryPrinter(context.console(), target, report).print(format.get());
        return report.isWhole() ? ExitStatus.DONE : ExitStatus.PARTIAL;
    }

    @Override
    public List<String> idleOptions() {
        return List.of("--serial", "--user", "--root", "--adb", "--device-timeout");
    }

    @Override
    public boolean writes() {
        return true;
    }
}
