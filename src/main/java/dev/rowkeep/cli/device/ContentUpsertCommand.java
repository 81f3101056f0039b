package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.JsonInputOptions;
import dev.rowkeep.cli.option.MainOptions;
import dev.rowkeep.cli.option.WritingCommand;
import dev.rowkeep.device.content.ProviderUpsertRun;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.report.Hints;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.output.report.Report;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "upsert",
        description = {
            "Update or insert a provider's rows by key, and report each one's URI.",
            "",
            "Each row is read back to confirm it. This is not atomic: a row that was written stays written. A dry run"
                    + " only looks each row up."
        },
        footer = {
            "rowkeep content upsert content://com.example.notes/notes --key slug --set slug=todo --set body=Milk",
            "rowkeep content upsert content://com.example.notes/notes --key slug notes.jsonl",
            "rowkeep content upsert content://com.example.notes/notes/7 --set done=1"
        })
@MainOptions({
    "--key",
    "--set A value of the one row, or of every row.",
    "--map",
    "--on-conflict",
    "--dry-run",
    "--format"
})
final class ContentUpsertCommand extends WritingCommand {
    @Mixin
    private ProviderOptions provider;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "JSON or JSON Lines, or - for standard input.")
    private @Nullable String file;

    @Option(
            names = "--key",
            order = 10,
            paramLabel = "COLUMNS",
            description = "The columns that identify a row. An item's URI needs none.")
    private List<String> key = new ArrayList<>();

    @Option(
            names = "--on-conflict",
            order = 20,
            paramLabel = "skip|stop",
            description = "Go on after a conflict (default), or end there.")
    private RunPolicy.OnConflict onConflict = RunPolicy.OnConflict.SKIP;

    @Option(
            names = "--rows",
            order = 880,
            paramLabel = "WHICH",
            description = "The rows to list: all (default), changed, conflicts or none.")
    private Listing listing = Listing.ALL;

    @Mixin
    private JsonInputOptions inputOptions;

    @Mixin
    private FormatOption format;

    /** A provider's columns can be neither listed nor added to. */
    @Spec
    void dropSchemaOptions(CommandSpec command) {
        Stream.of("--extra-columns", "--type").map(command::findOption).forEach(command::remove);
    }

    @Override
    public ExitStatus run(Context context) {
        checkOptions();
        Console console = context.console();
        try (Input input = inputOptions.open(context, file == null ? List.of() : List.of(file));
                Report report = new Report(console, format.get(), listing, Hints.NONE)) {
            TableForInput target = ProviderUpsertRun.target(provider.uri(), input, key);
            RowSource rows = input.rows(target, false);
            Summary summary = new ProviderUpsertRun(provider.connect(context), onConflict, isDryRun(), report)
                    .run(target, rows, console);
            report.print(summary);
            return ExitStatus.of(summary);
        }
    }

    private void checkOptions() {
        if (key.isEmpty() && !provider.uri().isItem()) {
            throw Failure.usage(provider.uri() + " is a directory, so rows need a key", "Name its columns with --key.");
        }
        if (onConflict == RunPolicy.OnConflict.ROLLBACK) {
            throw Failure.usage(
                    "a provider cannot roll back", "Use --on-conflict skip or stop, and try --dry-run first.");
        }
    }
}
