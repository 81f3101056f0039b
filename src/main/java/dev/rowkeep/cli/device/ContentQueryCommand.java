package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.device.content.ProviderReader;
import dev.rowkeep.device.content.ProviderRows;
import dev.rowkeep.device.content.Selection;
import dev.rowkeep.output.inspect.QueryPrinter;
import dev.rowkeep.output.inspect.RowFormat;
import dev.rowkeep.schema.Names;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "query",
        description = {
            "Print a provider's rows.",
            "",
            "Values are exact where the provider evaluates SQL. Elsewhere they are parsed from the device's plain"
                    + " output, with a warning for rows that cannot be parsed with certainty."
        },
        footer = {
            "rowkeep content query content://com.example.notes/notes/7",
            "rowkeep content query content://com.example.notes/notes --select slug,body --where \"done = 0\""
        })
final class ContentQueryCommand extends Subcommand {
    @Mixin
    private ProviderOptions provider;

    @Option(names = "--select", order = 10, paramLabel = "COLUMNS", description = "The columns to show. Default: all.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--where", order = 20, paramLabel = "SQL", description = "Show the rows that meet this condition.")
    private List<String> conditions = new ArrayList<>();

    @Option(names = "--sort", order = 30, paramLabel = "SQL", description = "Their order, as after ORDER BY.")
    private String sort = "";

    @Option(
            names = "--format",
            order = 900,
            paramLabel = "FORMAT",
            description = "text, vertical, json, jsonl, csv, tsv or markdown. Default: text.")
    private RowFormat format = RowFormat.TEXT;

    @Override
    public ExitStatus run(Context context) {
        Selection selection = new Selection(
                Names.split(columns, List.of()).stream().distinct().toList(), Sql.allOf(conditions), sort);
        try (ProviderRows rows = new ProviderReader(provider.connect(context)).read(selection)) {
            new QueryPrinter(context.console(), format, true, false, List.of()).print(sink -> {
                rows.sendTo(sink);
                return Optional.empty();
            });
            context.console().flush();
            rows.warnOfLosses(context.console());
        }
        return ExitStatus.DONE;
    }
}
