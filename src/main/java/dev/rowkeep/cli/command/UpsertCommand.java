package dev.rowkeep.cli.command;

import picocli.CommandLine.Command;

@Command(
        name = "upsert",
        description = {
            "Upsert JSON or one row from the shell, and list each outcome.",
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
    @Override
    boolean expectsJson() {
        return true;
    }
}
