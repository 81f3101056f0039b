package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.output.inspect.RoomPrinter;
import dev.rowkeep.room.RoomSchema;
import dev.rowkeep.room.RoomSchemaReader;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The database, the schema and the output of the Room commands. */
final class RoomArguments {
    @Mixin
    private final DatabaseArgument database = new DatabaseArgument();

    @Parameters(index = "1", paramLabel = "SCHEMA", description = "The JSON file that Room exports for one version.")
    private String schemaFile = "";

    @Mixin
    private final FormatOption format = new FormatOption();

    DatabaseArgument database() {
        return database;
    }

    RoomSchema readSchema(Context context) {
        return RoomSchemaReader.read(context.path(schemaFile), schemaFile);
    }

    RoomPrinter printer(Context context, RoomSchema schema) {
        return new RoomPrinter(context.console(), format.get(), database.name(), schema);
    }
}
