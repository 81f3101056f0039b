package dev.rowkeep.schema;

/** What a constraint was declared to do when it fails. See https://sqlite.org/lang_conflict.html. */
public enum ConflictClause {
    /** The default. */
    ABORT,
    FAIL,
    IGNORE,
    REPLACE,
    ROLLBACK;

    /** Whether a conflict costs a row without any error. */
    public boolean isSilent() {
        return this == IGNORE || this == REPLACE;
    }
}
