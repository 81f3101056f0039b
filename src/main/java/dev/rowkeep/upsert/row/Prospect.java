package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Row;
import dev.rowkeep.upsert.lookup.Snapshot;
import dev.rowkeep.upsert.outcome.Tuple;
import org.jspecify.annotations.Nullable;

/**
 * An input row, with whatever could be found out about it ahead of its turn.
 *
 * @param values what to insert, if the row seems new and needs no closer look
 */
public record Prospect(
        Row row, Snapshot.@Nullable Guess guess, @Nullable Tuple values) {
    /** The key that the guess is about. */
    Tuple key() {
        return Cells.values(row, requireNonNull(guess).lookup().columns());
    }
}
