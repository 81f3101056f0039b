package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.inspect.Diagram;
import dev.rowkeep.inspect.Overview;
import dev.rowkeep.inspect.TableProfile;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.inspect.MermaidPrinter;
import dev.rowkeep.output.inspect.OverviewPrinter;
import dev.rowkeep.output.inspect.ProfileJson;
import dev.rowkeep.output.inspect.ProfileText;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import java.util.Optional;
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
            "For a table: each column's type, NULL share, distinct values and range, with dates for epoch times and the"
                    + " kinds of blobs. Then its keys, indexes, foreign keys, triggers and first rows."
        },
        footer = {
            "rowkeep inspect shop.db",
            "rowkeep inspect shop.db item",
            "rowkeep inspect shop.db --format mermaid > shop.mmd",
            "rowkeep inspect adb:com.example.notes/notes.db"
        })
public final class InspectCommand extends Subcommand {
    private enum InspectFormat {
        TEXT,
        JSON,
        JSONL,
        MERMAID
    }

    @Mixin
    private final DatabaseArgument file = new DatabaseArgument();

    @Parameters(index = "1", arity = "0..1", paramLabel = "TABLE", description = "A table or a view.")
    private @Nullable String table;

    @Option(names = "--exact", order = 10, description = "Count a large table's distinct values past 10,000.")
    private boolean exact;

    @Option(
            names = "--format",
            order = 900,
            paramLabel = "FORMAT",
            description = "text, json, jsonl, or mermaid for a diagram of the tables and foreign keys. Default: text.")
    private InspectFormat format = InspectFormat.TEXT;

    @Override
    public ExitStatus run(Context context) {
        try (Database database = file.open(context, Access.READ)) {
            if (format == InspectFormat.MERMAID) {
                new MermaidPrinter(
                                context.console(),
                                Diagram.read(database, Optional.ofNullable(table), context.console()))
                        .print();
            } else if (table == null) {
                Overview overview = Overview.read(database);
                new OverviewPrinter(context.console(), overview)
                        .print(format == InspectFormat.TEXT ? Format.TEXT : Format.JSON);
                overview.requireUndamaged();
            } else if (format == InspectFormat.TEXT) {
                new ProfileText(context.console(), TableProfile.read(database, table, exact)).print();
            } else {
                ProfileJson.print(context.console(), TableProfile.read(database, table, exact));
            }
        }
        return ExitStatus.DONE;
    }
}
