package dev.rowkeep.input.format;

import dev.rowkeep.input.text.InputFiles;

/** An open file in one format. */
public interface InputFile extends AutoCloseable {
    /** What messages call the file. */
    String name();

    /** Whether records may arrive slowly, as from a pipe. */
    boolean isStream();

    /** Finds out how the file is laid out. It is called once, and only here may the hints be asked for stored keys. */
    Records open(TableHints hints);

    /** Adds the file on disk, unless the records come from elsewhere. */
    default void addTo(InputFiles files) {}

    @Override
    void close();
}
