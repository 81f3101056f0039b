package dev.rowkeep.output.inspect.rows;

/** The forms in which rows can be printed. */
public enum RowFormat {
    TEXT,
    JSON,
    JSONL,
    CSV,
    TSV,
    MARKDOWN
}
