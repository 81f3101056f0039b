package dev.rowkeep.schema;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.sqlite.Database;
import java.util.Optional;

/** The rowid as the key of a table that has no other. An export writes it as the first column, and an import expects it there. */
public final class RowidKey {
    private RowidKey() {}

    /** The implicit rowid, unless one of the table's keys identifies every row. */
    public static Optional<Column> find(Database database, Table table) {
        return table.findImplicitRowid()
                .filter(rowid -> table.identifyingKeys().stream().allMatch(key -> hasNull(database, table, key)));
    }

    private static boolean hasNull(Database database, Table table, Key key) {
        String anyNull = key.columns().stream()
                .filter(column -> !column.notNull())
                .map(column -> column.quoted() + " IS NULL")
                .collect(joining(" OR "));
        return !anyNull.isEmpty() && database.hasRow("SELECT 1 FROM " + table.quoted() + " WHERE " + anyNull);
    }
}
