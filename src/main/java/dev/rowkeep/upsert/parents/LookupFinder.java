package dev.rowkeep.upsert.parents;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.row.KeyNormalizer;
import dev.rowkeep.upsert.row.NamedRows;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds, and if asked inserts, the parent rows that the cells of one column name. */
final class LookupFinder {
    private final Lookup lookup;
    private final Column column;
    private final WrittenTable parents;
    private final KeyFinder finder;
    private final ForeignKey reference;
    private final @Nullable RowWriter writer;

    private final boolean isOwnTable;
    private final @Nullable NamedRows named;
    private final @Nullable KeyNormalizer normalizer;

    LookupFinder(
            WrittenTable child, @Nullable NamedRows named, Lookup lookup, boolean createsParents, boolean normalizes) {
        this.named = named;
        this.lookup = lookup;
        Table parent = lookup.parent();
        column = child.table().column(lookup.column());
        // A parent in the child's own table must not take a rowid that is reserved for a waiting row.
        isOwnTable = Sql.sameName(parent.name(), child.table().name());
        parents =
                isOwnTable ? child : new WrittenTable(child.database(), child.schema(), parent, List.of(lookup.key()));
        finder = KeyFinder.byColumns(parents, List.of(lookup.key()));
        normalizer = normalizes ? new KeyNormalizer(parents, List.of(finder)) : null;
        reference = new ForeignKey(
                0,
                child.table().name(),
                List.of(column.name()),
                parent.name(),
                List.of(lookup.key().name()),
                /* namesParentColumns= */ true,
                ForeignKey.Action.NO_ACTION,
                ForeignKey.Action.NO_ACTION,
                false);
        writer = createsParents ? RowWriter.of(parents, RowWriter.ForeignKeys.CHECK_EACH_ROW) : null;
        // These searches may run under a savepoint: that of a row with a new parent, or the trial of rows that wait.
        if (createsParents
                || isOwnTable
                || child.table().foreignKeys().stream()
                        .anyMatch(key -> key.refersTo(child.table().name()))) {
            finder.buildIndexNow();
        }
    }

    Column column() {
        return column;
    }

    boolean isOwnTable() {
        return isOwnTable;
    }

    void afterExternalWrite() {
        finder.afterExternalWrite();
        if (normalizer != null) {
            normalizer.afterExternalWrite();
        }
    }

    KeyFinder finder() {
        return finder;
    }

    /** The cell that refers to the parent with this name. Empty if there is no such parent. */
    Optional<Cell> find(Cell name) throws RowConflict {
        if (Cells.isBlank(name)) {
            return Optional.of(Cell.of(Value.NULL));
        }
        List<StoredRow> found = finder.findInAnySpelling(asParentRow(name), List.of(lookup.key(), lookup.referenced()));
        if (found.size() > 1) {
            throw new RowConflict(
                    Reason.AMBIGUOUS,
                    column.name() + ": " + (found.size() == KeyFinder.MOST_MATCHES ? "at least " : "") + found.size()
                            + " rows of " + lookup.parent().name() + " have " + describe(name),
                    "Look the parent up by a column that tells them apart, or remove the duplicates.");
        }
        if (found.isEmpty()) {
            Cells.requireType(column, name);
            return Optional.empty();
        }
        return Optional.of(referTo(found.get(0), name));
    }

    /** Inserts a parent with nothing but this name, and returns the cell that refers to it. */
    Cell create(Cell name) throws RowConflict {
        RowAddress address;
        try {
            address = RowUpsert.underSavepoint(
                    requireNonNull(writer).insert(Cells.values(asParentRow(name), List.of(lookup.key()))));
        } catch (RowConflict conflict) {
            throw new RowConflict(
                    conflict.problem().reason(),
                    "--create-parents cannot add " + describe(name) + " to "
                            + lookup.parent().name() + ": " + conflict.problem().message(),
                    "Add that row to " + lookup.parent().name() + " first.");
        }
        finder.afterInsert(address);
        return referTo(parents.read(address, List.of(lookup.referenced())).get(0), name);
    }

    Problem missing(Cell name) {
        return Problem.missingParent(reference, List.of(name.value()))
                .withAdvice(
                        writer == null
                                ? "Correct the value, or add such rows to "
                                        + lookup.parent().name() + " with --create-parents."
                                : "Rows that name each other, or themselves, as parents cannot be looked up. Give them ids instead.");
    }

    private Row asParentRow(Cell name) {
        @Nullable Cell[] cells = new Cell[parents.table().columns().size()];
        cells[lookup.key().position()] = name;
        Row row = new Row(null, Outcome.NO_LINE, cells, null, "");
        return normalizer == null ? row : normalizer.normalize(row);
    }

    private Cell referTo(StoredRow parent, Cell name) throws RowConflict {
        if (named != null) {
            named.add(parent.address());
        }
        Value key = parent.value(lookup.referenced());
        if (key.isNull()) {
            throw new RowConflict(
                    Reason.FOREIGN_KEY,
                    "the row of " + lookup.parent().name() + " with " + describe(name) + " has no "
                            + lookup.referenced().name() + " to refer to",
                    "Give that row one first.");
        }
        return Cell.of(column.affinity().apply(key));
    }

    private String describe(Cell name) {
        return Tuple.describe(List.of(lookup.key().name()), List.of(name.value()));
    }
}
