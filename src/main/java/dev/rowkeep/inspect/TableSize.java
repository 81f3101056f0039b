package dev.rowkeep.inspect;

import dev.rowkeep.schema.Index;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.WorkLimit;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** How large a table is. */
final class TableSize {
    private TableSize() {}

    /** Empty for a view that takes too long to count. */
    static OptionalLong rows(Database database, Table table) {
        // An index may be damaged, or need a collation that is missing.
        String sql = "SELECT count(*) FROM " + table.quoted() + " NOT INDEXED";
        if (table.type() != Table.Type.VIEW) {
            return OptionalLong.of(database.integer(sql));
        }
        return WorkLimit.attempt(database, () -> OptionalLong.of(database.integer(sql)))
                .orElse(OptionalLong.empty());
    }

    /** The bytes of the table with its indexes. Empty for what has no pages of its own. */
    static OptionalLong size(Database database, Table table) {
        if (table.type() == Table.Type.VIEW || table.type() == Table.Type.VIRTUAL) {
            return OptionalLong.empty();
        }
        // Named through "temp", so that a user's table called dbstat cannot stand in. See
        // https://sqlite.org/dbstat.html.
        Statement pages = database.statement("SELECT pgsize FROM temp.dbstat('main', 1) WHERE name = ?");
        return OptionalLong.of(Stream.concat(
                        Stream.of(table.name()), table.indexes().stream().map(Index::name))
                .mapToLong(tree ->
                        pages.findFirst(row -> row.integer(0), Value.of(tree)).orElse(0L))
                .sum());
    }
}
