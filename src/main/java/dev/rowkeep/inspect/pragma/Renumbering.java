package dev.rowkeep.inspect.pragma;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.inspect.UserTables;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import java.util.List;

/** VACUUM may close the gaps between rowids that no column holds. See https://sqlite.org/lang_vacuum.html. */
final class Renumbering {
    private Renumbering() {}

    static void refuse(Database database) {
        Schema schema = Schema.read(database);
        List<String> exposed = UserTables.of(schema).stream()
                .filter(Schema.Entry::isStored)
                .map(schema::table)
                .filter(table -> table.rowid() == Table.Rowid.IMPLICIT && hasGaps(database, table))
                .map(Table::name)
                .toList();
        if (!exposed.isEmpty()) {
            throw Failure.usage(
                    "--vacuum could renumber the rowids of " + String.join(", ", exposed),
                    "They have gaps, and no INTEGER PRIMARY KEY holds them. If nothing relies on them, add --renumber.");
        }
    }

    private static boolean hasGaps(Database database, Table table) {
        return table.findRowidSql()
                .map(rowid ->
                        "SELECT min(%1$s) <> 1 OR max(%1$s) <> count(*) FROM %2$s".formatted(rowid, table.quoted()))
                .map(sql -> database.integer(sql) != 0)
                .orElse(false);
    }
}
