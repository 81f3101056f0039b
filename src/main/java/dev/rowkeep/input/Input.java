package dev.rowkeep.input;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.List;

/** A file, standard input or {@code --set} values, opened but not yet tied to a table. */
public interface Input extends AutoCloseable {
    /** What messages call the input. */
    String name();

    /**
     * Finds the columns that the table lacks, in the input's order. It may read the whole input to choose their types.
     *
     * @param existing the table's columns; none if the table is yet to be created
     */
    List<NewColumn> findNewColumns(List<Column> existing);

    /**
     * Starts reading rows for the table.
     *
     * @param keyColumns the columns that may choose a stored row, in which outer spaces deserve a warning
     * @param keepOriginals whether rows must carry {@link Row#original()}
     */
    RowSource rows(Table table, List<Column> keyColumns, boolean keepOriginals);

    /** Whether rows may arrive slowly, as from a pipe. */
    boolean isStream();

    @Override
    void close();
}
