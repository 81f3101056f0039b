package dev.rowkeep.merge;

/** What is known of a source row. */
public enum MergeState {
    /** A source row that a key matched to a stored row, or that was just inserted. */
    STORED,
    /** A row that was matched by all its columns, or by a key that refers to such a row. */
    GUESSED,
    /** A row that matches no stored one, and is yet to be inserted. Only rows of tables in a cycle have this state. */
    NEW,
    /** A row that was a conflict, or that matches nothing in a table which is not written. */
    NOT_STORED,
    /** A row whose key is stored but may mean another row, or a child of such a row. Its children are skipped. */
    REFUSED,
    /** With a base: a row that the database has deleted, or a new one that stays out because its parent is such a row. */
    DELETED,
    /** A row that the merge has not reached yet. */
    PENDING,
    /** The source has no such row, or several. */
    MISSING;

    public boolean isStored() {
        return this == STORED || this == GUESSED;
    }

    public boolean isLost() {
        return this == NOT_STORED || this == REFUSED || this == MISSING;
    }
}
