package dev.rowkeep.inspect.pragma;

/** Whether the file may be rewritten, as a new page size needs. */
public enum Vacuum {
    NEVER,
    KEEPING_ROWIDS,
    RENUMBERING
}
