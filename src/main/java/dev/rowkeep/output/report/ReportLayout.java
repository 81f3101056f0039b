package dev.rowkeep.output.report;

import dev.rowkeep.failure.Warnings;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Summary;
import java.util.List;
import java.util.function.Consumer;

/** How a report looks in one format. */
interface ReportLayout {
    /**
     * What a report says of the run as a whole.
     *
     * @param rejectsFiles the files to which conflicting rows were written
     * @param hasRejectedRows whether any conflict is that of an input row, and so could be saved
     * @param advice sentences on the conflicts as a whole
     * @param moreFields adds a command's own fields to the summary in JSON
     */
    record Totals(
            Summary summary,
            List<RejectsFile.Saved> rejectsFiles,
            boolean hasRejectedRows,
            List<String> advice,
            List<Warnings.Entry> warnings,
            Consumer<JsonWriter> moreFields) {}

    /** Renders an outcome when it arrives. After a rollback it may never be printed. */
    byte[] render(Outcome outcome, Origin origin);

    void begin(Totals totals);

    void print(byte[] entry, boolean isConflict);

    void end(Totals totals);
}
