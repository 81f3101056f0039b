package dev.rowkeep.cli.command;

import dev.rowkeep.alter.TableCounts;
import dev.rowkeep.alter.UserSql;
import dev.rowkeep.cli.option.Assignments;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.UndoableCommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.inspect.Query;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.inspect.QueryPrinter;
import dev.rowkeep.output.inspect.RowFormat;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.WriteRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "query",
        preprocessor = QueryCommand.LeadingComment.class,
        description = {
            "Run one SQL statement and print its rows.",
            "",
            "It only reads, unless --write is given. Rows are streamed, so a result can have any size."
                    + " A dry run makes the change and rolls it back."
        },
        footer = {
            "rowkeep query shop.db 'SELECT * FROM item WHERE qty < :least' --param least=5",
            "rowkeep query shop.db 'SELECT * FROM item' --format csv > items.csv",
            "rowkeep query shop.db 'DELETE FROM item WHERE qty = 0' --write --dry-run"
        })
public final class QueryCommand extends UndoableCommand {
    @Mixin
    private final DatabaseArgument file = new DatabaseArgument();

    @Parameters(index = "1", paramLabel = "SQL", description = "One statement.")
    private String sql = "";

    @Option(
            names = "--param",
            order = 10,
            paramLabel = "NAME=VALUE",
            description = "Bind :NAME. A plain number is bound as a number, and the rest as text.")
    private List<String> parameters = new ArrayList<>();

    @Option(names = "--write", order = 20, description = "Allow a statement that changes the database.")
    private boolean write;

    @Mixin
    private final CsvOutputOptions csv = new CsvOutputOptions();

    @Option(
            names = "--format",
            order = 900,
            paramLabel = "FORMAT",
            description = "text, vertical (one field a line), json, jsonl, csv, tsv or markdown. Default: text.")
    private RowFormat format = RowFormat.TEXT;

    @Override
    public ExitStatus run(Context context) {
        csv.check(format == RowFormat.CSV || format == RowFormat.TSV, "Add --format csv");
        Query.Mode writing = isDryRun() ? Query.Mode.DRY_RUN : Query.Mode.WRITE;
        Query query =
                new Query(sql, Assignments.parseOverriding("--param", parameters), write ? writing : Query.Mode.READ);
        if (!query.needsTransaction() && undoFile() != null) {
            throw Failure.usage(
                    write ? "--undo cannot take back VACUUM or a pragma" : "--undo is only for a statement that writes",
                    write ? "Leave it out, and keep a copy of the database instead." : "Add --write, or leave it out.");
        }
        Console console = context.console();
        try (Database database = file.open(context, write ? Access.WRITE : Access.READ)) {
            List<TableCounts> tables = new ArrayList<>();
            Consumer<Runnable> transaction = execution -> {
                try (WriteRun run = begin(context, database)) {
                    tables.addAll(UserSql.runAndCommit(run, query.sql(), execution));
                }
            };
            new QueryPrinter(console, format, csv.formulaGuard(), csv.byteOrderMark(), tables)
                    .print(sink -> query.needsTransaction()
                            ? query.run(database, sink, console, transaction)
                            : query.run(database, sink, console));
        }
        return ExitStatus.DONE;
    }

    @Override
    public boolean writes() {
        return write;
    }

    /** Puts a space before SQL that starts with a comment, which picocli would take for an option. */
    static final class LeadingComment implements CommandLine.IParameterPreprocessor {
        private static final Pattern COMMENT = Pattern.compile("--[^=\\s]*\\s");

        @Override
        public boolean preprocess(
                Stack<String> arguments, CommandSpec command, @Nullable ArgSpec argument, Map<String, Object> info) {
            arguments.replaceAll(word -> COMMENT.matcher(word).lookingAt() ? " " + word : word);
            return false;
        }
    }
}
