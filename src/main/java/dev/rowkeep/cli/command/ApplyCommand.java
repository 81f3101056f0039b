package dev.rowkeep.cli.command;

import dev.rowkeep.apply.ApplyRun;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.MainOptions;
import dev.rowkeep.cli.option.SourceOptions;
import dev.rowkeep.cli.option.UndoableCommand;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.output.report.Hints;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.output.report.Report;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Summary;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "apply",
        description = {
            "Run operations on several tables in one transaction, or take a run back.",
            "",
            "FILE holds a JSON object on each line, with \"table\" and \"op\": upsert, insert, update, delete or"
                    + " assert. \"values\" are the columns to write, or for assert to compare. \"where\" chooses the"
                    + " rows to update, delete or assert. \"key\" names the columns by which an upsert matches, if"
                    + " not the table's own keys.",
            "",
            "\"as\": \"NAME\" names an operation's row, and \"refs\": {\"COLUMN\": \"NAME\"} puts its rowid into a"
                    + " later one. \"expect\" is the number of rows that \"where\" must match. Foreign keys are"
                    + " checked at the end, and any conflict undoes everything."
        },
        footer = {
            "rowkeep apply music.db album.jsonl",
            "rowkeep apply shop.db undo.jsonl",
            "rowkeep apply copy.db patch.jsonl --dry-run --rows conflicts",
            "echo '{\"op\":\"delete\",\"table\":\"album\",\"where\":{\"id\":7}}' | rowkeep apply music.db -"
        })
@MainOptions({"--dry-run", "--undo Save a file that takes this run back.", "--strict", "--rows", "--format"})
public final class ApplyCommand extends UndoableCommand {
    @Mixin
    private final DatabaseArgument databaseFile = new DatabaseArgument();

    @Parameters(
            index = "1",
            paramLabel = "FILE",
            description = "The operations, a patch from diff or a file from --undo; - for standard input.")
    private String file = "";

    @Option(
            names = "--rows",
            order = 880,
            paramLabel = "WHICH",
            description = "The rows to list: all (default), changed, conflicts or none.")
    private Listing listing = Listing.ALL;

    @Mixin
    private final SourceOptions sourceOptions = new SourceOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        try (Report report = new Report(context.console(), format.get(), listing, Hints.NONE)) {
            Summary summary = apply(context, report);
            report.print(summary);
            return ExitStatus.of(summary);
        }
    }

    private Summary apply(Context context, Report report) {
        try (TextSource source = sourceOptions.open(context, file);
                Database database = databaseFile.open(context, Access.WRITE)) {
            Function<List<String>, WriteRun> begin =
                    skipped -> begin(context, database, Transaction.Lock.IMMEDIATE, skipped, false);
            return ApplyRun.run(database, begin, source, report, context.console());
        }
    }
}
