package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RTreeValues;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.WrittenTable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stored row keeps its primary key, and a new row needs one. */
final class PrimaryKeyRule {
    private final WrittenTable target;
    private final Notices notices;
    private final boolean emptyIsKey;

    /** The table as the schema has it. Under {@code --key rowid}, the target's has the rowid as its primary key. */
    private final Table declared;

    private final List<Term> terms;
    private final BitSet positions = new BitSet();
    private boolean warned;

    PrimaryKeyRule(WrittenTable target, RowPolicy policy, Notices notices) {
        this.target = target;
        this.notices = notices;
        emptyIsKey = policy.exactValues();
        Table table = target.table();
        declared = policy.exactValues() ? table : target.schema().table(table.name());
        // An R-Tree declares no key, but its first column is its rowid.
        terms = Stream.concat(
                        Stream.of(table, declared)
                                .flatMap(each -> each.findPrimaryKey().stream())
                                .flatMap(key -> key.terms().stream()),
                        RTreeValues.of(table)
                                .map(tree -> Term.of(table.columns().get(0)))
                                .stream())
                .distinct()
                .toList();
        terms.forEach(term -> positions.set(requireNonNull(term.column()).position()));
    }

    boolean covers(Column column) {
        return positions.get(column.position());
    }

    /** Whether an insert leaves the cell out, so that the column gets the next rowid or its default. */
    boolean leavesToTable(Column column, Cell cell) {
        return covers(column) && (cell.value().isNull() || (isBlank(cell) && column.defaultSql() != null));
    }

    /** Call this for a cell of the primary key that differs from the stored value. */
    void requireSameKey(Row row, Column column, Cell cell, Value stored) throws RowConflict {
        if (isBlank(cell)) {
            return;
        }
        Term term = terms.stream()
                .filter(part -> column.equals(part.column()))
                .findFirst()
                .orElseThrow();
        String given = Tuple.describe(List.of(column.name()), List.of(cell.value()));
        String kept = Tuple.describe(List.of(column.name()), List.of(stored));
        if (target.compare(cell.value(), stored, term.collation()) != 0) {
            throw new RowConflict(
                    Reason.KEY_CHANGE,
                    "the row gives " + given + ", but the stored row that it matches has another primary key",
                    "rowkeep never changes a primary key. To leave it as stored, add "
                            + ShellCommand.option("--keep", List.of(column.name())));
        }
        if (!warned) {
            warned = true;
            notices.warn(
                    Warning.KEY_SPELLING_KEPT,
                    row.describePlace() + ": " + given + " matches the stored " + kept
                            + ". A primary key keeps its stored spelling, here and in later rows");
        }
    }

    /** Under {@code --key rowid} a row may give its rowid twice, also as the INTEGER PRIMARY KEY, and SQLite would take the last. */
    Tuple withOneRowid(Tuple values) throws RowConflict {
        if (terms.size() == 2 && declared.rowid() == Table.Rowid.ALIAS) {
            List<Value> rowids = terms.stream()
                    .flatMap(term -> values.find(requireNonNull(term.column())).stream())
                    .distinct()
                    .toList();
            if (rowids.size() > 1) {
                throw new RowConflict(
                        Reason.KEY_CLASH,
                        Tuple.describe(terms.stream().map(Term::label).toList(), rowids)
                                + " differ, but both are the rowid",
                        "Give the same number in both, or leave one out.");
            }
        }
        return values;
    }

    private boolean isBlank(@Nullable Cell cell) {
        return emptyIsKey ? cell == null || cell.value().isNull() : Cells.isBlank(cell);
    }

    /** Most primary keys accept NULL, and such a row could never be found by it. See https://sqlite.org/quirks.html. */
    void requireKeyForInsert(Row row) throws RowConflict {
        if (declared.rowid() == Table.Rowid.ALIAS || !target.isOrdinaryTable()) {
            return;
        }
        for (Term term : terms) {
            Column column = requireNonNull(term.column());
            if (column.position() < declared.columns().size()
                    && isBlank(row.cell(column))
                    && column.defaultSql() == null) {
                throw new RowConflict(
                        Reason.MISSING_KEY,
                        "a new row needs a value for " + column.name() + ", which is in the primary key",
                        "Fill it in, or insert such rows as they are with --append.");
            }
        }
    }
}
