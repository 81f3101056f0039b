package dev.rowkeep.cli.command;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.alter.ScriptRun;
import dev.rowkeep.alter.TableCounts;
import dev.rowkeep.cli.option.BatchStep;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.MainOptions;
import dev.rowkeep.cli.option.SourceOptions;
import dev.rowkeep.cli.option.UndoableCommand;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.output.inspect.ScriptPrinter;
import dev.rowkeep.output.report.BatchReport;
import dev.rowkeep.output.report.Hints;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.output.report.Report;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.upsert.Batch;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.RunPolicy;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "exec",
        description = {
            "Run a SQL script in one transaction.",
            "",
            "The report counts the rows of each table, with those that cascades and triggers wrote. Foreign keys are"
                    + " on. A script that begins with PRAGMA foreign_keys=OFF, as a dump does, has them checked at the end."
        },
        footer = {
            "rowkeep exec shop.db schema.sql --create",
            "rowkeep exec shop.db tidy.sql --dry-run",
            "rowkeep exec shop.db tidy.sql --undo undo.jsonl",
            "sqlite3 shop.db .dump | rowkeep exec copy.db - --create"
        })
@MainOptions({"--create", "--dry-run", "--undo Save a file that takes this run back.", "--strict", "--format"})
public final class ExecCommand extends UndoableCommand implements BatchStep.Command {
    @Mixin
    private final DatabaseArgument databaseFile = new DatabaseArgument();

    @Parameters(index = "1", paramLabel = "FILE", description = "The script, or - for standard input.")
    private String file = "";

    @Option(names = "--create", order = 10, description = "Create DB if it is missing.")
    private boolean create;

    @Mixin
    private final SourceOptions sourceOptions = new SourceOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        try (TextSource source = sourceOptions.open(context, file);
                Database database = open(context, source)) {
            ScriptRun.Report report = ScriptRun.runAndCommit(database, () -> begin(context, database), source);
            ScriptPrinter.print(report, !isDryRun(), format.get(), context.console());
        }
        return ExitStatus.DONE;
    }

    private Database open(Context context, TextSource source) {
        if (create) {
            ScriptRun.findAndroidLocale(source).ifPresent(databaseFile::assumeAndroid);
        }
        return databaseFile.open(context, create ? Access.CREATE : Access.WRITE);
    }

    @Override
    public BatchStep asStep(Context context, BatchStep.Settings settings) {
        return new ScriptStep(context, settings);
    }

    /** The script as a line of a batch. */
    private final class ScriptStep implements BatchStep {
        private final Context context;
        private final long line;
        private final Report report;
        private @Nullable TextSource source;
        private @Nullable Step step;
        private ScriptRun.Report result = new ScriptRun.Report(0, List.of());

        ScriptStep(Context context, Settings settings) {
            this.context = context;
            line = settings.line();
            report = settings.report().newStep(line, file, List.of(), Listing.NONE, Listing.NONE, Hints.NONE);
        }

        @Override
        public List<String> inputs() {
            return List.of(file);
        }

        @Override
        public boolean createsDatabase() {
            return create;
        }

        @Override
        public void open() {
            source = sourceOptions.open(context, file);
        }

        @Override
        public boolean checkNames(Schema schema) {
            return false;
        }

        @Override
        public void run(Batch batch) {
            TextSource script = requireNonNull(source);
            batch.execute(
                    () -> result = ScriptRun.runIn(batch.run(), script),
                    table -> ScriptRun.mayRead(batch.run().database(), script, table));
            step = batch.run().addStep("", RunPolicy.OnConflict.ROLLBACK, report);
            for (TableCounts table : result.tables()) {
                step.tally().addWritten(table.inserted(), table.updated(), table.deleted());
            }
        }

        @Override
        public Optional<BatchReport.Line> findResult(WriteRun run, List<Warnings.Entry> warnings) {
            return Optional.ofNullable(step)
                    .map(done -> new BatchReport.Line(
                            line,
                            file,
                            report,
                            run.summarize(done),
                            warnings,
                            json -> ScriptPrinter.writeTables(
                                    result.tables(), json.field("statements", result.statements()))));
        }

        @Override
        public void close() {
            try (report) {
                if (source != null) {
                    source.close();
                }
            }
        }
    }
}
