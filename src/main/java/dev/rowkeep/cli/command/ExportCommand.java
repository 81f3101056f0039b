package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Assignments;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.inspect.ExportedRows;
import dev.rowkeep.inspect.ExportedTable;
import dev.rowkeep.inspect.Query;
import dev.rowkeep.inspect.SqlDump;
import dev.rowkeep.inspect.TableChoice;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.export.ExportFile;
import dev.rowkeep.output.export.ExportFormat;
import dev.rowkeep.output.export.ExportPrinter;
import dev.rowkeep.output.export.ExportWriter;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = {
            "Write tables to a workbook, CSV, JSON or an SQL dump.",
            "",
            "The extension of FILE chooses the format. .xlsx and .sql hold all tables, or those named."
                    + " .csv, .tsv, .json and .jsonl hold one. FILE appears only when it is whole."
        },
        footer = {
            "rowkeep export shop.db shop.xlsx",
            "rowkeep export shop.db items.csv item",
            "rowkeep export shop.db low.xlsx --query 'SELECT * FROM item WHERE qty < 5'",
            "rowkeep export shop.db shop.sql --overwrite"
        })
public final class ExportCommand extends Subcommand {
    @Mixin
    private final DatabaseArgument source = new DatabaseArgument();

    @Parameters(index = "1", paramLabel = "FILE", description = "The file to write.")
    private String file = "";

    @Parameters(index = "2..*", arity = "0..*", paramLabel = "TABLE", description = "A table or a view.")
    private List<String> tables = new ArrayList<>();

    @Option(names = "--query", order = 10, paramLabel = "SQL", description = "Write the rows of this SELECT instead.")
    private @Nullable String sql;

    @Option(names = "--param", order = 20, paramLabel = "NAME=VALUE", description = "Bind :NAME in the query.")
    private List<String> parameters = new ArrayList<>();

    @Option(names = "--overwrite", order = 30, description = "Replace FILE if it exists.")
    private boolean overwrite;

    @Mixin
    private final CsvOutputOptions csv = new CsvOutputOptions();

    @Mixin
    private final FormatOption report = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        ExportFormat format = ExportFormat.of(file);
        checkOptions(format);
        Query query = sql == null ? null : Query.ofRows(sql, Assignments.parseOverriding("--param", parameters));
        ExportFile target = new ExportFile(context.path(file), file, overwrite);
        List<ExportedTable> written;
        try (Database database = source.open(context, Access.READ)) {
            written = target.write(out ->
                    Transaction.snapshot(database, () -> write(database, query, format, out, context.console())));
        }
        new ExportPrinter(context.console(), file, written).print(report.get());
        return ExitStatus.DONE;
    }

    private List<ExportedTable> write(
            Database database, @Nullable Query query, ExportFormat format, Console out, Notices notices) {
        ExportWriter writer = new ExportWriter(format, csv.formulaGuard(), csv.byteOrderMark(), notices);
        if (query != null) {
            return writer.write(List.of(ExportedRows.of(database, query, notices)), out);
        }
        Schema schema = Schema.read(database);
        List<Schema.Entry> chosen =
                tables.stream().map(schema::entry).distinct().toList();
        if (format == ExportFormat.SQL) {
            return new SqlDump(database, schema, out::println).write(chosen, notices);
        }
        if (chosen.isEmpty()) {
            TableChoice choice = new TableChoice(schema, source.name(), notices);
            chosen = format.holdsOneTable() ? List.of(choice.one(file)) : choice.all();
        }
        return writer.write(
                chosen.stream()
                        .map(entry -> ExportedRows.of(database, schema.table(entry)))
                        .toList(),
                out);
    }

    private void checkOptions(ExportFormat format) {
        if (sql != null && !tables.isEmpty()) {
            throw Failure.usage("--query cannot be combined with a TABLE", "Give one or the other.");
        }
        if (sql != null && format == ExportFormat.SQL) {
            throw Failure.usage("a dump holds tables, not the rows of --query", "Write .xlsx, .csv or .json instead.");
        }
        if (sql == null && !parameters.isEmpty()) {
            throw Failure.usage("--param is only for --query", "Add the query, or leave it out.");
        }
        if (format.holdsOneTable() && tables.size() > 1) {
            throw Failure.usage(
                    "a " + format.extension() + " file holds one table",
                    "Export each to its own file, or all to .xlsx or .sql.");
        }
        csv.check(format.isDelimited(), "End FILE in .csv");
    }
}
