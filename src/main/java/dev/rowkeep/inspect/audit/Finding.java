package dev.rowkeep.inspect.audit;

import java.util.List;

/**
 * One thing that is wrong with a table's keys.
 *
 * @param rows the rows at fault; none if the finding is about the schema
 * @param message what is the case, and what will go wrong because of it
 */
public record Finding(String table, Code code, List<String> columns, FaultyRows rows, String message, Fix fix) {
    /** From the most to the least severe. */
    public enum Severity {
        /** The data is wrong now. */
        ERROR,
        /** The schema lets the data go wrong. */
        WARNING,
        NOTE
    }

    /** In the order in which to fix them. */
    public enum Code {
        CORRUPT_INDEX(Severity.ERROR),
        NULL_KEY(Severity.ERROR),
        DUPLICATE_KEY(Severity.ERROR),
        FOREIGN_KEY_MISMATCH(Severity.ERROR),
        ORPHAN(Severity.ERROR),
        NO_KEY(Severity.WARNING),
        NEAR_DUPLICATE_KEY(Severity.WARNING),
        CONFLICT_CLAUSE(Severity.WARNING),
        NOT_ROWID_ALIAS(Severity.WARNING),
        NULLABLE_KEY(Severity.WARNING),
        SHADOWED_ROWID(Severity.WARNING),
        LOOK_ALIKE_KEY(Severity.NOTE),
        UNSTABLE_ROWID(Severity.NOTE),
        UNINDEXED_FOREIGN_KEY(Severity.NOTE),
        REDUNDANT_INDEX(Severity.NOTE);

        private final Severity severity;

        Code(Severity severity) {
            this.severity = severity;
        }
    }

    Finding withFix(Fix other) {
        return new Finding(table, code, columns, rows, message, other);
    }

    public Severity severity() {
        return code.severity;
    }
}
