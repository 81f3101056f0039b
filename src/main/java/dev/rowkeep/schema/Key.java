package dev.rowkeep.schema;

import static java.util.stream.Collectors.toSet;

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
}
