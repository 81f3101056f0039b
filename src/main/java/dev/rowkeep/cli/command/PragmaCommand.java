package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DatabaseArgument;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.TransactionCommand;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.inspect.pragma.PragmaResult;
import dev.rowkeep.inspect.pragma.PragmaRun;
import dev.rowkeep.inspect.pragma.PragmaRun.VacuumMode;
import dev.rowkeep.output.inspect.PragmaPrinter;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.file.DatabaseFile;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "pragma",
        description = {
            "Read and set pragmas, and fail if a setting has no effect.",
            "",
            "With no names it shows the main settings. With one it prints the bare value. A dry run checks the values."
        },
        footer = {
            "rowkeep pragma shop.db",
            "rowkeep pragma shop.db user_version=5 journal_mode=wal",
            "rowkeep pragma shop.db 'table_info(item)'",
            "rowkeep pragma shop.db integrity_check",
            "rowkeep pragma shop.db page_size=8192 --vacuum"
        })
public final class PragmaCommand extends TransactionCommand {
    @Mixin
    private final DatabaseArgument file = new DatabaseArgument();

    @Parameters(
            index = "1..*",
            paramLabel = "PRAGMA",
            description = "NAME to read, NAME=VALUE to set, or NAME(ARGUMENT).")
    private List<String> pragmas = new ArrayList<>();

    @Option(names = "--vacuum", order = 10, description = "Rewrite the file, as page_size and auto_vacuum need.")
    private boolean vacuum;

    @Option(names = "--renumber", order = 20, description = "Let --vacuum renumber rowids that no column holds.")
    private boolean renumber;

    @Mixin
    private final FormatOption format = new FormatOption();

    @Override
    public ExitStatus run(Context context) {
        PragmaRun run = plan();
        try (Database database = file.open(context, run.writes() ? Access.WRITE : Access.READ)) {
            List<PragmaResult> results = run.run(database, context.console());
            new PragmaPrinter(context.console()).print(results, format.get());
            if (isDryRun() && run.writes()) {
                context.console().note("this was a dry run, and nothing was written");
            }
            if (results.stream().anyMatch(result -> result instanceof PragmaResult.Check check && !check.passed())) {
                throw Failure.database(
                        file.name() + " failed the check, and is corrupt",
                        "REINDEX mends a fault in an index. For others, restore a backup.\n"
                                + DatabaseFile.recoverAdvice(file.name()));
            }
        }
        return ExitStatus.DONE;
    }

    @Override
    public boolean writes() {
        return plan().writes();
    }

    private PragmaRun plan() {
        if (renumber && !vacuum) {
            throw Failure.usage("--renumber has no meaning without --vacuum", "Add --vacuum, or leave it out.");
        }
        VacuumMode allowed = renumber ? VacuumMode.RENUMBERING : VacuumMode.KEEPING_ROWIDS;
        return new PragmaRun(pragmas, vacuum ? allowed : VacuumMode.NEVER, isDryRun());
    }
}
