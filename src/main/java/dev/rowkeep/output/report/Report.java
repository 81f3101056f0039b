package dev.rowkeep.output.report;

import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Summary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Collects outcomes in constant memory, and prints them once it is known which were committed. */
public final class Report implements AutoCloseable {
    private static final byte[] SAME = {};

    private final Hints hints;
    private final FooterHint footer = new FooterHint();
    private final ReportLayout layout;
    private final Listing listing;
    private final ReportBuffer entries = new ReportBuffer();
    private List<RejectsFile.Saved> rejectsFiles = List.of();
    private boolean hasRejectedRows;
    private long reported;

    /** Under {@code --quiet}, text shows only the conflicts. */
    public Report(Console console, Format format, Listing listing, Hints hints) {
        boolean onlyProblems = format == Format.TEXT && console.isQuiet() && listing != Listing.NONE;

        this.hints = hints;
        this.listing = onlyProblems ? Listing.CONFLICTS : listing;
        this.layout = format == Format.TEXT ? new TextLayout(console, hints) : new JsonLayout(console, format);
    }

    /**
     * Positions follow the input's order, in whatever order the outcomes arrive. The origin is asked for only if the row
     * is listed.
     */
    public void add(long position, Outcome outcome, Supplier<Origin> findOrigin) {
        long sequence = reported++;
        if (!listing.includes(outcome.kind())) {
            return;
        }
        Origin origin = findOrigin.get();
        byte[] afterRollback = outcome instanceof Outcome.Conflict conflict && conflict.namesNewRow()
                ? layout.render(conflict.withoutNewRowids(), origin)
                : SAME;
        try {
            entries.add(new ReportBuffer.Entry(
                    position,
                    sequence,
                    outcome instanceof Outcome.Conflict,
                    layout.render(outcome, origin),
                    afterRollback));
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    FooterHint footer() {
        return footer;
    }

    void noteRejectedRow() {
        hasRejectedRows = true;
    }

    void setRejectsFiles(List<RejectsFile.Saved> files) {
        rejectsFiles = files;
    }

    public void print(Summary summary) {
        print(summary, json -> {});
    }

    /** Lets a command add fields of its own to the summary in JSON. */
    public void print(Summary summary, Consumer<JsonWriter> moreFields) {
        List<String> advice = new ArrayList<>();
        hints.skipLast().ifPresent(skipped -> advice.addAll(footer.advise(summary, skipped)));
        rejectsFiles.forEach(file -> advice.addAll(file.cautions()));
        ReportLayout.Totals totals =
                new ReportLayout.Totals(summary, rejectsFiles, hasRejectedRows, advice, moreFields);
        layout.begin(totals);
        try {
            entries.replay(entry -> {
                boolean isCommitted = entry.sequence() < summary.keptOutcomes();
                if (isCommitted || entry.isConflict()) {
                    layout.print(
                            isCommitted || entry.afterRollback().length == 0 ? entry.text() : entry.afterRollback(),
                            entry.isConflict());
                }
            });
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
        layout.end(totals);
    }

    @Override
    public void close() {
        try {
            entries.close();
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }
}
