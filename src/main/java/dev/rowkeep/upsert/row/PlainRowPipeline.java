package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.write.model.Outcome;
import org.jspecify.annotations.Nullable;

/** Reads a row, upserts it, and reads the next. The fast paths are tested against this. */
public record PlainRowPipeline(RowSource source, RowUpserter handler) implements RowPipeline {
    @Override
    public @Nullable Row next() {
        return source.next();
    }

    @Override
    public Outcome upsert(Row row) {
        return handler.upsert(row);
    }

    @Override
    public void noteConflict(Row row) {
        handler.noteConflict(row);
    }
}
