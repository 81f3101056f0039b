package dev.rowkeep.write.model;

/** Why a row is a conflict. Scripts rely on these names. A new one also goes into the table in docs/upserting.md. */
public enum Reason {
    KEY_CLASH,
    KEY_CHANGE,
    AMBIGUOUS,
    MISSING_KEY,
    DUPLICATE,
    EXISTS,
    ABSENT,
    NOT_NULL,
    CHECK,
    FOREIGN_KEY,
    TRIGGER,
    TYPE,
    MALFORMED,
    EXPECT,
    BOTH_CHANGED
}
