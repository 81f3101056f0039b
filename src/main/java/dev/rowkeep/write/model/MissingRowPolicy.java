package dev.rowkeep.write.model;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What to do with the stored rows that the input does not name.
 *
 * @param mark what to set in each of them; null to delete them
 * @param cascade whether foreign key actions may change other rows
 * @param where an SQL condition on the stored rows that may be deleted or marked; null for all
 */
public record MissingRowPolicy(
        @Nullable Mark mark,
        boolean cascade,
        @Nullable String where,
        @Nullable Limit limit) {
    /** A column and its value, as the user typed them. */
    public record Mark(String column, String value) {}

    /** The most rows that may be missing, as a number or as a percentage of the stored rows. */
    public record Limit(BigDecimal amount, boolean isPercentage) {
        public long rowsOf(long stored) {
            return (isPercentage ? amount.multiply(BigDecimal.valueOf(stored)).movePointLeft(2) : amount).longValue();
        }

        @Override
        public String toString() {
            return amount.toPlainString() + (isPercentage ? "%" : "");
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
