package dev.rowkeep.schema;

import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One part of an index or key.
 *
 * @param column null for an expression
 * @param sql the quoted column name, or the expression
 */
public record Term(@Nullable Column column, String sql, String collation) {
    private static final Set<String> BUILT_IN_COLLATIONS = Set.of("binary", "nocase", "rtrim");

    /** The column under its own collation. */
    public static Term of(Column column) {
        return new Term(column, column.quoted(), column.collation());
    }

    /** SQL that compares each term of the aliased row with a value, as an index on the terms does. */
    public static String matchAll(String alias, List<Term> terms, IntFunction<String> value) {
        return Sql.join(terms.size(), i -> terms.get(i).matches(alias, value.apply(i)), " AND ");
    }

    private String matches(String alias, String value) {
        return alias + "." + sql + " COLLATE " + Sql.quote(collation) + " = " + value;
    }

    /** The column's name or the expression, for people. */
    public String label() {
        return column == null ? sql : column.name();
    }

    /** The term as SQL that compares as the index does. */
    public String collated() {
        return "(" + sql + ") COLLATE " + Sql.quote(collation);
    }

    /** The term as SQL, with a COLLATE clause only where its column has another collation. */
    public String collatedIfNeeded() {
        return column == null || equals(of(column)) ? sql : sql + " COLLATE " + Sql.quote(collation);
    }

    /** An index under any other collation may have been built in another order, and a search of it would miss rows. */
    public boolean hasBuiltInCollation() {
        return BUILT_IN_COLLATIONS.contains(Sql.fold(collation));
    }

    /** SQLite knows a collation by its name in any letter case. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Term term && sql.equals(term.sql) && Sql.sameName(collation, term.collation);
    }

    @Override
    public int hashCode() {
        return sql.hashCode();
    }
}
