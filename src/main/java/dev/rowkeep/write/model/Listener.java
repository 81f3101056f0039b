package dev.rowkeep.write.model;

import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;

/** Follows a step of any command that writes rows. Only its {@link Summary} tells which outcomes were committed. */
public interface Listener {
    /** Whether {@link #rejected} needs {@link Row#original()}. */
    boolean wantsOriginals();

    /** Called once before the first row is read, in a step that reads an input's rows. */
    void start(RowSource source);

    /** Positions follow the input's order, but a row that waited for its parent arrives late. */
    void outcome(long position, Outcome outcome, Origin origin);

    /** The input row behind a conflict. */
    void rejected(Row row);

    /** The fraction is 0 if the input's size is unknown. */
    void progress(long rows, double fractionDone);

    /** Called before each commit, and at the end. */
    void publishRejects();
}
