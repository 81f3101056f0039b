package dev.rowkeep.input.csv;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.grid.GridRow;
import dev.rowkeep.input.grid.Shapes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
}
