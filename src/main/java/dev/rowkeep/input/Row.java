package dev.rowkeep.input;

import dev.rowkeep.schema.Column;
import org.jspecify.annotations.Nullable;

/**
 * One row of the input.
 *
 * @param file the file that it comes from, as the user named it; null unless there are several
 * @param line the physical line on which it starts
 * @param cells by {@link Column#position()}, with null for each column that the row does not give
 * @param parseError why the row could not be read, or {@link #FILTERED_OUT}; it then has no cells
 * @param original what {@link RowSource#rejects} needs to write the row again; empty unless rejects were asked for
 * @param counted what a message calls {@code line}. A merge puts the source's rowid there, and the table in {@code file}
 */
@SuppressWarnings("ArrayRecordComponent") // Rows are made by the million, and never compared.
public record Row(
        @Nullable String file,
        long line,
        @Nullable Cell[] cells,
        @Nullable String parseError,
        String original,
        String counted) {
    /** How the parse error of a short row ends, unless its cells are like those of the other rows. */
    public static final String UNLIKE_OTHER_ROWS = ", though this one is unlike the others";

    /** What stands in for the parse error of a row that is to be skipped. */
    public static final String FILTERED_OUT = "--filter is not true for it";

    /** A row that starts on a line. */
    public Row(@Nullable String file, long line, @Nullable Cell[] cells, @Nullable String parseError, String original) {
        this(file, line, cells, parseError, original, "line");
    }

    /** A row of an input that has only one file. */
    public Row(long line, @Nullable Cell[] cells, @Nullable String parseError, String original) {
        this(null, line, cells, parseError, original);
    }

    public static Row malformed(@Nullable String file, long line, String parseError, String original) {
        return new Row(file, line, new Cell[0], parseError, original);
    }

    public boolean isFilteredOut() {
        return FILTERED_OUT.equals(parseError);
    }

    public @Nullable Cell cell(Column column) {
        return cells[column.position()];
    }

    /** "line 3", or "b.csv, line 3" among several files. */
    public String describePlace() {
        return (file == null ? "" : file + ", ") + counted + " " + line;
    }
}
