package dev.rowkeep.cli.command;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseOptions;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.diff.patch.Patch;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.change.DiffJson;
import dev.rowkeep.output.change.DiffText;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "diff",
        description = {
            "Compare two databases by key.",
            "",
            "Rows are paired by primary key, or else by rowid. With --format jsonl the result is a patch, with which"
                    + " `rowkeep apply` turns OLD's rows into NEW's. The exit status is 1 if anything differs."
        },
        footer = {
            "rowkeep diff before.db after.db",
            "rowkeep diff before.db after.db item --key sku --ignore id,fetched_at",
            "rowkeep diff notes.db adb:com.example.notes/notes.db",
            "rowkeep diff before.db after.db --format jsonl > patch.jsonl"
        })
public final class DiffCommand extends Subcommand {
    private static final long TEXT_LIMIT = 20;

    @Parameters(index = "0", paramLabel = "OLD", description = "A database file, or adb:PACKAGE/NAME.")
    private String oldFile = "";

    @Parameters(index = "1", paramLabel = "NEW", description = "The database to compare it with.")
    private String newFile = "";

    @Parameters(index = "2..*", paramLabel = "TABLE", description = "The tables to compare. Default: all.")
    private List<String> tables = new ArrayList<>();

    @Option(
            names = "--key",
            order = 10,
            paramLabel = "COLUMNS",
            description = "Pair rows by these columns, in each table that has them.")
    private List<String> key = new ArrayList<>();

    @Option(
            names = "--ignore",
            order = 15,
            paramLabel = "COLUMNS",
            description = "Do not compare these columns, in each table that has them.")
    private List<String> ignored = new ArrayList<>();

    @Option(
            names = "--limit",
            order = 20,
            paramLabel = "N",
            description = "The most inserted, updated and deleted rows to list for a table. Default: 20 of each in"
                    + " text, all in json.")
    private @Nullable Long limit;

    @Mixin
    private final DatabaseOptions databaseOptions = new DatabaseOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        checkLimit();
        Console console = context.console();
        // OLD's connection also reads NEW's file, so it must be the first to close.
        try (Database after = databaseOptions.open(context, newFile, Access.READ);
                Database before = databaseOptions.open(context, oldFile, Access.READ);
                DatabaseDiff diff = DatabaseDiff.compare(before, after, tables, key, ignored)) {
            switch (format.get()) {
                case TEXT -> new DiffText(console, requireNonNullElse(limit, TEXT_LIMIT)).print(diff);
                case JSON -> DiffJson.print(diff, requireNonNullElse(limit, Long.MAX_VALUE), console);
                case JSONL -> DiffJson.print(new Patch(diff, console), console);
            }
            return diff.isIdentical() ? ExitStatus.DONE : ExitStatus.CONFLICTS;
        }
    }

    private void checkLimit() {
        if (limit != null && limit < 0) {
            throw Failure.usage("--limit cannot be " + limit, "Give a number of rows, or 0 for the counts alone.");
        }
        if (limit != null && format.get() == Format.JSONL) {
            throw Failure.usage("--limit would make the patch incomplete", "Leave it out, or use --format json.");
        }
    }
}
