package dev.rowkeep.cli.command;

import dev.rowkeep.alter.KeyAddition;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.TransactionCommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.change.KeyPrinter;
import dev.rowkeep.schema.Key;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "keys-add",
        description = {
            "Give a table a primary or a unique key.",
            "",
            "A unique key is a new index. For a primary key the table is rebuilt, and its rows, rowids, constraints,"
                    + " indexes and triggers are kept, as are the views and foreign keys that name it. A dry run"
                    + " tries the change and prints its SQL."
        },
        footer = {
            "rowkeep keys-add shop.db item --unique sku",
            "rowkeep keys-add shop.db stock --primary sku,depot",
            "rowkeep keys-add shop.db stock --primary sku,depot --dry-run"
        })
public final class KeysAddCommand extends TransactionCommand {
    @Mixin
    private final DatabaseArgument file = new DatabaseArgument();

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
    private String table = "";

    @Option(
            names = "--primary",
            order = 10,
            paramLabel = "COLUMNS",
            description = "Make these columns the primary key, and NOT NULL.")
    private List<String> primary = new ArrayList<>();

    @Option(
            names = "--unique",
            order = 20,
            paramLabel = "COLUMNS",
            description = "Add a unique index on these columns.")
    private List<String> unique = new ArrayList<>();

    @Option(
            names = "--renumber",
            order = 30,
            description = "Let an INTEGER primary key become the rowid even where that changes rowids.")
    private boolean renumber;

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        if (primary.isEmpty() == unique.isEmpty()) {
            throw Failure.usage(
                    "give either --primary or --unique, with the key's columns",
                    "`rowkeep keys-check DB TABLE --suggest` finds columns that could be a key.");
        }
        KeyAddition.Request request = primary.isEmpty()
                ? new KeyAddition.Request(table, Key.Kind.UNIQUE, unique, renumber, isDryRun())
                : new KeyAddition.Request(table, Key.Kind.PRIMARY, primary, renumber, isDryRun());
        try (Database database = file.open(context, Access.WRITE)) {
            KeyAddition.Report report = KeyAddition.run(database, request, context.console());
            new KeyPrinter(report, context.console()).print(format.get());
            return report.state() == KeyAddition.State.REFUSED ? ExitStatus.CONFLICTS : ExitStatus.DONE;
        }
    }
}
