package dev.rowkeep.schema;

import static java.util.stream.Collectors.toSet;

import dev.rowkeep.sqlite.syntax.Token;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A primary key, a UNIQUE constraint or a unique index.
 *
 * @param index null for an INTEGER PRIMARY KEY, which is the table's own B-tree
 */
public record Key(Kind kind, List<Term> terms, @Nullable Index index, ConflictClause onConflict) {
    public enum Kind {
        PRIMARY,
        UNIQUE,
        PARTIAL,
        EXPRESSION
    }

    /** Whether plain column values identify a row of the whole table. */
    public boolean identifiesRows() {
        return kind == Kind.PRIMARY || kind == Kind.UNIQUE;
    }

    /** Whether it is made of just these columns, in any order, each under its own collation. */
    public boolean isOn(List<Column> columns) {
        return Set.copyOf(terms).equals(columns.stream().map(Term::of).collect(toSet()));
    }

    /** The terms that are plain columns. */
    public List<Column> columns() {
        return terms.stream().map(Term::column).filter(Objects::nonNull).toList();
    }

    public List<String> labels() {
        return terms.stream().map(Term::label).toList();
    }

    /** The condition of a partial key. */
    public Optional<String> findWhere() {
        return Optional.ofNullable(index).map(Index::where);
    }

    /** The columns that the key or its condition names, and those from which its generated columns are made. */
    public Set<Column> mentions(Table table) {
        Set<Column> columns = new LinkedHashSet<>();
        terms.forEach(term -> addMentions(table, term.sql(), columns));
        findWhere().ifPresent(where -> addMentions(table, where, columns));
        return columns;
    }

    /** The columns that can be written to change the key's value. */
    public List<Column> inputs(Table table) {
        return mentions(table).stream().filter(column -> !column.isGenerated()).toList();
    }

    /** Like {@link #mentions}, for any expression. */
    public static Set<Column> columnsIn(Table table, String expression) {
        Set<Column> columns = new LinkedHashSet<>();
        addMentions(table, expression, columns);
        return columns;
    }

    private static void addMentions(Table table, String expression, Set<Column> columns) {
        Token.stream(expression)
                .filter(token -> token.type() != Token.Type.STRING)
                .flatMap(token -> table.findColumn(token.unquoted()).stream())
                .forEach(column -> {
                    if (columns.add(column) && column.generatedSql() != null) {
                        addMentions(table, column.generatedSql(), columns);
                    }
                });
    }
}
