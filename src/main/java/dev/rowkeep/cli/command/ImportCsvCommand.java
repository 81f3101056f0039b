package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.TabularInputOptions;
import dev.rowkeep.input.Input;
import dev.rowkeep.output.report.Hints;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.write.model.RunPolicy;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "import-csv",
        aliases = "import",
        description = {
            "Upsert CSV or TSV files or .xlsx workbooks into a table.",
            "",
            "Each row updates the stored row with its key, or is inserted. Stored rows keep their"
                    + " rowids. By default one"
                    + " conflict means that nothing is written. The encoding, the separator and the header are detected."
        },
        footer = {
            "rowkeep import-csv shop.db item items.csv --create --key sku",
            "rowkeep import-csv shop.db item items.csv --dry-run --rows changed",
            "rowkeep import-csv shop.db item items.csv --on-conflict skip --rejects bad.csv",
            "rowkeep import-csv shop.db item items.csv --delete-missing --format json",
            "rowkeep import shop.db item stock.xlsx --sheet March"
        })
public final class ImportCsvCommand extends AbstractUpsertCommand {
    @Parameters(
            index = "2..*",
            arity = "1..*",
            paramLabel = "FILE",
            description = "The files to read, or - for standard input.")
    private List<String> files = new ArrayList<>();

    @Mixin
    private final TabularInputOptions input = new TabularInputOptions();

    @Override
    List<String> inputFiles() {
        return files;
    }

    @Override
    Input openInput(Context context, RunPolicy policy) {
        return input.open(context, files, policy.onConflict() != RunPolicy.OnConflict.ROLLBACK);
    }

    @Override
    Hints addHints(Hints hints) {
        return hints.withSkipLast(input.skipLast());
    }

    @Override
    Listing defaultListing() {
        return Listing.CONFLICTS;
    }
}
