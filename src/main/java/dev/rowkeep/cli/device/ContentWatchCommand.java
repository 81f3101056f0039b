package dev.rowkeep.cli.device;

import dev.rowkeep.cli.command.WatchOptions;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.device.content.Selection;
import dev.rowkeep.device.content.WatchedProvider;
import dev.rowkeep.schema.Names;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.syntax.Sql;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "watch",
        description = {
            "Print each row that appears, changes or disappears in a provider.",
            "It repeats a query, and shows several changes between two queries as their net change."
        },
        footer = {
            "rowkeep content watch content://com.example.notes/notes --key slug",
            "rowkeep content watch content://com.example.notes/notes --key _id --select done --count 1 --format jsonl"
        })
final class ContentWatchCommand extends Subcommand {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    @Mixin
    private ProviderOptions provider;

    @Option(
            names = "--key",
            order = 10,
            paramLabel = "COLUMNS",
            description = "The columns that identify a row. Default: _id.")
    private List<String> keyLists = new ArrayList<>();

    @Option(
            names = "--select",
            order = 20,
            paramLabel = "COLUMNS",
            description = "The columns to watch, beside the key. Default: all.")
    private List<String> columnLists = new ArrayList<>();

    @Option(names = "--where", order = 30, paramLabel = "SQL", description = "Watch the rows that meet this condition.")
    private List<String> conditions = new ArrayList<>();

    @Mixin
    private WatchOptions watchOptions;

    @Override
    public ExitStatus run(Context context) {
        List<String> key = keyLists.isEmpty() ? List.of("_id") : names(keyLists);
        Selection.requireUsable(key);
        List<String> columns = columnLists.isEmpty()
                ? List.of()
                : names(Stream.concat(key.stream().map(Sql::quote), columnLists.stream())
                        .toList());
        Connector connector = new Connector(Duration.ZERO, Map.of(), () -> {}, context.console());
        Selection selection = new Selection(columns, Sql.allOf(conditions), "");
        WatchedProvider rows = new WatchedProvider(provider.connect(context), selection, key, connector);
        return watchOptions.watch(context, rows, List.of(), connector, INTERVAL);
    }

    private static List<String> names(List<String> lists) {
        Set<String> seen = new HashSet<>();
        return Names.split(lists, List.of()).stream()
                .filter(name -> seen.add(Sql.fold(name)))
                .toList();
    }
}
