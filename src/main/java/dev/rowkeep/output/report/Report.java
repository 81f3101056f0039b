package dev.rowkeep.output.report;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.ProgressBar;
import dev.rowkeep.sqlite.file.ScratchFile;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Summary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Collects outcomes in constant memory, and prints them once it is known which were committed. Meanwhile it draws the
 * progress bar and saves the rejected rows.
 */
public final class Report implements Listener, AutoCloseable {
    private static final byte[] SAME = {};

    private final Console console;
    private final Hints hints;
    private final UnaryOperator<Origin> shownOrigin;
    private final FooterHint footer = new FooterHint();
    private final ReportLayout layout;
    private final Listing listing;
    private final ReportBuffer entries = new ReportBuffer();
    private final ProgressBar progress;
    private @Nullable Function<RowSource, RejectsFile> openRejects;
    private @Nullable RejectsFile rejects;
    private List<RejectsFile.Saved> rejectsFiles = List.of();
    private boolean hasRejectedRows;
    private long reported;

    public Report(Console console, Format format, Listing listing, Hints hints) {
        this(
                console,
                format == Format.TEXT ? new TextLayout(console, hints) : new JsonLayout(console, format),
                listing,
                hints,
                UnaryOperator.identity());
    }

    /** Under {@code --quiet}, text shows only the conflicts. */
    Report(Console console, ReportLayout layout, Listing listing, Hints hints, UnaryOperator<Origin> shownOrigin) {
        boolean onlyProblems = layout instanceof TextLayout && console.isQuiet() && listing != Listing.NONE;
        this.console = console;
        this.hints = hints;
        this.layout = layout;
        this.shownOrigin = shownOrigin;
        this.progress = new ProgressBar(console, rows -> Counts.plural(rows, "row"));
        this.listing = onlyProblems ? Listing.CONFLICTS : listing;
    }

    /** Has the rejected rows saved in the file that the function opens, if there is one. */
    public void saveRejects(@Nullable Function<RowSource, RejectsFile> open) {
        openRejects = open;
    }

    @Override
    public boolean wantsOriginals() {
        return openRejects != null;
    }

    @Override
    public void start(RowSource source) {
        rejects = openRejects == null ? null : openRejects.apply(source);
    }

    @Override
    public void outcome(long position, Outcome outcome, Origin origin) {
        if (hints.skipLast().isPresent()) {
            footer.see(origin.file(), outcome);
        }
        long sequence = reported++;
        if (!listing.includes(outcome.kind())) {
            return;
        }

        Origin shown = shownOrigin.apply(origin);
        byte[] afterRollback = outcome instanceof Outcome.Conflict conflict && conflict.namesNewRow()
                ? layout.render(conflict.withoutNewRowids(), shown)
                : SAME;
        try {
            entries.add(new ReportBuffer.Entry(
                    position,
                    sequence,
                    outcome instanceof Outcome.Conflict,
                    layout.render(outcome, shown),
                    afterRollback));
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    @Override
    public void rejected(Row row) {
        hasRejectedRows = true;
        if (rejects != null) {
            rejects.add(row);
        }
    }

    @Override
    public void progress(long rows, double fractionDone) {
        progress.update(rows, fractionDone);
    }

    @Override
    public void publishRejects() {
        if (rejects != null) {
            rejectsFiles = rejects.publish();
        }
    }

    public void print(Summary summary) {
        print(summary, json -> {});
    }

    /** Lets a command add fields of its own to the summary in JSON. */
    public void print(Summary summary, Consumer<JsonWriter> moreFields) {
        progress.close();
        ReportLayout.Totals totals = totals(summary, console.warnings().list(), moreFields);
        layout.begin(totals);
        printRows(summary);
        layout.end(totals);
    }

    ReportLayout.Totals totals(Summary summary, List<Warnings.Entry> warnings, Consumer<JsonWriter> moreFields) {
        List<String> advice = new ArrayList<>();
        hints.skipLast().ifPresent(skipped -> advice.addAll(footer.advise(summary, skipped)));
        rejectsFiles.forEach(file -> advice.addAll(file.cautions()));
        return new ReportLayout.Totals(summary, rejectsFiles, hasRejectedRows, advice, warnings, moreFields);
    }

    void printRows(Summary summary) {
        ScratchFile.run(() -> {
            entries.replay(entry -> {
                boolean isCommitted = entry.sequence() < summary.keptOutcomes();
                if (isCommitted || entry.isConflict()) {
                    layout.print(
                            isCommitted || entry.afterRollback().length == 0 ? entry.text() : entry.afterRollback(),
                            entry.isConflict());
                }
            });
        });
    }

    @Override
    public void close() {
        progress.close();
        if (rejects != null) {
            rejects.close();
        }
        ScratchFile.run(entries::close);
    }
}
