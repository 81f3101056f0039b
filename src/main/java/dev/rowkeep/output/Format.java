package dev.rowkeep.output;

/** The forms in which every command can print its result. */
public enum Format {
    TEXT,
    JSON,
    JSONL
}
