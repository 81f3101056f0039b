package dev.rowkeep.schema;

import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table or view.
 *
 * @param position its index in {@link Table#columns()}
 * @param onNull the conflict clause of its NOT NULL constraint
 * @param defaultSql an expression that gives its default
 * @param generatedSql the expression of a generated column
 * @param hidden whether SELECT * leaves it out, as it does the language of an FTS4 table
 */
public record Column(
        int position,
        String name,
        String declaredType,
        Affinity affinity,
        String collation,
        boolean notNull,
        ConflictClause onNull,
        @Nullable String defaultSql,
        @Nullable String generatedSql,
        boolean hidden) {
    /** A column with no constraint and no default. */
    public static Column plain(int position, String name, Affinity affinity) {
        return new Column(
                position,
                name,
                affinity == Affinity.NONE ? "" : affinity.declaration(),
                affinity,
                "BINARY",
                false,
                ConflictClause.ABORT,
                null,
                null,
                false);
    }

    public static List<String> names(List<Column> columns) {
        return columns.stream().map(Column::name).toList();
    }

    /** The quoted names, separated by commas. */
    public static String quoteAll(List<Column> columns) {
        return Sql.quoteAll(names(columns));
    }

    public boolean isGenerated() {
        return generatedSql != null;
    }

    /** The name, quoted for SQL. */
    public String quoted() {
        return Sql.quote(name);
    }

    /** Columns are compared within one table. A record's own equals would take long to link at start-up. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Column column && position == column.position && name.equals(column.name);
    }

    @Override
    public int hashCode() {
        return position;
    }
}
