package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.Moments;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Compares versions for {@code --if-newer}. SQLite's own order would not do: as text, '10' is below '9'. */
record IfNewerRule(WrittenTable target, Column column) {
    boolean isNewer(Row row, StoredRow stored) throws RowConflict {
        Value old = stored.value(column);
        Cell cell = row.cell(column);
        if (old.isNull() || old.equals(Value.of(""))) {
            return true;
        }
        if (cell == null || cell.value().isNull() || cell.equalsStored(old)) {
            return false;
        }
        Cells.requireType(column, cell);
        Value given = cell.alternatives().stream()
                .filter(other -> other.isNumber() && old.isNumber())
                .findFirst()
                .orElse(cell.value());
        if (given instanceof Value.Text first && old instanceof Value.Text second) {
            Set<Boolean> verdicts = compareAsDates(first.value(), second.value());
            if (verdicts.size() > 1) {
                throw incomparable(given, old);
            }
            if (!verdicts.isEmpty()) {
                return verdicts.contains(true);
            }
        }
        Value first = asWholeNumber(given, old);
        Value second = asWholeNumber(old, given);
        if (first.isNumber() != second.isNumber()) {
            throw incomparable(given, old);
        }
        return target.compare(first, second, column.collation()) > 0;
    }

    /** Whether the given date is later, once for each order of day and month under which both texts are dates. */
    private static Set<Boolean> compareAsDates(String given, String old) {
        Set<Boolean> verdicts = new HashSet<>();
        for (DateOrder order : DateOrder.values()) {
            Moments.find(given, order)
                    .flatMap(first -> Moments.find(old, order).map(first::isAfter))
                    .ifPresent(verdicts::add);
        }
        return verdicts;
    }

    /** Reads a text of digits as a number, if the other value is a number or such a text. */
    private static Value asWholeNumber(Value value, Value other) {
        return other.isNumber() || findWholeNumber(other).isPresent()
                ? findWholeNumber(value).orElse(value)
                : value;
    }

    private static Optional<Value> findWholeNumber(Value value) {
        return value instanceof Value.Text text && Numerals.isDecimal(text.value())
                ? Numerals.findInteger(text.value())
                : Optional.empty();
    }

    private RowConflict incomparable(Value given, Value old) {
        List<String> name = List.of(column.name());
        return new RowConflict(
                Reason.TYPE,
                "--if-newer cannot tell whether " + Tuple.describe(name, List.of(given)) + " is newer than the stored "
                        + Tuple.describe(name, List.of(old)),
                "Write both as numbers, or both as YYYY-MM-DD.");
    }
}
