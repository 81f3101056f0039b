package dev.rowkeep.cli.option;

import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import picocli.CommandLine.Parameters;

/** The first argument, DB, together with the options that say how to open it. */
public final class DatabaseArgument extends DatabaseOptions {
    @Parameters(index = "0", paramLabel = "DB", description = "The SQLite file.")
    private String name = "";

    /** The argument as the user typed it. */
    public String name() {
        return name;
    }

    public Database open(Context context, Access access) {
        return open(context, name, access);
    }
}
