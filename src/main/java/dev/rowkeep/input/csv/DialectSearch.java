package dev.rowkeep.input.csv;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.Shapes;
import dev.rowkeep.input.grid.TableSample;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Numerals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the separator: the one that yields most of the table's column names, then the most consistent table. */
final class DialectSearch {
    private static final String OTHER_DELIMITERS = " #:^~¦§\u0001\u001f";

    /** Two tables of one shape are as good as each other if the lower score is this much of the higher. */
    private static final double TIE = 0.8;

    private final String inputName;
    private final Sample sample;
    private final CsvRules rules;
    private final QuotingSearch quoting;
    private final boolean expectsOneColumn;

    /** @param rival another separator that splits every row evenly too, though less well */
    record Choice(DialectTrial trial, @Nullable Character rival) {}

    private record Scored(DialectTrial trial, double score) {}

    DialectSearch(String inputName, Sample sample, CsvRules rules, QuotingSearch quoting, boolean expectsOneColumn) {
        this.inputName = inputName;
        this.sample = sample;
        this.rules = rules;
        this.quoting = quoting;
        this.expectsOneColumn = expectsOneColumn;
    }

    /** Empty if the sample has only blank rows. Fails if two separators are equally good. */
    Optional<Choice> find() {
        List<DialectTrial> trials = new ArrayList<>();
        for (char delimiter : (Plausibility.USUAL_DELIMITERS + OTHER_DELIMITERS).toCharArray()) {
            boolean taken = Objects.equals(delimiter, rules.quote()) || Objects.equals(delimiter, rules.escape());
            if (!taken && (trials.isEmpty() || sample.contains(String.valueOf(delimiter)))) {
                DialectTrial trial = quoting.find(delimiter).orElse(null);
                if (trial == null && OTHER_DELIMITERS.indexOf(delimiter) < 0) {
                    return Optional.empty();
                }
                if (trial != null && isCertain(trial)) {
                    return Optional.of(new Choice(trial, null));
                }
                Optional.ofNullable(trial).ifPresent(trials::add);
            }
        }
        return Optional.of(choose(trials));
    }

    /** @param trials first that of the comma, which remains if no separator is plausible */
    private Choice choose(List<DialectTrial> trials) {
        DialectTrial comma = trials.get(0);
        List<DialectTrial> plausible = trials.stream()
                .filter(trial -> new Plausibility(trial).isSeparator(expectsOneColumn))
                .toList();
        long headerLine = plausible.stream()
                .filter(trial -> trial.faults() == 0 && Shapes.looksLikeNames(trial.first()))
                .mapToLong(trial -> trial.first().line())
                .min()
                .orElse(Long.MAX_VALUE);
        List<Scored> ranked = plausible.stream()
                .map(trial -> new Scored(trial, score(trial, headerLine)))
                .sorted(Comparator.comparingInt(
                                (Scored scored) -> scored.trial().table().matches())
                        .thenComparingDouble(Scored::score)
                        .reversed())
                .toList();
        if (ranked.isEmpty()
                || ranked.get(0).trial().table().matches() < comma.table().matches()) {
            return new Choice(
                    new Plausibility(comma).isPunctuation()
                            ? quoting.find(Dialect.ONE_COLUMN).orElse(comma)
                            : comma,
                    null);
        }
        DialectTrial best = ranked.get(0).trial();
        DialectTrial second = ranked.size() > 1 ? ranked.get(1).trial() : null;
        if (second == null || second.table().matches() < best.table().matches()) {
            return new Choice(best, null);
        }
        if (ranked.get(1).score() > ranked.get(0).score() * TIE && haveOneShape(best, second)) {
            throw Failure.input(
                    inputName + " splits equally well at " + DialectFindings.describeDelimiter(best.delimiter())
                            + " and at " + DialectFindings.describeDelimiter(second.delimiter()),
                    "Say which is meant with --delimiter.");
        }
        return new Choice(
                best,
                isEvenFromTheTop(second) && second.delimiter() != ' ' ? Character.valueOf(second.delimiter()) : null);
    }

    /** A header of known names, or an even table whose first lines have no other usual separator, needs no rival. */
    private static boolean isCertain(DialectTrial trial) {
        GridRow first = trial.first();
        if (trial.table().matches() > 1 && trial.table().matches() == first.width()) {
            return true;
        }
        return trial.delimiter() == ','
                && isEvenFromTheTop(trial)
                && trial.below().size() > 1
                && trial.dialect().padding() == Dialect.Padding.NONE
                && Shapes.looksLikeNames(first)
                && first.original().indexOf('#') < 0
                && DialectTrial.cleanness(first) == 1
                && DialectTrial.cleanness(trial.below().get(0)) == 1;
    }

    private static boolean isEvenFromTheTop(DialectTrial trial) {
        return trial.first().width() > 1
                && trial.faults() == 0
                && trial.table().preamble().isEmpty();
    }

    /** @param headerLine the first line that some separator makes the header of an even table, and so hardly a title */
    private static double score(DialectTrial trial, long headerLine) {
        double likelihood = switch (trial.delimiter()) {
            case ',', ';', '\t', '|' -> 1;
            case ' ' -> trial.first().hasQuotes() ? 0.8 : 0.55;
            default -> trial.width() > 3 ? 0.95 : trial.width() > 2 ? 0.85 : 0.55;
        };
        boolean prose = trial.delimiter() == ','
                && trial.dialect().padding() != Dialect.Padding.NONE
                && !trial.table().namesValues();
        boolean skipsHeader = trial.first().line() > headerLine
                || (trial.first().line() == headerLine && trial.first().width() < 2);
        return trial.score() * likelihood * (prose ? 0.8 : 1) * (skipsHeader ? 0.3 : 1);
    }

    private static boolean haveOneShape(DialectTrial one, DialectTrial other) {
        return one.first().line() == other.first().line()
                && one.width() == other.width()
                && one.faults() == other.faults()
                && DialectTrial.cleanness(one.first()) == DialectTrial.cleanness(other.first());
    }

    /** Whether a character may be a file's separator at all, and is not just part of its values. */
    private static final class Plausibility {
        /** Values seldom hold these. */
        static final String USUAL_DELIMITERS = ",\t;|";

        private static final Pattern TIME_OR_ADDRESS = Pattern.compile("\\d:\\d\\d|://");
        private static final Pattern IDENTIFIER = Pattern.compile("[a-z][a-z0-9_]*");

        private final DialectTrial trial;
        private final TableSample table;
        private final GridRow first;

        /** The preamble and the table. */
        private final List<GridRow> rows;

        Plausibility(DialectTrial trial) {
            this.trial = trial;
            table = trial.table();
            first = trial.first();
            rows = Stream.concat(table.preamble().stream(), trial.rows()).toList();
        }

        /** @param expectsOneColumn whether the options or the table say that a row has one cell */
        boolean isSeparator(boolean expectsOneColumn) {
            if (table.matches() > 1 && table.matches() * 2 > first.width()) {
                return true;
            }
            if (USUAL_DELIMITERS.indexOf(trial.delimiter()) >= 0) {
                return isUsualSeparator();
            }
            return !expectsOneColumn
                    && first.width() > 1
                    && (trial.delimiter() == ' ' ? areSpacesSeparators() : isRareSeparator());
        }

        /** Whether the separators below a first line of one cell are only decimal commas, or the punctuation of prose. */
        boolean isPunctuation() {
            List<GridRow> values = rows.subList(1, rows.size());
            if (!startsWithOneCell() || table.matches() > 1 || values.stream().allMatch(row -> row.width() < 2)) {
                return false;
            }
            if (trial.delimiter() == ','
                    && values.stream()
                            .allMatch(row -> Numerals.isAmount(row.original().strip()))) {
                return true;
            }
            boolean wideAndEven = trial.width() > 2 && trial.faults() == 0;
            if ((!table.preamble().isEmpty() && (isHeaderClear() || wideAndEven))
                    || Shapes.numberColumns(values, trial.width()).size() > 1) {
                return false;
            }
            Pattern withoutSpace = Pattern.compile(Pattern.quote(String.valueOf(trial.delimiter())) + "(?! )");
            return values.stream()
                    .allMatch(row -> row.width() == 1
                            || (!row.hasQuotes()
                                    && !withoutSpace.matcher(row.original()).find()));
        }

        private boolean isUsualSeparator() {
            if (rows.get(0).width() > 1 && first.width() > 1) {
                return true;
            }
            boolean raggedTable = !table.preamble().isEmpty() && first.width() > 2 && trial.fractionSplit() >= 0.9;
            return trial.width() > 1 && (trial.evenness() >= 0.6 || raggedTable) && !isPunctuation() && !isListColumn();
        }

        /** A first line such as "tags" is no title if the line below it is just like the others. */
        private boolean isListColumn() {
            return startsWithOneCell()
                    && IDENTIFIER.matcher(rows.get(0).cell(0)).matches()
                    && rows.size() > 2
                    && !isHeaderClear()
                    && rows.get(1).width() > 0
                    && (trial.faults() > 0
                            || rows.stream()
                                    .skip(2)
                                    .anyMatch(row -> !Collections.disjoint(
                                            row.cells(), rows.get(1).cells())));
        }

        /** Most text has spaces, so they separate cells only if quotes, numbers or many even rows say so. */
        private boolean areSpacesSeparators() {
            int width = first.width();
            List<Integer> numbers = Shapes.numberColumns(trial.below(), width);
            boolean titled = !table.preamble().stream().allMatch(GridRow::startsLikeComment);
            if (first.hasQuotes() && !titled && (trial.faults() == 0 || first.filled() > 2 || !numbers.isEmpty())) {
                return true;
            }
            if (trial.evenness() < 0.9 || (trial.faults() > 1 && numbers.size() < 2) || trial.width() != width) {
                // R writes a header with one name fewer than the rows have cells.
                return !titled
                        && table.countRowsOf(width + 1) == trial.below().size()
                        && Shapes.numberColumns(trial.below(), width + 1).size() > 1
                        && Shapes.looksLikeNames(first);
            }
            boolean quotes = trial.rows().anyMatch(GridRow::hasQuotes);
            if (titled) {
                long decimals = numbers.stream()
                        .filter(index -> trial.below().get(0).cell(index).contains("."))
                        .count();
                return decimals > 1
                        || (trial.below().size() > 1 && isHeaderClear() && (quotes || !numbers.isEmpty() || width > 2));
            }
            if (width == 2 && !numbers.contains(0)) {
                // "Item 7" is one cell, but not below two names.
                return quotes
                        || (table.namesValues()
                                && Set.copyOf(Shapes.column(trial.below(), 0)).size() > 1
                                && !numbers.isEmpty());
            }
            boolean evenWords = trial.faults() == 0 && trial.below().size() > (table.namesValues() ? 1 : 4);
            return (quotes || evenWords || !numbers.isEmpty())
                    && Dates.interpret(first.original().strip()).any() == null;
        }

        /** Another character must split nearly every line alike, and not where a time, a link or a label has it. */
        private boolean isRareSeparator() {
            boolean narrow = first.width() == 2;
            boolean colon = trial.delimiter() == ':';
            if (first.hasQuotes() && trial.faults() == 0) {
                return true;
            }
            if (((colon || narrow) && TIME_OR_ADDRESS.matcher(first.original()).find())
                    || (colon && first.cell(1).startsWith(" "))) {
                return false;
            }
            return first.filled() > 1
                    && !first.cell(0).isBlank()
                    && (table.preamble().stream().allMatch(GridRow::startsLikeComment) || isHeaderClear())
                    && first.width() == trial.width()
                    && trial.evenness() >= 0.95
                    && trial.below().size() >= (narrow ? 2 : 1);
        }

        private boolean startsWithOneCell() {
            return rows.get(0).width() == 1 && !rows.get(0).startsLikeComment();
        }

        /** Whether the header stands out, by its words above values or by the gap below the titles. */
        private boolean isHeaderClear() {
            List<GridRow> preamble = table.preamble();
            return !preamble.isEmpty()
                    && Shapes.looksLikeNames(first)
                    && (table.namesValues() || first.followsGapAfter(preamble.get(preamble.size() - 1)));
        }
    }
}
