package dev.rowkeep.input.grid;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Names;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about where the table is. Whatever is null is detected.
 *
 * @param skipLines the lines above the header
 * @param skipLast the lines at the end to leave out, not counting blank ones
 * @param headerRows the rows of the header, of which the first has the names
 * @param columns names for the cells of each row, or none
 * @param pad whether a row may lack its last cells
 * @param skipsConflicts whether the run goes on after malformed rows
 */
public record LayoutRules(
        @Nullable Integer skipLines,
        @Nullable Integer skipLast,
        int headerRows,
        boolean noHeader,
        List<String> columns,
        boolean pad,
        boolean formulaGuard,
        boolean skipsConflicts) {

    /** Splits the lists of {@code --columns} into names, which may hold commas if the table's do. */
    public LayoutRules forTable(TableHints hints) {
        List<String> names = columns.isEmpty() ? columns : Names.split(columns, Column.names(hints.columns()));
        return new LayoutRules(skipLines, skipLast, headerRows, noHeader, names, pad, formulaGuard, skipsConflicts);
    }

    public int linesAbove() {
        return skipLines == null ? 0 : skipLines;
    }

    private int linesBelow() {
        return skipLast == null ? 0 : skipLast;
    }

    /** Whether the first row may be data, since the names come from elsewhere. */
    public boolean namesColumns() {
        return noHeader || !columns.isEmpty();
    }

    /** Whether {@code --columns}, or without a header the table, says that a row has one cell. */
    public boolean expectsOneColumn(TableHints hints) {
        return (noHeader && columns.isEmpty() ? hints.columns() : columns).size() == 1;
    }

    /** Whether the header may stand below the first row. */
    boolean searchesHeader() {
        return skipLines == null && !namesColumns();
    }

    /** {@code --skip-last 0} says that everything below the header is data. */
    boolean keepsEveryRow() {
        return skipLast != null && skipLast == 0;
    }

    /** Tells the names that a header is expected to have. */
    public Predicate<String> knownNames(TableHints hints) {
        return noHeader ? name -> false : hints.recognizer(columns);
    }

    /**
     * The last line to read under {@code --skip-last}. Two passes find it, so that memory does not grow with N.
     *
     * @param filledLines starts a pass as {@link Grid#filledLines} does
     */
    public long lastLine(Supplier<LongSupplier> filledLines) {
        if (linesBelow() == 0) {
            return Long.MAX_VALUE;
        }
        long kept = LongStream.generate(filledLines.get())
                        .takeWhile(line -> line > 0)
                        .count()
                - linesBelow();
        return LongStream.generate(filledLines.get())
                        .skip(Math.max(0, kept))
                        .findFirst()
                        .orElseThrow()
                - 1;
    }

    /** The failure for an input that has no row in the lines that are read. */
    public Failure empty(String inputName) {
        if (linesBelow() > 0) {
            return Failure.input(
                    inputName + " is empty above its last " + skipLast + " lines", "Give --skip-last a lower number.");
        }
        return linesAbove() == 0
                ? Failure.input(inputName + " is empty", "Check the program that wrote it.")
                : Failure.input(inputName + " is empty below line " + skipLines, "Give --skip-lines a lower number.");
    }

    /** A file of rejected rows lacks the lines that were skipped, so skipping them again would lose rows. */
    public void addLeftOut(RejectsOptions options) {
        if (linesAbove() > 0) {
            options.leaveOut("--skip-lines");
        }
        if (linesBelow() > 0) {
            options.leaveOut("--skip-last");
        }
    }
}
