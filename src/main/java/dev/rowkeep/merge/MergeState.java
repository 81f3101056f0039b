package dev.rowkeep.merge;

/** What is known of a source row. */
public enum MergeState {
    /** It is a stored row, or has just become one. */
    STORED,
    /** It was matched to a stored row for want of a key, or by a key that holds a reference to such a row. */
    GUESSED,
    /** It matches no stored row, and is yet to be inserted. Only rows of tables in a cycle have this state. */
    NEW,
    /** It was a conflict, or it is in a table that is not written and matches no stored row. */
    NOT_STORED,
    /** It has not been looked at yet. */
    PENDING,
    /** The source has no such row, or several. */
    MISSING;

    public boolean isStored() {
        return this == STORED || this == GUESSED;
    }

    public boolean isLost() {
        return this == NOT_STORED || this == MISSING;
    }
}
