package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Row;
import dev.rowkeep.write.model.Outcome;

/** Takes one input row at a time to its outcome. */
public interface RowUpserter {
    /** A row that ends as a conflict leaves no trace, and may be tried again. */
    Outcome upsert(Row row);

    /** Call this once a conflict is final, since {@code --duplicates} still counts that row's key. */
    void noteConflict(Row row);
}
