package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.JsonInputOptions;
import dev.rowkeep.input.Input;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.write.model.RunPolicy;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "upsert",
        description = {
            "Upsert JSON, JSON Lines or one row from the shell into a table.",
            "",
            "Each row updates the stored row with its key, or is inserted. Stored rows keep their"
                    + " rowids. By default one"
                    + " conflict means that nothing is written. An absent field leaves the stored value; null clears it."
        },
        footer = {
            "rowkeep upsert shop.db item --set sku=A-100 --set qty=7",
            "rowkeep upsert shop.db item items.json --key sku --if-newer changed_at",
            "echo '{\"sku\": \"A-100\", \"qty\": 7}' | rowkeep upsert shop.db item - --format json"
        })
public final class UpsertCommand extends AbstractUpsertCommand {
    @Parameters(
            index = "2..*",
            arity = "0..*",
            paramLabel = "FILE",
            description = "One object, an array of objects, or JSON Lines; - for standard input.")
    private List<String> files = new ArrayList<>();

    @Mixin
    private final JsonInputOptions input = new JsonInputOptions();

    @Override
    List<String> inputFiles() {
        return files;
    }

    @Override
    Input openInput(Context context, RunPolicy policy) {
        return input.open(context, files);
    }

    @Override
    Listing defaultListing() {
        return Listing.ALL;
    }
}
