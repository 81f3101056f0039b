package dev.rowkeep.input.csv;

import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.text.Lines;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Decides what a backslash means where the sample does not show it. Lines without one read alike either way, so the
 * search waits for the first, and a file without any is never searched.
 */
final class EscapeSearch {
    /** How many lines with a backslash before a quote are enough. */
    private static final int ENOUGH_LINES = 20;

    private static final Pattern NULL_CELL = Pattern.compile("(?<![^\t])\\\\N(?![^\t\r\n])");

    /** What PostgreSQL and MySQL write after a backslash. */
    private static final Pattern DUMP_ESCAPE =
            Pattern.compile("\\\\[bfnrtv0Z\\\\\t\r\n\"']|(?<![^\t])\\\\[N.](?![^\t\r\n])");

    private static final Pattern WINDOWS_PATH = Pattern.compile("(?<![^\t\"])[A-Za-z]:\\\\(?!\\\\)");

    private final Supplier<Lines> lines;
    private final DialectTrial trial;
    private final boolean mayBeDump;
    private final boolean quoteGiven;

    /** @param lines starts a pass over the file */
    EscapeSearch(Supplier<Lines> lines, DialectTrial trial, boolean mayBeDump, boolean quoteGiven) {
        this.lines = lines;
        this.trial = trial;
        this.mayBeDump = mayBeDump;
        this.quoteGiven = quoteGiven;
    }

    /** The trial's dialect, with the escapes that the whole file shows. */
    Dialect find() {
        Dialect dialect = trial.dialect();
        Dialect.Dump dump = mayBeDump && dialect.delimiter() == '\t' ? findDump() : Dialect.Dump.NONE;
        if (dump != Dialect.Dump.NONE) {
            return (quoteGiven || quotesColumns() ? dialect : dialect.withQuote(Dialect.NONE)).withDump(dump);
        }
        boolean open = dialect.escape() == Dialect.NONE
                && dialect.quote() != Dialect.NONE
                && dialect.quote() != '\\'
                && dialect.delimiter() != '\\';
        return open && escapesQuotes() ? dialect.withEscape('\\') : dialect;
    }

    /** A dump has a cell that is \N. If it also has a backslash that no dump would write, its backslashes are text. */
    private Dialect.Dump findDump() {
        boolean nulls = false;
        boolean bareBackslash = false;
        Lines pass = lines.get();
        while (!(nulls && (bareBackslash || !pass.arrivesSoon())) && pass.next()) {
            String line = pass.text();
            if (line.indexOf('\\') >= 0) {
                nulls = nulls || NULL_CELL.matcher(line).find();
                bareBackslash = bareBackslash
                        || DUMP_ESCAPE.matcher(line).replaceAll("").indexOf('\\') >= 0
                        || (line.contains(":\\") && WINDOWS_PATH.matcher(line).find());
            }
        }
        return !nulls ? Dialect.Dump.NONE : bareBackslash ? Dialect.Dump.NULLS : Dialect.Dump.ESCAPES;
    }

    /** PostgreSQL quotes nothing, and MySQL quotes whole columns if asked to. */
    private boolean quotesColumns() {
        return trial.first().hasQuotes()
                || IntStream.range(0, trial.first().cells().size()).anyMatch(index -> {
                    List<GridRow> filled = trial.below().stream()
                            .filter(row -> !row.cell(index).equals("\\N"))
                            .toList();
                    return filled.size() > 1 && filled.stream().allMatch(row -> row.isQuoted(index));
                });
    }

    /** Whether escapes make some line fit the table, and spoil none. */
    private boolean escapesQuotes() {
        Dialect plain = trial.dialect();
        String escapedQuote = "\\" + plain.quote();
        boolean mended = false;
        int seen = 0;
        Lines pass = lines.get();
        while (seen < ENOUGH_LINES && pass.arrivesSoon() && pass.next()) {
            String line = pass.text();
            if (line.contains(escapedQuote)) {
                seen++;
                boolean fitsPlain = fits(line, plain);
                boolean fitsEscaped = fits(line, plain.withEscape('\\'));
                if (fitsPlain && !fitsEscaped) {
                    return false;
                }
                mended |= fitsEscaped && !fitsPlain;
            }
        }
        return mended;
    }

    private boolean fits(String line, Dialect dialect) {
        return CsvSplitter.split(line, 0, dialect).get(0).width() == trial.width();
    }
}
