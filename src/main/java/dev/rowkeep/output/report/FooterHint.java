package dev.rowkeep.output.report;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Row;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Notices a file that ends in conflicts which look like a footer, such as "Page 1 of 1", and names the option for it. */
final class FooterHint {
    private static final int MOST_LINES = 20;
    private static final Set<Reason> REASONS = Set.of(Reason.TYPE, Reason.MISSING_KEY, Reason.NOT_NULL);

    private final Map<String, Long> linesByFile = new LinkedHashMap<>();
    private @Nullable String file;
    private long outcomes;
    private long lastLine;
    private boolean hasBody;
    private long trailingLines;

    void see(@Nullable String rowFile, Outcome outcome) {
        outcomes++;
        if (outcome.line() == Outcome.NO_LINE) {
            return;
        }
        if (!Objects.equals(file, rowFile)) {
            endFile();
            file = rowFile;
        }
        if (outcome.line() > lastLine) { // A row that waited for its parent comes late.
            lastLine = outcome.line();
            trailingLines = looksLikeFooter(outcome) ? trailingLines + 1 : 0;
            hasBody |= trailingLines == 0;
        }
    }

    /** A sentence for each file with a footer. The user may have left out some lines already. */
    List<String> advise(Summary summary, int skipped) {
        if (summary.tally().total() <= outcomes) { // Otherwise the run stopped before the end of the input.
            endFile();
        }
        return linesByFile.entrySet().stream()
                .map(footer -> (footer.getValue() == 1
                                ? "The last row of " + footer.getKey() + " looks"
                                : "The last " + footer.getValue() + " rows of " + footer.getKey() + " look")
                        + " like a footer. If so, use "
                        + ShellCommand.option("--skip-last", skipped + footer.getValue()) + ".")
                .toList();
    }

    private void endFile() {
        if (hasBody && trailingLines > 0 && trailingLines <= MOST_LINES) {
            linesByFile.put(requireNonNullElse(file, "the input"), trailingLines);
        }
        hasBody = false;
        trailingLines = 0;
        lastLine = 0;
    }

    /** A footer is short and unlike the rows, or it has some text and leaves most cells empty. Three cells are data. */
    private static boolean looksLikeFooter(Outcome outcome) {
        if (!(outcome instanceof Outcome.Conflict conflict)) {
            return false;
        }
        if (conflict.problem().reason() == Reason.MALFORMED) {
            return conflict.problem().message().endsWith(Row.UNLIKE_OTHER_ROWS);
        }
        List<Value> cells = conflict.values().values();
        List<Value> filled = cells.stream()
                .filter(cell -> !cell.isNull() && !cell.equals(Value.of("")))
                .toList();
        return REASONS.contains(conflict.problem().reason())
                && filled.size() * 2 <= cells.size()
                && (filled.size() < 3 || conflict.problem().reason() == Reason.TYPE)
                && filled.stream().anyMatch(Value.Text.class::isInstance);
    }
}
