package dev.rowkeep.cli;

import dev.rowkeep.cli.option.BatchStep;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.MainOptions;
import dev.rowkeep.cli.option.UndoableCommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.report.BatchReport;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.upsert.Batch;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Summary;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** This command lives beside the parser, because it parses other commands. */
@Command(
        name = "batch",
        description = {
            "Run several imports, upserts and SQL scripts in one transaction.",
            "",
            "Each line of FILE is an import, upsert or exec command without its DB, quoted as in a POSIX shell, such as:"
                    + " import item items.csv --delete-missing",
            "",
            "Lines run in the order written, so put parents first. Missing rows are deleted after all of them, last"
                    + " line first. A line may have its own --on-conflict skip and --rejects."
        },
        footer = {
            "rowkeep batch shop.db night.txt --dry-run",
            "rowkeep batch shop.db night.txt --strict --undo undo.jsonl --format json"
        })
@MainOptions({
    "--dry-run",
    "--strict",
    "--allow Accept this kind of warning.",
    "--undo Save a file that takes the whole batch back.",
    "--format"
})
final class BatchCommand extends UndoableCommand {
    @Mixin
    private final DatabaseArgument databaseFile = new DatabaseArgument();

    @Parameters(index = "1", paramLabel = "FILE", description = "The commands, one on each line; - for standard input.")
    private String file = "";

    @Option(
            names = "--lock",
            order = 720,
            paramLabel = "MODE",
            description = "How the transaction begins: immediate (default) or exclusive.")
    private Transaction.Lock lock = Transaction.Lock.IMMEDIATE;

    @Option(
            names = "--rows",
            order = 880,
            paramLabel = "WHICH",
            description = "The rows to list for a line that does not say: all, changed, conflicts or none.")
    private @Nullable Listing listing;

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        if (lock == Transaction.Lock.DEFERRED) {
            throw Failure.usage(
                    "a batch cannot put off its lock, since each line relies on what the earlier ones read",
                    "Use --lock immediate or exclusive.");
        }
        BatchReport report = new BatchReport(context.console(), format.get());
        try (BatchFile lines = new BatchFile(context, databaseFile.name())) {
            lines.read(file, undoFile(), line -> new BatchStep.Settings(line, isDryRun(), listing, report));
            lines.forEach(BatchStep::open);
            WriteRun run = write(context, lines);
            Summary total = run.summarizeAll();
            report.print(lines.results(run), total);
            return ExitStatus.of(total);
        }
    }

    /** Releases the database before the report is printed, which may take as long as its reader likes. */
    private WriteRun write(Context context, BatchFile lines) {
        Access access = lines.steps().anyMatch(BatchStep::createsDatabase) ? Access.CREATE : Access.WRITE;
        try (Database database = databaseFile.open(context, access);
                WriteRun run = begin(context, database, lock, List.of(), false)) {
            checkNames(lines, Schema.readForUpsert(database));
            Batch batch = new Batch(
                    run,
                    lines.steps().flatMap(step -> step.findUpsert().stream()).toList());
            run.run(() -> {
                lines.forEach(step -> step.run(batch));
                lines.forEachFromLast(step -> step.deleteMissingRows(batch));
                batch.dropEmptyNewTables();
            });
            return run;
        }
    }

    /** After a line that may change the schema, a name can be checked only when its own line runs. */
    private static void checkNames(BatchFile lines, Schema schema) {
        AtomicBoolean isCurrent = new AtomicBoolean(true);
        lines.forEach(step -> isCurrent.set(isCurrent.get() && step.checkNames(schema)));
    }
}
