package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.TransactionCommand;
import dev.rowkeep.room.RoomCheck;
import dev.rowkeep.room.RoomSchema;
import dev.rowkeep.room.RoomSetup;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "stamp",
        description = {
            "Store a schema's version and identity hash in a database that matches it.",
            "",
            "It ends a migration as Room would, and renews the full-text sync triggers too. If a table or view differs, it"
                    + " lists how and changes nothing, with exit status 1."
        },
        footer = {"rowkeep room stamp app/src/main/assets/notes.db app/schemas/com.example.NotesDatabase/4.json"})
final class RoomStampCommand extends TransactionCommand {
    @Mixin
    private final RoomArguments arguments = new RoomArguments();

    @Override
    public ExitStatus run(Context context) {
        RoomSchema schema = arguments.readSchema(context);
        RoomCheck check;
        try (Database database = arguments.database().open(context, Access.WRITE)) {
            check = RoomSetup.stamp(database, schema, isDryRun(), context.console());
        }
        arguments.printer(context, schema).printStamp(check, isDryRun());
        return check.opens() ? ExitStatus.DONE : ExitStatus.CONFLICTS;
    }
}
