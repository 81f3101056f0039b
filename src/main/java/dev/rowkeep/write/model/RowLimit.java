package dev.rowkeep.write.model;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The most rows that an option such as {@code --max-delete} allows: a number, a percentage of the stored rows, or the lower of the two. */
public record RowLimit(
        String option, @Nullable BigDecimal rows, @Nullable BigDecimal percentage) {
    /** How many of the rows at stake a refusal lists. */
    public static final int MOST_EXAMPLES = 3;

    /** The limit that meets every value of the option, or null if it has none. */
    public static @Nullable RowLimit parse(String option, List<String> values) {
        for (String text : values) {
            if (!text.matches("\\d{1,18}|(100(\\.0+)?|\\d{1,2}(\\.\\d+)?)%")) {
                throw Failure.usage(
                        option + " cannot be " + text,
                        "Give a number of rows or a percentage up to 100, such as 500 or 10%.");
            }
        }
        return values.isEmpty() ? null : new RowLimit(option, lowest(values, false), lowest(values, true));
    }

    private static @Nullable BigDecimal lowest(List<String> values, boolean percentages) {
        return values.stream()
                .filter(text -> text.endsWith("%") == percentages)
                .map(text -> new BigDecimal(text.replace("%", "")))
                .min(BigDecimal::compareTo)
                .orElse(null);
    }

    public long rowsOf(long stored) {
        long share = percentage == null
                ? Long.MAX_VALUE
                : percentage
                        .multiply(BigDecimal.valueOf(stored))
                        .movePointLeft(2)
                        .longValue();
        return rows == null ? share : Math.min(share, rows.longValue());
    }

    /** The failure of a run that would do what the sentence says to a table of so many rows. */
    public Failure refusal(String wouldDo, long stored, String advice) {
        String typed = Stream.of(
                        rows == null ? null : rows.toString(),
                        percentage == null ? null : percentage.toPlainString() + "%")
                .filter(Objects::nonNull)
                .map(value -> ShellCommand.option(option, value))
                .collect(joining(" with "));
        return Failure.input(
                wouldDo + ", and " + typed + " allows " + (percentage == null ? "no more" : rowsOf(stored)), advice);
    }

    /** The first of so many rows at stake, as lines of advice. */
    public static String list(List<String> examples, long all) {
        return examples.stream().map(example -> "  " + example + "\n").collect(joining())
                + (all > examples.size() ? "  and " + Counts.number(all - examples.size()) + " more\n" : "");
    }
}
