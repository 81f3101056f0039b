package dev.rowkeep.schema;

import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The terms that tell one stored row from all others, and the SQL that notes them and finds the row again. */
public record Address(List<Term> terms) {
    /** The rowid, or else the primary key of a WITHOUT ROWID table. */
    public static Optional<Address> find(Table table) {
        return table.rowid() == Table.Rowid.NONE
                ? table.findPrimaryKey().map(key -> new Address(key.terms()))
                : table.findRowidSql()
                        .map(rowid -> ofRowid(table.findRowidAlias().orElse(null), rowid));
    }

    public static Address ofRowid(@Nullable Column alias, String sql) {
        return new Address(List.of(new Term(alias, sql, "BINARY")));
    }

    public int size() {
        return terms.size();
    }

    public boolean isEmpty() {
        return terms.isEmpty();
    }

    /** The address of the aliased row, as a list for SELECT or ORDER BY. */
    public String of(String alias) {
        return Sql.join(size(), i -> alias + "." + terms.get(i).sql(), ", ");
    }

    /** The columns in which a temporary table notes such addresses. For the prefix a, they are a0, a1 and so on. */
    public String columns(String prefix) {
        return Sql.join(size(), i -> Sql.quote(prefix + i), ", ");
    }

    /** The condition that the aliased row is the one whose address the holder has in its {@link #columns}. */
    public String matches(String alias, String holder, String prefix) {
        return Term.matchAll(alias, terms, i -> holder + "." + Sql.quote(prefix + i));
    }

    /** The condition that an outer join found no row for the alias. */
    public String isAbsent(String alias) {
        return alias + "." + terms.get(0).sql() + " IS NULL";
    }
}
