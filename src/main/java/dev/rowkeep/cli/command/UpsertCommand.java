package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.MainOptions;
import picocli.CommandLine.Command;

@Command(
        name = "upsert",
        description = {
            "Upsert JSON or one row from the shell, and list each outcome.",
            "",
            "Each row updates the stored row with its key, or is inserted. Stored rows keep their rowids. By default"
                    + " one conflict means that nothing is written. An absent field leaves the stored value; null"
                    + " clears it."
        },
        footer = {
            "rowkeep upsert shop.db item --set sku=A-100 --set qty=7",
            "rowkeep upsert shop.db item items.json --key sku --if-newer changed_at",
            "echo '{\"sku\": \"A-100\", \"qty\": 7}' | rowkeep upsert shop.db item - --format json"
        })
@MainOptions({
    "--set A value of the one row, or of every row.",
    "--key The columns that identify a row, such as sku.",
    "--create Create a missing file and table. Needs --key.",
    "--path Where the rows are in the JSON, such as data.items.",
    "--map Read a field into a column of another name.",
    "--if-newer Update only if the row is newer by this column.",
    "--on-conflict rollback (default), or skip to keep the other rows.",
    "--dry-run",
    "--format"
})
public final class UpsertCommand extends AbstractUpsertCommand {
    @Override
    boolean expectsJson() {
        return true;
    }
}
