package dev.rowkeep.output.report;

import dev.rowkeep.failure.Warning;
import dev.rowkeep.merge.MergeListener;
import dev.rowkeep.merge.MergedRow;
import dev.rowkeep.output.Console;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Passes the events of a merge on to the report, the undo file and the progress bar. */
public final class MergeOutput extends WriteOutput implements MergeListener {
    private final Console console;

    public MergeOutput(Console console, Report report, @Nullable UndoFile undo) {
        super(console, report, undo);
        this.console = console;
    }

    @Override
    public void outcome(long position, Outcome outcome, MergedRow row) {
        report.add(position, outcome, () -> origin(row));
    }

    @Override
    public void progress(long rows, long total) {
        progress.update(rows, (double) rows / total);
    }

    @Override
    public void beforeCommit(List<String> rebuiltIndexes) {
        if (undo != null) {
            rebuiltIndexes.forEach(index -> console.warn(
                    Warning.UNDO_INCOMPLETE,
                    "--undo does not cover the full-text index " + index + ". Rebuild it after taking the merge back"));
        }
        beforeCommit();
    }

    private static Origin origin(MergedRow row) {
        Map<String, Value> fields = new LinkedHashMap<>();
        fields.put("file", Value.of(row.source()));
        fields.put("source_rowid", row.sourceRowid());
        fields.put("source_id", row.sourceId());
        fields.put("id", row.id());
        String place = !row.sourceRowid().isNull()
                ? " rowid " + row.sourceRowid().literal()
                : row.sourceId().isNull() ? "" : " id " + row.sourceId().literal();
        return Origin.ofStoredRow(row.table(), row.source() + place, fields);
    }
}
