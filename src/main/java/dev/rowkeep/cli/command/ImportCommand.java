package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.MainOptions;
import picocli.CommandLine.Command;

@Command(
        name = "import",
        aliases = "import-csv",
        description = {
            "Upsert the rows of CSV, .xlsx or JSON files into a table.",
            "",
            "Each row updates the stored row with its key, or is inserted. Stored rows keep their rowids. By default"
                    + " one conflict means that nothing is written. The format, the encoding, the separator and the"
                    + " header are detected."
        },
        footer = {
            "rowkeep import shop.db item items.csv --create --key sku",
            "rowkeep import shop.db item items.csv --dry-run --rows changed",
            "rowkeep import shop.db item items.csv --on-conflict skip --rejects bad.csv",
            "rowkeep import shop.db item items.csv --delete-missing --format json",
            "rowkeep import shop.db item stock.xlsx --sheet March"
        })
@MainOptions({
    "--key The columns that identify a row, such as sku.",
    "--create Create a missing file and table. Needs --key.",
    "--map Read an input column into one of another name.",
    "--extra-columns For unknown columns: fail (default), ignore or add.",
    "--on-conflict rollback (default), or skip to keep the other rows.",
    "--delete-missing Delete the stored rows that the input lacks.",
    "--dry-run",
    "--undo Save a file that takes this run back.",
    "--format"
})
public final class ImportCommand extends AbstractUpsertCommand {
    @Override
    boolean expectsJson() {
        return false;
    }
}
