package dev.rowkeep.output.report;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.ProgressBar;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import org.jspecify.annotations.Nullable;

/** The output that upserts and merges share: the report, the undo file and the progress bar. */
abstract class WriteOutput implements AutoCloseable {
    final Report report;
    final @Nullable UndoFile undo;
    final ProgressBar progress;

    WriteOutput(Console console, Report report, @Nullable UndoFile undo) {
        this.report = report;
        this.undo = undo;
        progress = new ProgressBar(console, rows -> Counts.plural(rows, "row"));
    }

    public void beforeWriting(Schema schema, Table table) {
        if (undo != null) {
            undo.beforeWriting(schema, table);
        }
    }

    public void beforeCommit() {
        if (undo != null) {
            undo.beforeCommit();
        }
    }

    public void afterCommit() {
        if (undo != null) {
            undo.afterCommit();
        }
    }

    /** Also closes the undo file. */
    @Override
    public void close() {
        progress.close();
        if (undo != null) {
            undo.close();
        }
    }
}
