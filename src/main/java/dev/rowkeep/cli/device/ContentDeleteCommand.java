package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.WritingCommand;
import dev.rowkeep.device.content.Deletion;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.change.DevicePrinter;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "delete",
        description = {
            "Delete one item, or rows of a directory.",
            "",
            "A directory needs --where or --all. There is no undo, but --dry-run counts the rows."
        },
        footer = {
            "rowkeep content delete content://com.example.notes/notes/7",
            "rowkeep content delete content://com.example.notes/notes --where \"done = 1\" --dry-run"
        })
final class ContentDeleteCommand extends WritingCommand {
    @Mixin
    private ProviderOptions provider;

    @Option(
            names = "--where",
            order = 10,
            paramLabel = "SQL",
            description = "Delete the rows that meet this condition.")
    private List<String> conditions = new ArrayList<>();

    @Option(names = "--all", order = 20, description = "Delete every row of the directory.")
    private boolean all;

    @Mixin
    private FormatOption format;

    @Override
    public ExitStatus run(Context context) {
        String condition = condition();
        new DevicePrinter(context.console(), format.get())
                .deletion(Deletion.run(provider.connect(context), condition, isDryRun()));
        return ExitStatus.DONE;
    }

    private String condition() {
        String advice = "Choose rows with --where SQL, or every row with --all.";
        if (conditions.isEmpty()) {
            if (!all && !provider.uri().isItem()) {
                throw Failure.usage(provider.uri() + " is a directory, not one item", advice);
            }
            return "";
        }
        if (all || conditions.stream().anyMatch(String::isBlank)) {
            throw Failure.usage(all ? "--where and --all exclude each other" : "--where is empty", advice);
        }
        return Sql.allOf(conditions);
    }
}
