package dev.rowkeep.cli.command;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.cli.option.AnyInputOptions;
import dev.rowkeep.cli.option.BaseOptions;
import dev.rowkeep.cli.option.BatchStep;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.OnConflictOption;
import dev.rowkeep.cli.option.RejectsOption;
import dev.rowkeep.cli.option.RowOptions;
import dev.rowkeep.cli.option.RunOptions;
import dev.rowkeep.cli.option.UndoableCommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Input;
import dev.rowkeep.output.report.Hints;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.output.report.Report;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.upsert.UpsertRun;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code import}, and {@code upsert} too. The two differ only in their help and their defaults. */
abstract class AbstractUpsertCommand extends UndoableCommand implements BatchStep.Command {
    @Mixin
    private final DatabaseArgument databaseFile = new DatabaseArgument();

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table, view or virtual table.")
    private String table = "";

    @Parameters(
            index = "2..*",
            arity = "0..*",
            paramLabel = "FILE",
            description = "CSV, TSV, .xlsx, JSON or JSON Lines, also in gzip or ZIP; - for standard input.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = "--create",
            order = 30,
            description = "Create a missing file and table. Needs --key, --whole-row or --append.")
    private boolean create;

    @Option(
            names = "--rows",
            order = 880,
            paramLabel = "WHICH",
            description = "The rows to list: all, changed, conflicts or none. Default: all for upsert, conflicts for"
                    + " import.")
    private @Nullable Listing listing;

    @Mixin
    private final RowOptions rowOptions = new RowOptions();

    @Mixin
    private final OnConflictOption onConflict = new OnConflictOption();

    @Mixin
    private final RunOptions runOptions = new RunOptions();

    @Mixin
    private final BaseOptions base = new BaseOptions();

    @Mixin
    private final RejectsOption rejects = new RejectsOption();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Mixin
    private final AnyInputOptions inputOptions = new AnyInputOptions();

    /**
     * Whether this is {@code upsert}, whose rows usually come from a program. It then reads standard input if no file is
     * named, prefers JSON where text could be either, and lists every row.
     */
    abstract boolean expectsJson();

    @Override
    public final ExitStatus run(Context context) {
        files = context.expand(files);
        UpsertRun.Options options = options(context, isDryRun());
        rejects.check(context, databaseFile.name(), withBase(files), undoFile());
        try (Report report =
                new Report(context.console(), format.get(), requireNonNullElse(listing, usualListing()), hints())) {
            report.saveRejects(rejects.opener(context, isDryRun()));
            Summary summary = upsert(context, options, report);
            report.print(summary);
            return ExitStatus.of(summary);
        }
    }

    @Override
    public final BatchStep asStep(Context context, BatchStep.Settings settings) {
        UpsertRun.Options options = options(context, settings.dryRun());
        Report report = settings.report()
                .newStep(
                        settings.line(),
                        table,
                        files,
                        listing == null ? settings.listing() : listing,
                        usualListing(),
                        hints());
        report.saveRejects(rejects.opener(context, settings.dryRun()));
        List<String> inputs = withBase(files.isEmpty() && !inputOptions.hasValues() ? List.of("-") : files);
        return new UpsertStep(settings.line(), options, inputs, rejects, () -> openInput(context, options), report);
    }

    private UpsertRun.Options options(Context context, boolean dryRun) {
        RunPolicy policy = runOptions.policy(onConflict.get(), dryRun);
        if (files.isEmpty() && !expectsJson() && !inputOptions.hasValues()) {
            throw Failure.usage("missing required parameter: 'FILE'", "Name a file, or - for standard input.");
        }
        if (countsOccurrences() && rejects.isGiven()) {
            throw Failure.usage(
                    "--rejects cannot go with "
                            + rowOptions.findCountingOption().orElseThrow(),
                    "Fed in alone, a rejected row would be the first of its kind, and be taken for another stored row."
                            + " Correct the input itself, and run all of it again.");
        }
        boolean fastPaths = !"off".equals(context.environment().get("ROWKEEP_FAST_PATHS"));
        RowPolicy rows = rowOptions.policy(inputOptions.findFileColumn());
        return new UpsertRun.Options(
                table, create, rows, rowOptions.lookups(), policy, base(context, rows, policy), fastPaths);
    }

    private UpsertRun.@Nullable Base base(Context context, RowPolicy rows, RunPolicy policy) {
        rowOptions
                .findCountingOption()
                .ifPresent(
                        option -> base.refuse(true, option, "Name a --key that tells the rows apart, such as rowid."));
        base.refuse(
                rows.ifExists() == RowPolicy.IfExists.REPLACE,
                "--if-exists replace",
                "Only the cells that differ from the base are written. Leave it out.");
        base.refuse(base.findFile().equals(Optional.of("-")), "standard input as its file", "Save the base to a file.");
        return base.findFile()
                .map(file -> new UpsertRun.Base(
                        () -> inputOptions.open(context, List.of(file), policy, expectsJson()), base.rule()))
                .orElse(null);
    }

    private List<String> withBase(List<String> inputs) {
        return Stream.concat(inputs.stream(), base.findFile().stream()).toList();
    }

    private boolean countsOccurrences() {
        return rowOptions.findCountingOption().isPresent();
    }

    private Listing usualListing() {
        return expectsJson() ? Listing.ALL : Listing.CONFLICTS;
    }

    private Hints hints() {
        return new Hints(onConflict.hint(), countsOccurrences() ? "" : rejects.hint())
                .withSkipLast(inputOptions.skipLast());
    }

    private Input openInput(Context context, UpsertRun.Options options) {
        // A row tells its file only by name, so --whole-row would take a file that is named twice for one full of
        // twins.
        List<String> inputs =
                options.rows().wholeRow() ? files.stream().distinct().toList() : files;
        return inputOptions.open(context, inputs, options.run(), expectsJson());
    }

    /** Releases the database before the report is printed, which may take as long as its reader likes. */
    private Summary upsert(Context context, UpsertRun.Options options, Report report) {
        try (Input input = openInput(context, options);
                Database database = databaseFile.open(context, create ? Access.CREATE : Access.WRITE);
                WriteRun run = begin(
                        context,
                        database,
                        runOptions.lock(),
                        List.of(),
                        options.run().commitEvery() > 0)) {
            return UpsertRun.run(run, input, options, report);
        }
    }
}
