package dev.rowkeep.input;

import dev.rowkeep.schema.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of an input, in order. One thread reads them, though not always the one that opened the input. */
public interface RowSource {
    /** The columns that the headers name; empty where each row names its own, as in JSON. */
    Optional<List<Column>> findHeader();

    /** The next row, or null at the end. */
    @Nullable
    Row next();

    /** How much of the input has been read, from 0 to 1; 0 if its size is unknown. Thread-safe. */
    double fractionRead();

    /** Once all rows are read: a file that had none, such as a header alone. */
    Optional<String> findFileWithoutRows();

    /** The names in the rows so far that {@code --extra-columns ignore} left out. Thread-safe. */
    List<String> listIgnoredColumns();

    /** Once all rows are read: the columns that a header, a row or an option gave. */
    Set<Column> listGivenColumns();

    /**
     * Once all rows are read: reads the input again for these columns alone. A parent with an empty list gives a row too.
     * Neighbours that are alike come once.
     */
    void forEachParent(List<Column> columns, Consumer<Row> action);

    /** Writes rows in the format of a {@link Row#file()}, so that they can be corrected and read again. */
    Rejects rejects(@Nullable String file, OutputStream out) throws IOException;

    /** Equal for two files whose rejected rows can stand in one file. */
    Object rejectsFormat(@Nullable String file);

    /** Adds what has been detected of a file and its columns. It is complete once all rows are read. */
    void addDetected(@Nullable String file, RejectsOptions.Symbols inRejects, RejectsOptions options);

    /** Takes the {@link Row#original()} of each rejected row, on another thread than the reading one. */
    interface Rejects {
        void add(String original) throws IOException;

        /** Passes everything on to the stream, which then holds a complete file. More rows may follow. */
        void flush() throws IOException;
    }
}
