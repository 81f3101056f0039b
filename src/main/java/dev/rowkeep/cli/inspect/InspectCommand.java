package dev.rowkeep.cli.inspect;

import dev.rowkeep.cli.shared.Context;
import dev.rowkeep.cli.shared.DatabaseOptions;
import dev.rowkeep.cli.shared.ExitStatus;
import dev.rowkeep.cli.shared.FormatOption;
import dev.rowkeep.cli.shared.Subcommand;
import dev.rowkeep.inspect.profile.Overview;
import dev.rowkeep.inspect.profile.TableProfile;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.inspect.OverviewPrinter;
import dev.rowkeep.output.inspect.ProfileJson;
import dev.rowkeep.output.inspect.ProfileText;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "inspect",
        description = {
            "Show what a database holds, or one table in depth.",
            "",
            "For a table: each column's type, NULL share, distinct values and range, then its keys, indexes, foreign"
                    + " keys, triggers and first rows."
        },
        footer = {
            "rowkeep inspect shop.db",
            "rowkeep inspect shop.db item",
            "rowkeep inspect adb:com.example.notes/notes.db"
        })
public final class InspectCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    private String file = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "TABLE", description = "A table or a view.")
    private @Nullable String table;

    @Option(names = "--exact", order = 10, description = "Count a large table's distinct values past 10,000.")
    private boolean exact;

    @Mixin
    private final DatabaseOptions databaseOptions = new DatabaseOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        try (Database database = databaseOptions.open(context, file, Access.READ)) {
            if (table == null) {
                Overview overview = Overview.read(database);
                new OverviewPrinter(context.console(), overview).print(format.get());
                overview.requireUndamaged();
            } else if (format.get() == Format.TEXT) {
                new ProfileText(context.console(), TableProfile.read(database, table, exact)).print();
            } else {
                ProfileJson.print(context.console(), TableProfile.read(database, table, exact));
            }
        }
        return ExitStatus.DONE;
    }
}
