package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.TransactionCommand;
import dev.rowkeep.room.RoomSchema;
import dev.rowkeep.room.RoomSetup;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "create",
        description = {
            "Create an empty database from Room's exported schema.",
            "",
            "It has the tables, indexes, views, full-text triggers, version and identity hash that Room expects,"
                    + " and is ready for import. DB must not exist."
        },
        footer = {"rowkeep room create notes.db app/schemas/com.example.NotesDatabase/3.json"})
final class RoomCreateCommand extends TransactionCommand {
    @Mixin
    private final RoomArguments arguments = new RoomArguments();

    @Override
    public ExitStatus run(Context context) {
        RoomSchema schema = arguments.readSchema(context);
        DatabaseArgument file = arguments.database();
        if (Files.exists(context.path(file.name()), LinkOption.NOFOLLOW_LINKS)) {
            throw RoomSetup.alreadyExists(file.name());
        }
        try (Database database = file.open(context, Access.CREATE)) {
            RoomSetup.create(database, schema, isDryRun(), context.console());
        }
        arguments.printer(context, schema).printCreation(!isDryRun());
        return ExitStatus.DONE;
    }
}
