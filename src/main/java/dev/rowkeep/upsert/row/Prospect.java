package dev.rowkeep.upsert.row;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Row;
import dev.rowkeep.upsert.lookup.Snapshot;
import dev.rowkeep.upsert.outcome.Tuple;
import org.jspecify.annotations.Nullable;

/** An input row, with whatever could be found out about it ahead of its turn. */
public record Prospect(Row row, Snapshot.@Nullable Guess guess) {
    /** The key that the guess is about. */
    Tuple key() {
        return Cells.values(row, requireNonNull(guess).lookup().columns());
    }

    boolean seemsNew() {
        return guess != null && guess.stored() == null;
    }
}
