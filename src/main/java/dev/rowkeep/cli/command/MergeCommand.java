package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Assignments;
import dev.rowkeep.cli.option.BaseOptions;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.MainOptions;
import dev.rowkeep.cli.option.OnConflictOption;
import dev.rowkeep.cli.option.UndoableCommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.merge.Merge;
import dev.rowkeep.merge.MergeSummary;
import dev.rowkeep.merge.plan.MergeOptions;
import dev.rowkeep.merge.plan.Proposal;
import dev.rowkeep.output.change.MergePrinter;
import dev.rowkeep.output.change.PlanPrinter;
import dev.rowkeep.output.report.Hints;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.output.report.Report;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.RunPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "merge",
        description = {
            "Merge other databases into this one, translating their ids.",
            "",
            "Every table that both files have is upserted, parents first, in one transaction. An integer primary key"
                    + " means something only in its own file: rows are matched by their other keys, or else by all their"
                    + " columns. Stored rows keep their ids, new rows get the next ones, and foreign keys follow."
                    + " Nothing is deleted without --base. For an app that declares no foreign keys, start with --plan."
        },
        footer = {
            "rowkeep merge all.db anna.db ben.db --create",
            "rowkeep merge app.db backup.db --plan > merge.options",
            "rowkeep merge app.db backup.db --options merge.options",
            "rowkeep merge notes.db phone.db --key note=uuid --if-newer edited",
            "rowkeep merge mine.db theirs.db --base before.db",
            "rowkeep merge music.db old.db --reference album.artist_id=artist",
            "rowkeep merge notes.db adb:com.example.notes/notes.db --dry-run"
        })
@MainOptions({
    "--plan Print the options that these files need.",
    "--options Read those options from FILE.",
    "--base The common ancestor, for a three-way merge.",
    "--create Create DB, and the tables that it lacks.",
    "--table",
    "--key",
    "--if-newer Update only rows that are newer by this column.",
    "--dry-run",
    "--undo Save a file that takes this run back."
})
public final class MergeCommand extends UndoableCommand {
    @Mixin
    private final DatabaseArgument databaseArgument = new DatabaseArgument();

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "SOURCE",
            description = "A database file, or adb:PACKAGE/NAME. It is only read.")
    private List<String> sources = new ArrayList<>();

    @Option(names = "--table", order = 10, paramLabel = "NAME", description = "Merge only this table. May be repeated.")
    private List<String> tables = new ArrayList<>();

    @Option(
            names = "--key",
            order = 20,
            paramLabel = "TABLE=COLUMNS",
            description =
                    "The columns that identify a row of TABLE. Name its id if that means the same in both files, or none.")
    private List<String> keys = new ArrayList<>();

    @Option(
            names = "--reference",
            order = 30,
            paramLabel = "CHILD.COLUMN=PARENT",
            description = "The column holds ids of PARENT, though no foreign key says so. With none as PARENT, it is"
                    + " copied as it is.")
    private List<String> references = new ArrayList<>();

    @Option(
            names = "--create",
            order = 40,
            description = "Create a missing file, and the tables that only a source has, with their indexes.")
    private boolean create;

    @Option(
            names = "--extra-columns",
            order = 50,
            paramLabel = "ACTION",
            description = "For a column that only a source has: fail (default), ignore or add.")
    private ColumnRules.Extra extraColumns = ColumnRules.Extra.FAIL;

    @Mixin
    private final OnConflictOption onConflict = new OnConflictOption();

    @Mixin
    private final MergePolicyOptions policies = new MergePolicyOptions();

    @Option(
            names = "--plan",
            order = 5,
            description =
                    "Write nothing, and print the options that these files need, to edit and pass with --options.")
    private boolean plan;

    @Option(
            names = "--rows",
            order = 880,
            paramLabel = "WHICH",
            description = "The rows to list: all, changed, conflicts (default) or none. With all, the report is the"
                    + " map of ids.")
    private Listing listing = Listing.CONFLICTS;

    @Mixin
    private final BaseOptions base = new BaseOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        MergeOptions options = new MergeOptions(
                tables,
                split("--key", keys, "album=artist_id,title"),
                split("--reference", references, "album.artist_id=artist"),
                policies.get(),
                onConflict.get(),
                extraColumns,
                create,
                base.findFile().isPresent(),
                isDryRun());
        String advice = "The base tells who has changed what. Where both sides have, choose with --prefer.";
        base.refuse(
                options.policies().ifExists().stream()
                        .anyMatch(action -> action.getValue() != RowPolicy.IfExists.UPDATE),
                "--if-exists",
                advice);
        base.refuse(!options.policies().ifNewer().isEmpty(), "--if-newer", advice);
        if (plan) {
            PlanPrinter.print(
                    openSources(context, opened -> propose(context, opened, options)), format.get(), context.console());
            return ExitStatus.DONE;
        }
        Hints hints = new Hints(
                onConflict.hint(),
                "",
                onConflict.get() == RunPolicy.OnConflict.STOP
                        ? "the rows before the first conflict"
                        : "everything but the conflicts");
        try (Report report = new Report(context.console(), format.get(), listing, hints)) {
            MergeSummary summary = openSources(context, opened -> merge(context, opened, options, report));
            MergePrinter.print(summary, report, format.get(), context.console());
            return ExitStatus.of(summary.total());
        }
    }

    private <T> T openSources(Context context, Function<List<Database>, T> action) {
        try (MergeSources opened = new MergeSources(context.expand(sources), name -> openSource(context, name))) {
            opened.checkAll();
            return action.apply(opened);
        }
    }

    private Database openSource(Context context, String name) {
        if (PlainFiles.isSame(context.path(name), context.path(databaseArgument.name()))) {
            throw Failure.usage(
                    name + " is the database itself",
                    "Name the database first, and then the other files to merge into it.");
        }
        return databaseArgument.open(context, name, Access.READ);
    }

    private MergeSummary merge(Context context, List<Database> opened, MergeOptions options, Report report) {
        try (Database ancestor =
                        base.findFile().map(name -> openBase(context, name)).orElse(null);
                Database database = databaseArgument.open(context, create ? Access.CREATE : Access.WRITE);
                WriteRun run = begin(context, database)) {
            return new Merge(run, options, ancestor == null ? null : new Merge.Base(ancestor, base.rule()), report)
                    .run(opened);
        }
    }

    private Database openBase(Context context, String name) {
        if (PlainFiles.isSame(context.path(name), context.path(databaseArgument.name()))) {
            throw Failure.usage(
                    "the base " + name + " is the database itself", "Name a copy of it from before it was edited.");
        }
        return databaseArgument.open(context, name, Access.READ);
    }

    private Proposal propose(Context context, List<Database> opened, MergeOptions options) {
        try (Database database = databaseArgument.open(context, create ? Access.CREATE : Access.READ)) {
            return new Proposal(database, opened, options, context.console());
        }
    }

    /** Nearly every table of an app has a counter, so the note would list them all. */
    @Override
    protected boolean notesCounters() {
        return false;
    }

    /** Unlike in {@link Assignments}, a name may come several times, and a value may not be empty. */
    static List<Map.Entry<String, String>> split(String option, List<String> values, String example) {
        List<Map.Entry<String, String>> pairs = new ArrayList<>();
        for (String value : values) {
            int equals = value.indexOf('=');
            if (equals < 1 || equals == value.length() - 1) {
                throw Failure.usage(
                        option + " " + value + " needs a name on each side of an =",
                        "Write it as in " + option + " " + example + ".");
            }
            pairs.add(Map.entry(value.substring(0, equals), value.substring(equals + 1)));
        }
        return pairs;
    }
}
