package dev.rowkeep.write.model;

import dev.rowkeep.failure.Failure;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to do with the stored rows that the input does not name.
 *
 * @param mark the values to set in each of them, by column, as the user typed them; null to delete them
 * @param cascade whether foreign key actions may change other rows
 * @param where an SQL condition on the stored rows that may be deleted or marked; null for all
 */
public record MissingRowPolicy(
        @Nullable Map<String, String> mark,
        boolean cascade,
        @Nullable String where,
        @Nullable Limit limit) {
    /** The most rows that may be missing: a number, a percentage of the stored rows, or the lower of the two. */
    public record Limit(@Nullable BigDecimal rows, @Nullable BigDecimal percentage) {
        /** The limit that meets every value of the option, or null if it has none. */
        public static @Nullable Limit parse(String option, List<String> values) {
            for (String text : values) {
                if (!text.matches("\\d{1,18}|(100(\\.0+)?|\\d{1,2}(\\.\\d+)?)%")) {
                    throw Failure.usage(
                            option + " cannot be " + text,
                            "Give a number of rows or a percentage up to 100, such as 500 or 10%.");
                }
            }
            return values.isEmpty() ? null : new Limit(lowest(values, false), lowest(values, true));
        }

        private static @Nullable BigDecimal lowest(List<String> values, boolean percentages) {
            return values.stream()
                    .filter(text -> text.endsWith("%") == percentages)
                    .map(text -> new BigDecimal(text.replace("%", "")))
                    .min(BigDecimal::compareTo)
                    .orElse(null);
        }

        public boolean isPercentage() {
            return percentage != null;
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

        @Override
        public String toString() {
            String share = percentage == null ? "" : percentage.toPlainString() + "%";
            return rows == null ? share : rows + (share.isEmpty() ? "" : " with " + share);
        }
    }

    /** The option that asked for this, for messages. */
    public String option() {
        return mark == null ? "--delete-missing" : "--mark-missing";
    }

    public String verb() {
        return mark == null ? "delete" : "mark";
    }
}
