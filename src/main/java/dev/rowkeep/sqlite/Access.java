package dev.rowkeep.sqlite;

/** What a command may do to a database file. */
public enum Access {
    READ,
    WRITE,
    /** Write, and create the file if it is missing. A new file that stays empty is removed again. */
    CREATE
}
