package dev.rowkeep.input.csv;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tries the dialects that a sample could have. An unusual one must explain the sample better than the usual one. */
final class DialectSearch {
    private static final List<Character> DELIMITERS = List.of(',', '\t', ';', '|', ' ');

    private final Sample sample;
    private final CsvRules rules;
    private final Predicate<String> known;
    private final boolean searchesHeader;

    DialectSearch(Sample sample, CsvRules rules, Predicate<String> known) {
        this.sample = sample;
        this.rules = rules;
        this.known = known;
        searchesHeader = rules.skipLines() == null
                && !rules.noHeader()
                && rules.columns().isEmpty();
    }

    /** The best trial for each separator that is in question, the best of them first. */
    List<Trial> rank(@Nullable Character declared) {
        if (declared != null) {
            return List.of(refined(declared));
        }
        List<Trial> trials = new ArrayList<>();
        for (char delimiter : DELIMITERS) {
            boolean free = !Objects.equals(delimiter, rules.quote()) && !Objects.equals(delimiter, rules.escape());
            if (free && (trials.isEmpty() || sample.contains(delimiter))) {
                Trial trial = refined(delimiter);
                if (trial.isEmpty() || isCertain(trial)) {
                    return List.of(trial);
                }
                if (trials.isEmpty() || isCredible(trial)) {
                    trials.add(trial);
                }
            }
        }
        trials.sort(merit().reversed());
        return trials;
    }

    /** Orders trials from worse to better. */
    static Comparator<Trial> merit() {
        return Comparator.comparingInt(Trial::matches)
                .thenComparing(trial -> trial.dialect().delimiter() != ' ' && trial.isTable())
                .thenComparing(trial -> trial.first().width() > 1)
                .thenComparing(trial -> -trial.faults())
                // Commas and semicolons occur in text, but tabs hardly do.
                .thenComparing(trial -> trial.dialect().delimiter() == '\t')
                .thenComparing(trial -> trial.first().width());
    }

    private static boolean isCertain(Trial trial) {
        return trial.matches() > 1 && trial.matches() == trial.first().width();
    }

    /** Most text has spaces, so they separate cells only if the names or a column of numbers say so. */
    private static boolean isCredible(Trial trial) {
        if (trial.first().width() < 2) {
            return false;
        }
        if (trial.dialect().delimiter() != ' '
                || (trial.matches() > 1 && trial.matches() * 2 > trial.first().width())) {
            return true;
        }
        return trial.faults() == 0
                && trial.preamble().isEmpty()
                && (trial.first().quoted()
                        || HeaderSearch.hasNumberColumn(
                                trial.below(), trial.first().width()));
    }

    private Trial refined(char delimiter) {
        char quote = requireNonNullElse(rules.quote(), delimiter == '"' ? CsvRules.NONE : '"');
        Trial trial = trial(
                new Dialect(delimiter, quote, requireNonNullElse(rules.escape(), CsvRules.NONE), Dialect.Padding.NONE));
        if (trial.isEmpty()) {
            return trial;
        }
        trial = withEscapes(withPadding(trial));
        if (rules.quote() == null && delimiter != '\'' && trial.dialect().escape() != '\'' && sample.contains('\'')) {
            Dialect single = new Dialect(
                    delimiter, '\'', requireNonNullElse(rules.escape(), CsvRules.NONE), Dialect.Padding.NONE);
            Trial other = trial(single);
            other = other.isEmpty() ? trial : withEscapes(withPadding(other));
            return prefersSingleQuotes(trial, other) ? other : trial;
        }
        return trial;
    }

    private Trial withPadding(Trial trial) {
        char delimiter = trial.dialect().delimiter();
        if (delimiter == ' ') {
            return trial.faults() == 0 ? trial : better(trial, trial.dialect().withPadding(Dialect.Padding.AFTER));
        }
        List<CsvRecord> telling = new ArrayList<>(List.of(trial.first()));
        if (rules.noHeader() || !rules.columns().isEmpty()) {
            telling.addAll(trial.below());
        }
        if (trial.first().width() < 2
                || !telling.stream().allMatch(row -> isPadded(row, cell -> cell.startsWith(" "), 1))) {
            return trial;
        }
        boolean around = telling.stream().allMatch(row -> isPadded(row, cell -> cell.endsWith(" "), 0));
        Trial padded = trial(trial.dialect().withPadding(around ? Dialect.Padding.AROUND : Dialect.Padding.AFTER));
        return padded.isEmpty() ? trial : padded;
    }

    /** Tests the cell on one side of each separator: 0 for the one before it, 1 for the one after. */
    private static boolean isPadded(CsvRecord row, Predicate<String> padded, int side) {
        List<String> cells = row.cells();
        List<String> beside = cells.size() < 2 ? List.of() : cells.subList(side, cells.size() - 1 + side);
        return beside.stream().anyMatch(padded) && beside.stream().allMatch(padded.or(String::isEmpty));
    }

    /** A backslash is taken for an escape only if that mends rows, so that Windows paths stay whole. */
    private Trial withEscapes(Trial trial) {
        Dialect dialect = trial.dialect();
        boolean possible = rules.escape() == null && dialect.delimiter() != '\\' && dialect.quote() != '\\';
        return possible && trial.faults() > 0 && sample.contains('\\')
                ? better(trial, dialect.withEscape('\\'))
                : trial;
    }

    /** Apostrophes are common in text, so they are quotes only if that mends rows, or if they wrap a header or a column. */
    private static boolean prefersSingleQuotes(Trial usual, Trial single) {
        if (single.faults() != usual.faults()) {
            return single.faults() < usual.faults()
                    && single.first().width() >= usual.first().width() / 2;
        }
        if (usual.first().quoted() || usual.below().stream().anyMatch(CsvRecord::quoted)) {
            return false;
        }
        return single.first().quoted()
                || IntStream.range(0, usual.first().cells().size())
                        .mapToObj(usual::column)
                        .anyMatch(cells -> cells.size() > 1 && cells.stream().allMatch(DialectSearch::isInApostrophes));
    }

    private static boolean isInApostrophes(String cell) {
        return cell.length() > 1 && cell.startsWith("'") && cell.endsWith("'");
    }

    private Trial better(Trial usual, Dialect unusual) {
        Trial other = trial(unusual);
        return !other.isEmpty() && other.faults() < usual.faults() ? other : usual;
    }

    private Trial trial(Dialect dialect) {
        return new Trial(sample, dialect, known, searchesHeader);
    }
}
