package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.room.RoomCheck;
import dev.rowkeep.room.RoomSchema;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.file.SideFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = {
            "Say whether Room would open a database, and list each difference from the schema.",
            "",
            "It changes nothing. The exit status is 0 only if Room would open the file and nothing differs."
        },
        footer = {
            "rowkeep room check app/src/main/assets/notes.db app/schemas/com.example.NotesDatabase/3.json",
            "rowkeep room check adb:com.example.notes/notes.db 3.json --format json"
        })
final class RoomCheckCommand extends Subcommand {
    @Mixin
    private final RoomArguments arguments = new RoomArguments();

    @Option(
            names = "--after-migration",
            order = 10,
            description =
                    "Judge DB as Room does once a migration has run: by its tables and views, and not by its hash, version or sync triggers.")
    private boolean afterMigration;

    @Override
    public ExitStatus run(Context context) {
        RoomSchema schema = arguments.readSchema(context);
        DatabaseArgument file = arguments.database();
        try (Database database = file.open(context, Access.READ)) {
            RoomCheck check =
                    afterMigration ? RoomCheck.afterMigration(database, schema) : RoomCheck.run(database, schema);
            arguments.printer(context, schema).printCheck(check, afterMigration);
            if (database.sideFiles().getOrDefault(SideFile.WAL, 0L) > 0) {
                String advice = "fold it in with `rowkeep pragma DB journal_mode=delete`";
                context.console()
                        .warn(
                                Warning.ASSET_HAS_WAL,
                                file.name() + " has a -wal file, which an asset would lack; " + advice);
            }
            return check.opens() && check.differences().isEmpty() ? ExitStatus.DONE : ExitStatus.CONFLICTS;
        }
    }
}
