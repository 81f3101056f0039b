package dev.rowkeep.output.report;

import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.output.Console;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Passes the events of a run on to the report, the files of rejects and of undo operations, and the progress bar. */
public final class RunOutput extends WriteOutput implements Listener {
    private final @Nullable Function<RowSource, RejectsFile> openRejects;
    private @Nullable RowSource source;
    private @Nullable RejectsFile rejects;

    public RunOutput(
            Console console,
            Report report,
            @Nullable Function<RowSource, RejectsFile> openRejects,
            @Nullable UndoFile undo) {
        super(console, report, undo);
        this.openRejects = openRejects;
    }

    @Override
    public boolean wantsOriginals() {
        return openRejects != null;
    }

    @Override
    public void start(RowSource rows) {
        source = rows;
        rejects = openRejects == null ? null : openRejects.apply(rows);
    }

    @Override
    public void outcome(long position, @Nullable String file, Outcome outcome) {
        report.footer().see(file, outcome);
        report.add(position, outcome, () -> Origin.ofLine("", file));
    }

    @Override
    public void outcomeIn(String table, long position, Outcome outcome) {
        report.add(position, outcome, () -> Origin.ofLine(table, null));
    }

    @Override
    public void rejected(Row row) {
        report.noteRejectedRow();
        if (rejects != null) {
            rejects.add(row);
        }
    }

    @Override
    public void progress(long rows) {
        progress.update(rows, source == null ? 0 : source.fractionRead());
    }

    @Override
    public void progress(long rows, double fractionRead) {
        progress.update(rows, fractionRead);
    }

    @Override
    public void publishRejects() {
        if (rejects != null) {
            report.setRejectsFiles(rejects.publish());
        }
    }

    @Override
    public void close() {
        super.close();
        if (rejects != null) {
            rejects.close();
        }
    }
}
