package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.inspect.audit.Finding.Severity;
import dev.rowkeep.inspect.audit.FixCommands;
import dev.rowkeep.inspect.audit.KeyAudit;
import dev.rowkeep.output.inspect.AuditPrinter;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "keys-check",
        description = {
            "List each table's keys, what is wrong with them, and how to fix it.",
            "",
            "It changes nothing. The exit status is 1 on an error, such as a NULL key or a row without its parent."
        },
        footer = {
            "rowkeep keys-check shop.db",
            "rowkeep keys-check shop.db stock --key sku,depot",
            "rowkeep keys-check shop.db stock --suggest",
            "rowkeep keys-check shop.db --fail-on warning --quiet"
        })
public final class KeysCheckCommand extends Subcommand {
    @Mixin
    private final DatabaseArgument file = new DatabaseArgument();

    @Parameters(index = "1..*", paramLabel = "TABLE", description = "The tables to check in full detail. Default: all.")
    private List<String> tables = new ArrayList<>();

    @Option(
            names = "--key",
            order = 10,
            paramLabel = "COLUMNS",
            description = "Test whether these columns could be a key.")
    private List<String> key = new ArrayList<>();

    @Option(
            names = "--suggest",
            order = 20,
            description = "Find the smallest sets of up to three columns that could be a key.")
    private boolean suggest;

    @Option(
            names = "--fail-on",
            order = 30,
            paramLabel = "error|warning|note",
            description = "The lowest severity that makes the exit status 1. Default: error.")
    private Severity failOn = Severity.ERROR;

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        KeyAudit audit = new KeyAudit(tables, key, suggest);
        KeyAudit.Report report;
        try (Database database = file.open(context, Access.READ)) {
            report = audit.run(database, fixCommands(database.name()));
        }
        new AuditPrinter(context.console(), audit, report).print(format.get());
        if (DeviceAddress.isAddress(file.name()) && report.hasAtLeast(Severity.WARNING)) {
            context.console().note("the fixes are for a copy made with `rowkeep adb pull`");
        }
        return report.hasAtLeast(failOn) ? ExitStatus.CONFLICTS : ExitStatus.DONE;
    }

    /** A fix cannot run on a device, so it is written for the file that {@code adb pull} would make. */
    private FixCommands fixCommands(String database) {

        return new FixCommands(
                DeviceAddress.isAddress(database) ? database.substring(database.lastIndexOf('/') + 1) : database,
                file.toRepeat());
    }
}
