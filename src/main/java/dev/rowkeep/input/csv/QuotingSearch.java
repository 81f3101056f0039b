package dev.rowkeep.input.csv;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.LayoutRules;
import dev.rowkeep.input.grid.Shapes;
import dev.rowkeep.input.grid.TableSample;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the quote, the escape and the padding that go with a separator. An unusual one must explain the sample better. */
final class QuotingSearch {
    private static final Pattern DOUBLED_APOSTROPHE = Pattern.compile("\\p{L}''\\p{L}");

    private final Sample sample;
    private final CsvRules rules;
    private final LayoutRules layoutRules;
    private final Predicate<String> known;

    QuotingSearch(Sample sample, CsvRules rules, LayoutRules layoutRules, Predicate<String> known) {
        this.sample = sample;
        this.rules = rules;
        this.layoutRules = layoutRules;
        this.known = known;
    }

    /** The best trial with this separator; empty if the sample then has only blank rows. */
    Optional<DialectTrial> find(char delimiter) {
        Optional<DialectTrial> usual = find(
                delimiter, requireNonNullElse(rules.quote(), delimiter == '"' || rules.dump() ? Dialect.NONE : '"'));
        if (usual.isEmpty() || rules.quote() != null || rules.dump()) {
            return usual;
        }
        DialectTrial doubled = usual.get();
        boolean possible = delimiter != '\'' && doubled.dialect().escape() != '\'' && sample.contains("'");
        return (possible ? find(delimiter, '\'') : Optional.<DialectTrial>empty())
                .filter(single -> prefersSingleQuotes(doubled, single))
                .or(() -> Optional.of(withoutQuotesIfStray(doubled)));
    }

    Optional<DialectTrial> trial(Dialect dialect) {
        List<GridRow> rows = sample.rows(dialect);
        return rows.isEmpty()
                ? Optional.empty()
                : Optional.of(new DialectTrial(dialect, TableSample.of(rows, layoutRules, known)));
    }

    private Optional<DialectTrial> find(char delimiter, char quote) {
        // Excel's sep= line may name a character that an option gives another job.
        if (delimiter == quote) {
            throw Failure.usage("--quote names the input's separator", "Give another character.");
        }
        Dialect dialect = new Dialect(
                delimiter,
                quote,
                requireNonNullElse(rules.escape(), Dialect.NONE),
                Dialect.Padding.NONE,
                Dialect.Dump.NONE);
        return rules.dump()
                ? trial(dialect.withDump(Dialect.Dump.ESCAPES))
                : trial(dialect).map(this::withPaddingAndEscapes);
    }

    /** Each may hide the other: an escaped quote counts only in a cell whose opening quote was found. */
    private DialectTrial withPaddingAndEscapes(DialectTrial trial) {
        DialectTrial found = withEscapes(withPadding(trial));
        boolean untried = found.faults() > 0
                && found.dialect().equals(trial.dialect())
                && rules.escape() == null
                && trial.delimiter() != '\\'
                && sample.contains("\\" + trial.dialect().quote());
        return untried
                ? trial(trial.dialect().withEscape('\\'))
                        .map(this::withPadding)
                        .filter(other -> other.mends(found))
                        .orElse(found)
                : found;
    }

    /** Spaces are padding if the header has them too (without one, every row), or if quotes open only after them. */
    private DialectTrial withPadding(DialectTrial trial) {
        Dialect after = trial.dialect().withPadding(Dialect.Padding.AFTER);
        Dialect around = trial.dialect().withPadding(Dialect.Padding.AROUND);
        String delimiter = String.valueOf(after.delimiter());
        if (after.delimiter() == ' ') {
            boolean aligned = sample.contains("  ")
                    && trial.first().filled() < trial.first().width() - 1;
            return aligned
                    ? trial(after)
                            .filter(other -> other.faults() <= trial.faults())
                            .orElse(trial)
                    : better(trial, after);
        }
        if (!sample.contains(delimiter + " ")) {
            return trial;
        }
        boolean spacesAfterQuotes = sample.contains(after.quote() + " ");
        DialectTrial padded = trial(spacesAfterQuotes ? around : after).orElse(trial);
        if (padded.first().width() < 2) {
            return trial;
        }
        List<GridRow> decisive = layoutRules.namesColumns() ? padded.rows().toList() : List.of(padded.first());
        boolean hiddenQuotes = padded.faults() <= trial.faults()
                && countQuoted(padded) > countQuoted(trial)
                && allHave(padded.below(), delimiter + " ");
        if (!allHave(decisive, delimiter + " ") && !hiddenQuotes) {
            return trial;
        }
        DialectTrial found =
                trial(allHave(decisive, " " + delimiter) ? around : after).orElse(trial);
        return padded.mends(found) ? padded : found;
    }

    /** Whether each row has the separator between its cells. The last may lack its space if the last cell is empty. */
    private static boolean allHave(List<GridRow> rows, String separator) {
        return rows.stream().allMatch(row -> {
            int excused = row.width() > 2 && row.filledWidth() < row.width() ? 1 : 0;
            return row.original().split(Pattern.quote(separator), -1).length >= row.width() - excused;
        });
    }

    /** A backslash is taken for an escape only if that mends rows, so that Windows paths stay whole. */
    private DialectTrial withEscapes(DialectTrial trial) {
        Dialect dialect = trial.dialect();
        boolean possible = rules.escape() == null && dialect.delimiter() != '\\' && dialect.quote() != '\\';
        boolean shown = sample.contains("\\" + dialect.quote())
                || (sample.contains("\\" + dialect.delimiter()) && !sample.contains(":\\"));
        return possible && shown ? better(trial, dialect.withEscape('\\')) : trial;
    }

    /** Many programs that write tabs or pipes quote nothing. A quote that may span lines is left for the user to judge. */
    private DialectTrial withoutQuotesIfStray(DialectTrial trial) {
        if ((trial.delimiter() != '\t' && trial.delimiter() != '|') || trial.faults() == 0) {
            return trial;
        }
        boolean stray = trial.rows().filter(GridRow::isMalformed).count()
                        > trial.rows().filter(GridRow::hasQuotes).count()
                && trial.rows()
                        .noneMatch(row ->
                                row.lastLine() > row.line() || CsvSplitter.NEVER_CLOSED.equals(row.parseError()));
        return stray
                ? trial(trial.dialect().withQuote(Dialect.NONE))
                        .filter(bare -> bare.faults() == 0)
                        .orElse(trial)
                : trial;
    }

    /** Apostrophes are common in text, so they are quotes only if that mends rows, if they wrap a header or a column, or if they are doubled inside. */
    private static boolean prefersSingleQuotes(DialectTrial usual, DialectTrial single) {
        if (single.table().matches() != usual.table().matches()) {
            return single.table().matches() > usual.table().matches();
        }
        if (single.first().hasQuotes() != usual.first().hasQuotes() && single.faults() <= usual.faults()) {
            return single.first().hasQuotes();
        }
        if (single.faults() != usual.faults()) {
            return single.mends(usual) && countQuoted(single) > 0;
        }
        if (single.width() < usual.width() && single.width() == single.first().width()) {
            return true; // Under double quotes the rows fit only by an empty cell too many.
        }
        if (countQuoted(usual) > 0) {
            return countQuoted(single) > 2 * countQuoted(usual);
        }
        return IntStream.range(0, usual.first().cells().size())
                .mapToObj(index -> Shapes.column(usual.below(), index))
                .anyMatch(cells -> (cells.size() > 1 && cells.stream().allMatch(QuotingSearch::isInApostrophes))
                        || cells.stream()
                                        .filter(cell -> isInApostrophes(cell)
                                                && DOUBLED_APOSTROPHE
                                                        .matcher(cell)
                                                        .find())
                                        .count()
                                > 1);
    }

    private static int countQuoted(DialectTrial trial) {
        return trial.rows().mapToInt(row -> Long.bitCount(row.quotedCells())).sum();
    }

    private static boolean isInApostrophes(String cell) {
        String bare = cell.strip();
        return bare.length() > 1 && bare.startsWith("'") && bare.endsWith("'");
    }

    private DialectTrial better(DialectTrial usual, Dialect unusual) {
        return usual.faults() == 0
                ? usual
                : trial(unusual).filter(other -> other.mends(usual)).orElse(usual);
    }
}
