package dev.rowkeep.cli.command;

import dev.rowkeep.alter.Migration;
import dev.rowkeep.alter.ScriptFolder;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.TransactionCommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.change.MigrationPrinter;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "migrate",
        description = {
            "Move user_version up or down through numbered SQL scripts.",
            "",
            "The scripts are named like 0001-name.up.sql and 0001-name.down.sql. They run in one transaction."
                    + " Foreign keys are off while they run, and are checked at the end."
        },
        footer = {
            "rowkeep migrate notes.db migrations",
            "rowkeep migrate notes.db migrations --dry-run",
            "rowkeep migrate notes.db migrations --to 1"
        })
public final class MigrateCommand extends TransactionCommand {
    @Parameters(index = "0", paramLabel = "DB", description = "The database. It is created if it is missing.")
    private String file = "";

    @Parameters(index = "1", paramLabel = "FOLDER", description = "The folder of scripts.")
    private String folder = "";

    @Option(
            names = "--to",
            order = 10,
            paramLabel = "VERSION",
            description = "The version to migrate to. Default: the highest.")
    private @Nullable Integer target;

    @Mixin
    private final DatabaseOptions databaseOptions = new DatabaseOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        if (target != null && target < 0) {
            throw Failure.usage("--to cannot be " + target, "Give a version, or 0 to run every down script.");
        }
        ScriptFolder scripts = ScriptFolder.read(context.path(folder), folder, context.console());
        try (Database database = databaseOptions.open(context, file, Access.CREATE)) {
            Migration.Report report = new Migration(database, scripts, context.console())
                    .run(target == null ? OptionalInt.empty() : OptionalInt.of(target), isDryRun());
            MigrationPrinter.print(report, format.get(), context.console());
        }
        return ExitStatus.DONE;
    }
}
