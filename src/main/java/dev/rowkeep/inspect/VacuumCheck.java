package dev.rowkeep.inspect;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import java.util.Optional;

/** Finds the tables whose rowids VACUUM may renumber. See https://sqlite.org/lang_vacuum.html. */
public final class VacuumCheck {
    private VacuumCheck() {}

    /** Call this before a VACUUM in the user's own SQL. */
    public static void warn(Database database, Notices notices) {
        findTablesAtRisk(database)
                .ifPresent(tables -> notices.warn(
                        Warning.VACUUM_RENUMBERS,
                        "VACUUM may renumber the rowids of " + tables + ", which no INTEGER PRIMARY KEY holds"));
    }

    public static void refuse(Database database) {
        findTablesAtRisk(database).ifPresent(tables -> {
            throw Failure.usage(
                    "--vacuum could renumber the rowids of " + tables,
                    "They have gaps, and no INTEGER PRIMARY KEY holds them. If nothing relies on them, add --renumber.");
        });
    }

    private static Optional<String> findTablesAtRisk(Database database) {
        Schema schema = Schema.read(database);
        return schema.entries(Schema.Role.USER, Schema.Role.EXTENSION).stream()
                .filter(Schema.Entry::isOrdinaryTable)
                .map(schema::table)
                .filter(table -> table.rowid() == Table.Rowid.IMPLICIT && hasGaps(database, table))
                .map(Table::name)
                .reduce((names, name) -> names + ", " + name);
    }

    private static boolean hasGaps(Database database, Table table) {
        return table.findRowidSql()
                .map(rowid ->
                        "SELECT min(%1$s) <> 1 OR max(%1$s) <> count(*) FROM %2$s".formatted(rowid, table.quoted()))
                .map(sql -> database.integer(sql) != 0)
                .orElse(false);
    }
}
