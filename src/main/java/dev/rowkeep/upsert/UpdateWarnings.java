package dev.rowkeep.upsert;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Tally;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.WrittenTable;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Warns of updates that look like accidents. It judges by the outcomes, so it sees the rows of every path. */
final class UpdateWarnings {
    /** How many rows had a value in a unique key and got another, while some other key matched them. */
    private static final class ChangedKey {
        private final List<Column> columns;
        private long rows;
        private String example = "";

        ChangedKey(List<Column> columns) {
            this.columns = columns;
        }
    }

    private final Notices notices;
    private final BitSet keyColumns;
    private final List<ChangedKey> keys;
    private final Set<Column> lostZeros = new HashSet<>();

    UpdateWarnings(WrittenTable target, Notices notices) {
        this.notices = notices;
        keyColumns = target.keyPositions();
        keys = target.table().keys().stream()
                .map(Key::columns)
                .distinct()
                .map(ChangedKey::new)
                .toList();
    }

    void check(Row row, Outcome.Updated updated) {
        boolean changesKey = false;
        for (Change change : updated.changes()) {
            changesKey |= keyColumns.get(change.column().position());
            if (losesOnlyZeros(change) && lostZeros.add(change.column())) {
                notices.warn(
                        Warning.LEADING_ZEROS,
                        describe(row, change)
                                + ", and only loses its leading zeros, as in a spreadsheet. To leave the column as stored, add "
                                + ShellCommand.option(
                                        "--keep", List.of(change.column().name())));
            }
        }
        if (changesKey) {
            keys.forEach(key -> count(key, row, updated));
        }
    }

    /** Ids from another source find rows that are other things, and only their unique values show that. */
    void finish(Tally tally) {
        long matched = tally.count(Outcome.Kind.UPDATED) + tally.count(Outcome.Kind.UNCHANGED);
        for (ChangedKey key : keys) {
            if (key.rows >= 2 && key.rows * 2 > matched) {
                List<String> names = Column.names(key.columns);
                notices.warn(
                        Warning.UNIQUE_VALUES_CHANGED,
                        "the input changes the unique " + String.join(", ", names) + " in " + Counts.number(key.rows)
                                + " of the " + Counts.plural(matched, "row") + " that it matches (" + key.example
                                + "). If its ids are from another source, match by "
                                + ShellCommand.option("--key", names));
            }
        }
    }

    private static void count(ChangedKey key, Row row, Outcome.Updated updated) {
        for (Change change : updated.changes()) {
            if (key.columns.contains(change.column())
                    && !updated.row().key().has(change.column())
                    && !Cells.isBlank(Cell.of(change.from()))) {
                if (key.rows++ == 0) {
                    key.example = describe(row, change);
                }
                return;
            }
        }
    }

    private static boolean losesOnlyZeros(Change change) {
        if (!(change.from() instanceof Value.Text from) || !from.value().startsWith("0")) {
            return false;
        }
        String bare = Numerals.withoutLeadingZeros(from.value());
        return !bare.equals(from.value())
                && bare.equals(
                        change.to() instanceof Value.Text to
                                ? to.value()
                                : change.to().literal());
    }

    private static String describe(Row row, Change change) {
        return row.describePlace() + ": " + change.describe();
    }
}
