package dev.rowkeep.input.format;

import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.RowSource;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** The records of a file whose layout is known. They can be read any number of times, and the passes may overlap. */
public interface Records {
    /** @param line 0 if the names do not come from the file */
    record Header(List<String> names, long line) {}

    enum Pass {
        /** Looks at the values to choose types or settle an ambiguity, and prints no notes. */
        LOOK_AHEAD,
        /** Like {@link #LOOK_AHEAD}, with a record for each parent whose list of rows is empty. */
        PARENTS,
        ROWS,
        /** Fills in {@link InputRecord#original()}. */
        ROWS_WITH_ORIGINALS;

        public boolean printsNotes() {
            return this == ROWS || this == ROWS_WITH_ORIGINALS;
        }
    }

    /** The names of every record's fields; empty where each record has its own, as in JSON. */
    Optional<Header> findHeader();

    /** Whether a point may separate thousands, as in a file with semicolons. */
    boolean pointMayGroup();

    /** False where messages should name no line, because the records do not come from a file. */
    default boolean hasLines() {
        return true;
    }

    RecordReader read(Pass pass);

    /** Starts a file of the same format, for the originals of rejected records. */
    RowSource.Rejects rejects(OutputStream out) throws IOException;

    /** Adds the options that a file from {@link #rejects} needs to be split as this one was. */
    default void addDetected(RejectsOptions.Symbols inRejects, RejectsOptions options) {}
}
