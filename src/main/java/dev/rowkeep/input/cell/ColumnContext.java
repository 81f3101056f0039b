package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Place;

/** One column of one file: what the readers of its numbers, dates and blobs share. */
record ColumnContext(
        ColumnForInput column,
        CellRules rules,
        String inputName,
        FileConventions file,
        Lookahead lookahead,
        Notices notices) {
    String describe(long line) {
        return new Place(inputName, line) + ", column " + column.name();
    }

    /** Warns about the first value of the column to which the remark applies. */
    void warnOnce(Warning kind, long line, String text, String remark) {
        if (column.isNewRemark(remark)) {
            notices.warn(kind, describe(line) + ": " + Place.excerpt(text) + " " + remark);
        }
    }

    /** Says how the first such value of the column was converted, and how to prevent it. */
    void noteOnce(long line, String text, String conversion) {
        if (column.isNewRemark(conversion)) {
            notices.note(describe(line) + ": " + Place.excerpt(text) + " " + conversion + "; " + column.asOption("text")
                    + " or --raw keeps such cells as they are");
        }
    }
}
