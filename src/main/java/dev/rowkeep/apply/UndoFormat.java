package dev.rowkeep.apply;

import dev.rowkeep.schema.ForeignKey;

/** The fields that an undo file has besides those of operations. docs/undo.md describes the format. */
public final class UndoFormat {
    public static final int VERSION = 1;

    /** The first line's field, which holds the version. */
    public static final String HEADER = "rowkeep_undo";

    /** The header's list of the triggers that the run left out. */
    public static final String SKIPPED_TRIGGERS = "skip_triggers";

    public static final String BEGIN = "begin";
    public static final String TABLES = "tables";
    public static final String END = "end";
    public static final String COMMITTED = "committed";

    /** See {@link UndoOperation#orphanKeys()}. */
    public static final String ORPHAN = "orphan";

    private UndoFormat() {}

    /** How {@link #ORPHAN} names a foreign key. */
    static String nameOf(ForeignKey key) {
        return String.join(",", key.columns());
    }
}
