package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.cli.option.FormatOption;
import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.output.change.DevicePrinter;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "type",
        description = "Print the MIME type that a provider gives for a URI.",
        footer = {
            "rowkeep content type content://com.example.notes/notes",
            "rowkeep content type content://com.example.notes/notes/7"
        })
final class ContentTypeCommand extends Subcommand {
    @Mixin
    private ProviderOptions provider;

    @Mixin
    private FormatOption format;

    @Override
    public ExitStatus run(Context context) {
        Optional<String> type = provider.connect(context).findType();
        new DevicePrinter(context.console(), format.get()).type(provider.uri(), type.orElse(null));
        return ExitStatus.DONE;
    }
}
