package dev.rowkeep.diff;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table.
 *
 * @param sql its qualified name on the connection that compares
 * @param copyRowid SQL for the rowid if the rows were copied to a temporary table, which has no keys; else null
 */
public record Side(Table table, String sql, @Nullable String copyRowid) {
    /** What finds a stored row again: the rowid, or else the primary key. */
    List<Term> address() {
        return Optional.ofNullable(copyRowid)
                .or(table::findRowidSql)
                .map(rowid -> List.of(new Term(null, rowid, "BINARY")))
                .or(() -> table.findPrimaryKey().map(Key::terms))
                .orElseThrow(() -> Failure.usage(
                        table.name() + " has no primary key, and its columns hide every name of the rowid",
                        "Name the other tables to compare only those."));
    }

    /** The address of the aliased row, as a list for SELECT or ORDER BY. */
    String addressOf(String alias) {
        return address().stream().map(term -> alias + "." + term.sql()).collect(joining(", "));
    }

    /** Names for the columns of a temporary table that holds addresses. The # keeps them apart from users' names. */
    List<String> addressColumns(String prefix) {
        return IntStream.range(0, address().size())
                .mapToObj(i -> Sql.quote(prefix + "#" + i))
                .toList();
    }

    /** The condition that the aliased row is the one whose address the other alias holds in its address columns. */
    String isAt(String alias, String holder, String prefix) {
        List<String> addressColumns = addressColumns(prefix);
        return Term.matchAll(alias, address(), i -> holder + "." + addressColumns.get(i));
    }

    /** The condition that an outer join found no row for the alias. */
    String isAbsent(String alias) {
        return alias + "." + address().get(0).sql() + " IS NULL";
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
