package dev.rowkeep.output.inspect;

/** The forms in which rows can be printed. */
public enum RowFormat {
    TEXT,
    /** One field a line. */
    VERTICAL,
    JSON,
    JSONL,
    CSV,
    TSV,
    MARKDOWN
}
