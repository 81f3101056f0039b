package dev.rowkeep.diff;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table that both databases have. Its rows are read as lists of {@link #fields()}, whichever side they are from. */
public final class TablePair {
    private final Side before;
    private final Side after;
    private final @Nullable Column rowid;
    private final List<Column> fields;
    private final List<Column> ignored;
    private final List<Column> shared;
    private final List<Column> compared;

    TablePair(Side before, Side after, List<String> ignoredNames) {
        this.before = before;
        this.after = after;
        Table table = before.table();
        this.rowid = table.findImplicitRowid().orElse(null);
        this.fields = Stream.concat(table.columns().stream(), Stream.ofNullable(rowid))
                .toList();
        this.ignored = ignoredNames.stream()
                .flatMap(name -> table.findColumnOrRowid(name).stream())
                .toList();
        this.shared = table.writableColumns().stream()
                .filter(column -> after.findColumn(column).isPresent())
                .toList();
        this.compared = shared.stream().filter(column -> !ignores(column)).toList();
    }

    public Side before() {
        return before;
    }

    public Side after() {
        return after;
    }

    public String name() {
        return before.table().name();
    }

    /** The columns in OLD, and then the rowid unless one of them is it. */
    List<Column> fields() {
        return fields;
    }

    /** The columns that both sides have and that can be written. */
    public List<Column> shared() {
        return shared;
    }

    /** The {@link #shared()} columns that {@code --ignore} does not name. */
    public List<Column> compared() {
        return compared;
    }

    public boolean ignores(Column column) {
        return ignored.contains(column);
    }

    /** SQL for a field in one side's table; empty if that side lacks it. */
    Optional<String> findSql(Side side, Column field) {
        return field.equals(rowid)
                ? side.table().findRowidSql()
                : side.findColumn(field).map(Column::quoted);
    }

    /** The columns that the user chose, or else OLD's primary key, the rowid, or NEW's primary key. */
    List<Term> key(List<Column> chosen) {
        if (!chosen.isEmpty()) {
            return before.table().identifyingKeys().stream()
                    .filter(key -> Set.copyOf(key.columns()).equals(Set.copyOf(chosen)))
                    .findFirst()
                    .map(Key::terms)
                    .orElseGet(() -> chosen.stream().map(Term::of).toList());
        }
        return Stream.of(findPrimaryKey(before), findRowidKey(), findPrimaryKey(after))
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        "the two versions of " + name() + " have no key in common",
                        "Name the table, and the columns to compare by with --key."));
    }

    /** SQL that is true if the rows aliased o and n differ in one of the columns, be it only in storage class. */
    String differ(List<Column> columns) {
        // SQLite limits the depth of a chain of ORs, but not the length of a CASE.
        StringBuilder sql = new StringBuilder("CASE WHEN 0 THEN 0");
        for (Column column : columns) {
            sql.append(" WHEN o.%1$s IS NOT n.%1$s COLLATE BINARY THEN 1".formatted(column.quoted()));
            if (column.affinity() == Affinity.NONE || !hasSameAffinity(column)) {
                sql.append(" WHEN typeof(o.%1$s) <> typeof(n.%1$s) THEN 1".formatted(column.quoted()));
            }
        }
        return sql.append(" ELSE 0 END").toString();
    }

    boolean hasSameAffinity(Column column) {
        return after.findColumn(column)
                .filter(other -> other.affinity() == column.affinity())
                .isPresent();
    }

    /** Whether the key is OLD's rowid under any name, so that both tables can be read front to back. */
    boolean followsRowid(List<Term> key) {
        return isRowid(key)
                || before.table().findRowidAlias().map(Term::of).map(List::of).equals(Optional.of(key));
    }

    boolean isRowid(List<Term> key) {
        return rowid != null && key.equals(List.of(Term.of(rowid)));
    }

    private Optional<List<Term>> findRowidKey() {
        return Optional.ofNullable(rowid)
                .filter(field -> findSql(after, field).isPresent())
                .map(field -> List.of(Term.of(field)));
    }

    /** One side's primary key in terms of OLD's columns, if both sides have them all. */
    private Optional<List<Term>> findPrimaryKey(Side side) {
        List<Term> terms = new ArrayList<>();
        for (Term term : side.table().findPrimaryKey().map(Key::terms).orElse(List.of())) {
            Optional<Column> column =
                    after.findColumn(requireNonNull(term.column())).flatMap(before::findColumn);
            if (column.isEmpty()) {
                return Optional.empty();
            }
            terms.add(new Term(column.get(), column.get().quoted(), term.collation()));
        }
        return terms.isEmpty() ? Optional.empty() : Optional.of(terms);
    }
}
