package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.device.copy.LiveDatabase;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.watch.WatchedFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "watch",
        description = {
            "Print each row that another program inserts, updates or deletes.",
            "",
            "It shows committed changes only, and several commits between two looks as their net change. It holds no"
                    + " lock between looks."
        },
        footer = {
            "rowkeep watch shop.db",
            "rowkeep watch shop.db item --count 1 --format jsonl",
            "rowkeep watch adb:com.example.notes/notes.db"
        })
public final class WatchCommand extends Subcommand {
    private static final Duration FILE_INTERVAL = Duration.ofMillis(200);
    private static final Duration DEVICE_INTERVAL = Duration.ofSeconds(1);

    @Parameters(index = "0", paramLabel = "DB", description = "A database file, or adb:PACKAGE/NAME.")
    private String database = "";

    @Parameters(index = "1..*", paramLabel = "TABLE", description = "The tables to watch. Default: all.")
    private List<String> tables = new ArrayList<>();

    @Mixin
    private final WatchOptions watchOptions = new WatchOptions();

    @Mixin
    private final DatabaseOptions databaseOptions = new DatabaseOptions();

    @Override
    public ExitStatus run(Context context) {
        Connector connector = databaseOptions.connector(context);
        if (DeviceAddress.isAddress(database)) {
            LiveDatabase live = new LiveDatabase(
                    databaseOptions.device().remote(context, DeviceAddress.parse(database)), connector.timeout());
            return watchOptions.watch(context, live, tables, connector, DEVICE_INTERVAL);
        }
        WatchedFile file = new WatchedFile(context.path(database), database, connector);
        return watchOptions.watch(context, file, tables, connector, FILE_INTERVAL);
    }
}
