package dev.rowkeep.input;

import dev.rowkeep.schema.Column;
import java.util.List;

/** Files, standard input or {@code --set} values, opened but not yet tied to a table. */
public interface Input extends AutoCloseable {
    /** What messages call the input. */
    String name();

    /** Whether the user wants the table to get the columns that it lacks. */
    boolean addsColumns();

    /** Finds the columns that the table lacks, in the input's order. It may read the whole input to choose their types. */
    List<NewColumn> findNewColumns(TableForInput target);

    /** Whether the input's first column has this name, where a column that the table lacks would be refused. An input without any counts for an empty table. */
    boolean startsWithColumn(TableForInput target, String name);

    /**
     * Starts reading rows for the table. All queries of the database run here, and none while the rows are read.
     *
     * @param keepOriginals whether rows must carry {@link Row#original()}
     */
    RowSource rows(TableForInput target, boolean keepOriginals);

    /** Reads the value that an option gives for a column, by the rules for this input's cells. */
    Cell readValue(TableForInput target, Column column, String text, String option);

    /** Whether rows may arrive slowly, as from a pipe. */
    boolean isStream();

    /**
     * Fails if a file no longer holds what was read from it. Call this after the last row.
     *
     * @param mustBeWhole whether rows that the input lacks are deleted or marked, so that no file may have grown either
     */
    void checkUnchanged(boolean mustBeWhole);

    @Override
    void close();
}
