package dev.rowkeep.inspect.finding;

/** How much a finding matters, the gravest first. */
public enum Severity {
    /** The data is wrong now. */
    ERROR,
    /** The schema lets the data go wrong. */
    WARNING,
    NOTE
}
