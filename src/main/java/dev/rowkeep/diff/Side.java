package dev.rowkeep.diff;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table.
 *
 * @param sql its qualified name on the connection that compares
 * @param copyRowid SQL for the rowid if the rows were copied to a temporary table, which has no keys; else null
 */
public record Side(Table table, String sql, @Nullable String copyRowid) {
    /** What finds a stored row again: the rowid, or else the primary key. */
    Address address() {
        return Optional.ofNullable(copyRowid)
                .or(table::findRowidSql)
                .map(rowid -> Address.ofRowid(null, rowid))
                .or(() -> table.findPrimaryKey().map(key -> new Address(key.terms())))
                .orElseThrow(() -> Failure.usage(
                        table.name() + " has no primary key, and its columns hide every name of the rowid",
                        "Name the other tables to compare only those."));
    }

    /** An index would be quicker to count, but may need a collation that only the database's own app has. */
    long countRows(Database database) {
        return database.integer("SELECT count(*) FROM " + sql + " NOT INDEXED");
    }

    /** The column that SQLite takes for the same one. */
    public Optional<Column> findColumn(Column other) {
        return table.findColumn(other.name()).filter(column -> Sql.sameName(column.name(), other.name()));
    }
}
